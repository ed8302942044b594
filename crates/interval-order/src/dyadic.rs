//! Dyadic families of intervals between pivots.

use crate::Interval;
use std::num::NonZeroUsize;
use std::ops::Range;

/// The dyadic intervals between strictly increasing pivots: the paper's candidate intervals.
///
/// The family of width Δ cuts at every Δ-th pivot. Its intervals tile the range from the first
/// pivot to the last, and all but the last of them hold exactly Δ pivots.
///
/// ```text
/// pivots   0   1   2   3   4   5
/// Δ = 1    [---[---[---[---[---)
/// Δ = 2    [-------[-------[---)
/// Δ = 4    [---------------[---)
/// Δ = 8    [-------------------)
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dyadic<'a, T = u64> {
    pivots: &'a [T],
}

impl<'a, T: Ord + Copy> Dyadic<'a, T> {
    /// The families over `pivots`, or `None` unless they increase strictly.
    pub fn new(pivots: &'a [T]) -> Option<Self> {
        pivots.is_sorted_by(|a, b| a < b).then_some(Self { pivots })
    }

    /// The powers of two from 1 up to the first whose family is a single interval.
    /// Fewer than two pivots have none.
    pub fn widths(self) -> impl DoubleEndedIterator<Item = NonZeroUsize> {
        let count = match self.gaps() {
            0 => 0,
            gaps => gaps.next_power_of_two().ilog2() + 1,
        };
        (0..count).filter_map(|exponent| NonZeroUsize::new(1 << exponent))
    }

    /// The intervals of `width` pivots each, in ascending order.
    pub fn family(self, width: NonZeroUsize) -> impl DoubleEndedIterator<Item = Interval<T>> {
        (0..self.gaps()).step_by(width.get()).map(move |first| self.piece(first, width.get()))
    }

    /// Ascending members of the families that tile the range from pivot number `between.start` to
    /// pivot number `between.end`, or to the last pivot if there are fewer. At most two have the
    /// same width.
    pub fn cover(self, between: Range<usize>) -> Vec<Interval<T>> {
        let last = between.end.min(self.gaps());
        let mut pieces = Vec::new();
        let mut first = between.start;
        while first < last {
            let width = 1 << first.trailing_zeros().min((last - first).ilog2());
            pieces.push(self.piece(first, width));
            first += width;
        }
        pieces
    }

    fn gaps(self) -> usize {
        self.pivots.len().saturating_sub(1)
    }

    fn piece(self, first: usize, width: usize) -> Interval<T> {
        let last = first.saturating_add(width).min(self.gaps());
        Interval::new(self.pivots[first], self.pivots[last]).expect("pivots increase strictly")
    }
}
