//! The answer.

use crate::Method;
use lis_exact::Order;

/// Bounds on the length of the LIS, and what they cost.
///
/// `lower ≤ estimate ≤ upper` always. `lower ≤ LIS ≤ upper` with probability `confidence` or more
/// on every input, and each side fails with at most half of the rest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The number of positions, missing values included.
    pub n: u64,
    /// The lower bound.
    pub lower: u64,
    /// The best guess. It carries no guarantee, and errs low when the bounds are far apart.
    pub estimate: u64,
    /// The upper bound.
    pub upper: u64,
    /// The values fetched from the source.
    pub reads: u64,
    /// The bytes fetched, by the source's count if it keeps one and else the size of the values.
    pub bytes_read: u64,
    /// Whether every value was read, so that the three lengths are the LIS for certain.
    pub exact: bool,
    /// The confidence that was asked for.
    pub confidence: f64,
    /// The seed of the plan.
    pub seed: u64,
    /// The method that was run.
    pub method: Method,
    /// The order that was measured.
    pub order: Order,
    /// The share of the values read that repeat a value read nearby. Where it is large, a strict
    /// order has a much shorter LIS than the one that allows ties.
    pub tie_share: f64,
}

impl Estimate {
    /// `upper / lower`: 1 when they meet, and infinite when only `lower` is 0.
    pub fn ratio(&self) -> f64 {
        if self.lower == self.upper { 1.0 } else { self.upper as f64 / self.lower as f64 }
    }
}

/// What a method finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) lower: u64,
    pub(crate) estimate: u64,
    pub(crate) upper: u64,
}

impl Bounds {
    /// Puts the three in order. Bounds that cross are swapped, which only widens each side.
    pub(crate) fn new(lower: u64, estimate: u64, upper: u64) -> Self {
        let (lower, upper) = (lower.min(upper), lower.max(upper));
        Self { lower, estimate: estimate.clamp(lower, upper), upper }
    }

    pub(crate) fn exact(length: u64) -> Self {
        Self::new(length, length, length)
    }
}
