//! The index and its queries.

use super::seaweeds::origins;
use super::wavelet::Wavelet;
use crate::key::Key;
use crate::order::Order;
use crate::sorted;
use alloc::vec::Vec;
use core::ops::{Bound, RangeBounds};

/// The length of a longest chain in any range of a sequence, in O(log n) time.
///
/// It is built once, in O(n log² n) time and up to about 80 bytes a value, and then keeps
/// 4 + (log₂ n) / 4 bytes a value and none of the values. NaN joins no chain and keeps its index.
///
/// ```
/// use lis_exact::{Order, RangeLis};
///
/// let index = RangeLis::new(&[3, 1, 4, 1, 5, 9, 2, 6], Order::Increasing);
/// assert_eq!((index.len(..), index.len(1..4), index.len(5..7)), (4, 2, 1));
/// assert_eq!(index.windows(4), [2, 3, 3, 3, 2]);
/// ```
#[derive(Clone, Debug)]
pub struct RangeLis {
    /// For each position j, the least start i for which the longest chain in `i..=j` is longer
    /// than that in `i..j`; it is so for all later starts too. It is j + 1 for a missing value.
    origins: Vec<u32>,
    counts: Wavelet,
}

impl RangeLis {
    /// The most values that an index takes.
    pub const MAX_VALUES: usize = i32::MAX as usize;

    /// The index of `values`, for chains in `order`.
    ///
    /// # Panics
    /// If there are more than [`MAX_VALUES`](Self::MAX_VALUES).
    pub fn new<T: Key>(values: &[T], order: Order) -> Self {
        assert!(values.len() <= Self::MAX_VALUES, "a RangeLis takes fewer than 2^31 values");
        let columns: Vec<u32> = sorted::indices(order, values).map(|index| index as u32).collect();
        let origins = origins(&columns, values.len());
        Self { counts: Wavelet::new(&origins), origins }
    }

    /// The length of a longest chain among the values at the positions in `range`.
    ///
    /// # Panics
    /// If the values could not be sliced by `range`. [`get`](Self::get) does not panic.
    pub fn len(&self, range: impl RangeBounds<usize>) -> usize {
        let count = self.origins.len();
        self.get(range).unwrap_or_else(|| panic!("the range is not within the {count} values"))
    }

    /// As [`len`](Self::len), or `None` if `range` runs backwards or past the end.
    pub fn get(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let bounds = (range.start_bound().cloned(), range.end_bound().cloned());
        let count = self.origins.get(bounds)?.len();
        let start = match bounds.0 {
            Bound::Included(start) => start,
            Bound::Excluded(before) => before + 1,
            Bound::Unbounded => 0,
        };
        Some(self.counts.count_up_to(start..start + count, start as u32))
    }

    /// The bytes that it keeps on the heap.
    pub fn heap_bytes(&self) -> usize {
        self.origins.capacity() * size_of::<u32>() + self.counts.heap_bytes()
    }

    /// The length for each window of `width` consecutive values, first to last, in O(n) time in
    /// all. There are none if `width` is more than the number of values.
    pub fn windows(&self, width: usize) -> Vec<usize> {
        let count = (self.origins.len() + 1).saturating_sub(width);
        // Each position adds one to a run of windows. Mark where the runs begin and end, and sum.
        let mut lengths = alloc::vec![0usize; count + 1];
        for (position, &origin) in self.origins.iter().enumerate() {
            let first = (position + 1).saturating_sub(width).max(origin as usize).min(count);
            let end = (position + 1).min(count);
            lengths[first] = lengths[first].wrapping_add(1);
            lengths[end] = lengths[end].wrapping_sub(1);
        }
        lengths.pop();
        for window in 1..count {
            lengths[window] = lengths[window].wrapping_add(lengths[window - 1]);
        }
        lengths
    }
}
