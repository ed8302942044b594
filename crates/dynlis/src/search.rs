//! Searches for the first integer at which a test fails. The test must hold for a prefix.

use std::ops::Range;

/// Searches `range` by halving.
///
/// Unlike `partition_point` it branches. The tests here chase pointers, and a guessed branch lets
/// the next test's cache misses overlap with this one's.
#[inline]
pub(crate) fn bisect(range: Range<usize>, mut holds: impl FnMut(usize) -> bool) -> usize {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start + (end - start) / 2;
        if holds(middle) {
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    start
}

/// Searches `0..len` in time logarithmic in the answer, by exponential search. Most answers here
/// are tiny, so the strides grow by a half and do not double.
#[inline]
pub(crate) fn gallop(len: usize, mut holds: impl FnMut(usize) -> bool) -> usize {
    let (mut passed, mut next) = (0, 0);
    while next < len && holds(next) {
        passed = next + 1;
        next += 1 + next / 2;
    }
    bisect(passed..next.min(len), holds)
}
