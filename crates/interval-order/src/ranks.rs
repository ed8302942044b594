//! Rank compression of endpoints.

use crate::Interval;

/// The same intervals with each endpoint replaced by its rank among the distinct endpoints.
///
/// Every comparison between two intervals keeps its result, and all ranks are below twice the
/// number of intervals. So a chain can hold only a few intervals that are long in ranks.
///
/// ```
/// use interval_order::{Interval, compress_ranks};
///
/// let ranked = compress_ranks(&[Interval::new('c', 'x').unwrap(), Interval::new('a', 'c').unwrap()]);
/// assert_eq!(ranked, [Interval::new(1, 2).unwrap(), Interval::new(0, 1).unwrap()]);
/// ```
pub fn compress_ranks<T: Ord + Copy>(intervals: &[Interval<T>]) -> Vec<Interval> {
    let mut endpoints: Vec<(T, usize)> =
        intervals.iter().flat_map(|interval| [interval.start(), interval.end()]).zip(0..).collect();
    endpoints.sort_unstable_by_key(|&(point, _)| point);
    let mut ranks = vec![[0; 2]; intervals.len()];
    for (equal, rank) in endpoints.chunk_by(|a, b| a.0 == b.0).zip(0..) {
        for &(_, slot) in equal {
            ranks[slot / 2][slot % 2] = rank;
        }
    }
    let ranked = |[start, end]: [u64; 2]| Interval::new(start, end).expect("ranks keep the order");
    ranks.into_iter().map(ranked).collect()
}
