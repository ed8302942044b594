//! Cuts: the heights at which a chain passes from one partition to the next.
//!
//! A value's *height* is its ordinal, inverted for a falling order, so that every chain rises. A
//! chain *crosses at* a cut if its heights before the boundary are at most the cut, and those
//! after the boundary may follow the cut.

use crate::key::Key;
use crate::order::Order;
use core::ops::RangeInclusive;

/// A height, or `None` for the cut below all heights, which only a strict order needs.
pub(super) type Cut = Option<u64>;

/// The height of a value; arbitrary if it is missing.
#[inline(always)]
pub(super) fn height_of<T: Key>(order: Order, value: T) -> u64 {
    value.ordinal().unwrap_or(0) ^ order.flip()
}

/// The lowest cut. Every height may follow it.
pub(super) fn bottom(order: Order) -> Cut {
    highest_before(order, 0)
}

/// The highest cut that `height` may follow.
#[inline]
pub(super) fn highest_before(order: Order, height: u64) -> Cut {
    height.checked_sub(u64::from(order.is_strict()))
}

/// Whether `height` may follow `cut`.
#[inline]
pub(super) fn follows(order: Order, cut: Cut, height: u64) -> bool {
    cut <= highest_before(order, height)
}

/// The same cut in the *mirror image* of the sequence: read backwards, with inverted heights.
/// Chains rise there too, so whatever works forwards works backwards.
pub(super) fn mirrored(order: Order, cut: Cut) -> Cut {
    cut.map_or(Some(u64::MAX), |height| highest_before(order, !height))
}

/// The order that the heights of a chain follow.
pub(super) fn rising(order: Order) -> Order {
    if order.is_rising() { order } else { order.reversed() }
}

/// The cuts from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Band {
    pub(super) low: Cut,
    pub(super) high: Cut,
}

impl Band {
    pub(super) fn all(order: Order) -> Self {
        Self { low: bottom(order), high: Some(u64::MAX) }
    }

    pub(super) fn only(cut: Cut) -> Self {
        Self { low: cut, high: cut }
    }

    /// The band that holds the chains which enter a partition in `entry` and leave it in `exit`.
    pub(super) fn across(entry: Self, exit: Self) -> Self {
        Self { low: entry.low, high: exit.high }
    }

    pub(super) fn is_one_cut(self) -> bool {
        self.low == self.high
    }

    /// The cut of this band that is nearest to `cut`.
    pub(super) fn nearest(self, cut: Cut) -> Cut {
        cut.max(self.low).min(self.high)
    }

    /// The heights open to a chain that enters at `low` and leaves at `high`, if there are any.
    pub(super) fn heights(self, order: Order) -> Option<RangeInclusive<u64>> {
        let least = self.low.map_or(Some(0), |low| low.checked_add(order.is_strict().into()))?;
        Some(least..=self.high?).filter(|heights| !heights.is_empty())
    }
}

/// The least and the greatest height of a partition that has values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) least: u64,
    pub(super) greatest: u64,
}

impl Extent {
    /// The part of the extent that is in `band`, if any is.
    pub(super) fn within(self, order: Order, band: Band) -> Option<Self> {
        let (least, greatest) = band.heights(order)?.into_inner();
        let (least, greatest) = (least.max(self.least), greatest.min(self.greatest));
        (least <= greatest).then_some(Self { least, greatest })
    }
}
