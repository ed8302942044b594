//! Length classes and their maps to the integers.

use crate::Interval;

/// The intervals whose length is in `[ℓ, 2ℓ)`, for a power of two ℓ: the paper's 𝓘_ℓ.
///
/// Within one class, [`map`](Self::map) stands in for the partial order:
///
/// 1. if `a < b` then `map(a) < map(b)`, so no chain is lost;
/// 2. if `map(a) + 3 <= map(b)` then `a < b`, so among intervals whose images increase, at least
///    one in [`LOSS`](Self::LOSS) belongs to a true chain.
///
/// ```
/// use interval_order::{Interval, LengthClass};
///
/// let interval = Interval::new(21, 27).unwrap();
/// let class = LengthClass::of(interval);
/// assert_eq!((class.least_length(), class.map(interval)), (4, Some(5)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LengthClass {
    log_length: u32,
}

impl LengthClass {
    /// The most by which an increasing sequence of images is longer than the best chain in it.
    pub const LOSS: u64 = 3;

    /// The class that holds `interval`.
    pub fn of(interval: Interval) -> Self {
        Self { log_length: interval.length().ilog2() }
    }

    /// ℓ.
    pub fn least_length(self) -> u64 {
        1 << self.log_length
    }

    /// φ_ℓ: `⌊start / ℓ⌋`, or `None` for an interval of another class.
    pub fn map(self, interval: Interval) -> Option<u64> {
        (Self::of(interval) == self).then_some(interval.start() >> self.log_length)
    }
}
