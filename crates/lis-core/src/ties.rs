//! How common equal values are.

use crate::Value;

const STRETCHES: usize = 8;
const STRETCH_LEN: usize = 1024;

/// The share of repeats within a few evenly spread stretches of `values`.
pub(crate) fn share<V: Value>(values: &[V]) -> f64 {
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
