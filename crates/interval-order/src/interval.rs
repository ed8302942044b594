//! The interval type and its partial order.

use std::cmp::Ordering;

/// The non-empty half-open interval `[start, end)`.
///
/// `a < b` holds when every point of `a` is below every point of `b`. Distinct intervals that
/// overlap are incomparable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval<T = u64> {
    start: T,
    end: T,
}

impl<T: Ord + Copy> Interval<T> {
    /// `[start, end)`, or `None` if that holds no point.
    pub fn new(start: T, end: T) -> Option<Self> {
        (start < end).then_some(Self { start, end })
    }

    /// The least point inside.
    pub fn start(self) -> T {
        self.start
    }

    /// The least point above.
    pub fn end(self) -> T {
        self.end
    }

    /// Whether `point` is inside.
    pub fn contains(self, point: T) -> bool {
        self.start <= point && point < self.end
    }

    /// Whether every point of `self` is below every point of `other`.
    pub fn precedes(self, other: Self) -> bool {
        self.end <= other.start
    }
}

impl Interval {
    /// The number of integers inside: at least 1.
    pub fn length(self) -> u64 {
        self.end - self.start
    }
}

impl<T: Ord + Copy> PartialOrd for Interval<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if self.precedes(*other) {
            Some(Ordering::Less)
        } else if other.precedes(*self) {
            Some(Ordering::Greater)
        } else {
            (self == other).then_some(Ordering::Equal)
        }
    }
}
