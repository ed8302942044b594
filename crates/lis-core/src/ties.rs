//! How common equal values are.

use crate::value::Value;

/// Sorting this many values costs microseconds, and finds ties that are common enough to matter.
const STRETCHES: usize = 8;
const STRETCH_LEN: usize = 1024;

/// The share of values that repeat another nearby, within a few evenly spread stretches of
/// `values`. It is what [`Estimate::tie_share`](crate::Estimate::tie_share) reports.
pub fn tie_share<V: Value>(values: &[V]) -> f64 {
    let (mut present, mut distinct) = (0, 0);
    for part in values.chunks(values.len().div_ceil(STRETCHES).max(STRETCH_LEN)) {
        let mut ordinals: Vec<u64> = part.iter().take(STRETCH_LEN).filter_map(V::ordinal).collect();
        present += ordinals.len();
        ordinals.sort_unstable();
        ordinals.dedup();
        distinct += ordinals.len();
    }
    (present - distinct) as f64 / present.max(1) as f64
}
