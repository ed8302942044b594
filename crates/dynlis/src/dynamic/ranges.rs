//! The longest chain of a range of indices.

use super::list::DynLis;
use crate::compare::Compare;
use crate::error::{Error, or_panic};
use std::ops::{Bound, Range, RangeBounds};

impl<T, C: Compare<T>> DynLis<T, C> {
    /// The length of a longest chain among the values in `range`, exact whatever ε is.
    ///
    /// This solves the range anew, in O(k log k + log n) time for k values. For many ranges of
    /// values that do not change, `lis_exact::RangeLis` is far faster.
    ///
    /// ```
    /// let list = dynlis::DynLis::from_vec(vec![1, 2, 9, 3, 4, 0], 0.1)?;
    /// assert_eq!(list.lis_len_in(2..), 2);
    /// assert_eq!(list.longest_in(2..), [3, 4]);
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `range` ends before it starts, or past the list.
    #[track_caller]
    pub fn lis_len_in(&self, range: impl RangeBounds<usize>) -> usize {
        or_panic(self.try_lis_len_in(range))
    }

    /// The checked form of [`lis_len_in`](Self::lis_len_in).
    ///
    /// # Errors
    /// If `range` ends before it starts, or past the list.
    pub fn try_lis_len_in(&self, range: impl RangeBounds<usize>) -> Result<usize, Error> {
        Ok(self.elements.height_in(checked(range, self.len())?))
    }

    /// The ascending indices of a longest chain among the values in `range`. They count from the
    /// start of the list. It costs about as much as [`lis_len_in`](Self::lis_len_in).
    ///
    /// # Panics
    /// If `range` ends before it starts, or past the list.
    #[must_use]
    #[track_caller]
    pub fn longest_in(&self, range: impl RangeBounds<usize>) -> Vec<usize> {
        or_panic(self.try_longest_in(range))
    }

    /// The checked form of [`longest_in`](Self::longest_in).
    ///
    /// # Errors
    /// If `range` ends before it starts, or past the list.
    pub fn try_longest_in(&self, range: impl RangeBounds<usize>) -> Result<Vec<usize>, Error> {
        Ok(self.elements.longest_in(checked(range, self.len())?))
    }
}

/// The range in half-open form, if it lies within `len` elements.
fn checked(range: impl RangeBounds<usize>, len: usize) -> Result<Range<usize>, Error> {
    let start = match range.start_bound() {
        Bound::Included(&first) => first,
        Bound::Excluded(before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(last) => last.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    if start <= end && end <= len { Ok(start..end) } else { Err(Error::Range { start, end, len }) }
}
