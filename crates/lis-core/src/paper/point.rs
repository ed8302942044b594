//! Values with their ties broken.

use interval_order::Interval;
use lis_exact::Order;
use std::ops::{Bound, RangeBounds};

/// A value and the block that holds it, ordered so that no two blocks tie.
///
/// Of two equal values the later one is the lesser, so a strictly increasing chain of points is one
/// of values, and the reverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub(super) value: u64,
    /// Never 0 or `u64::MAX`, which stand just below and just above a value.
    tie_break: u64,
}

impl Point {
    /// `value` in block number `block`, which is below 2^62.
    pub fn new(value: u64, block: u64) -> Self {
        Self::in_order(value, block, Order::Increasing)
    }

    pub(super) fn in_order(value: u64, block: u64, order: Order) -> Self {
        let rank = block.saturating_add(1);
        Self { value, tie_break: if order.is_strict() { !rank } else { rank } }
    }

    /// The points with a value in `range`, or `None` if it is reversed.
    pub(super) fn interval(range: impl RangeBounds<u64>) -> Option<Interval<Self>> {
        let below = |value: u64| Self { value, tie_break: 0 };
        let above = |value: u64| Self { value, tie_break: u64::MAX };
        let start = match range.start_bound() {
            Bound::Included(&value) => below(value),
            Bound::Excluded(&value) => above(value),
            Bound::Unbounded => below(0),
        };
        let end = match range.end_bound() {
            Bound::Included(&value) => above(value),
            Bound::Excluded(&value) => below(value),
            Bound::Unbounded => above(u64::MAX),
        };
        Interval::new(start, end)
    }
}
