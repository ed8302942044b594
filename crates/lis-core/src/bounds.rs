//! A count that is known only to lie in an interval.

/// A lower bound, a best guess and an upper bound on a count, in that order of size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Bounds {
    /// The lower bound.
    pub lower: u64,
    /// The best guess. It carries no guarantee.
    pub estimate: u64,
    /// The upper bound.
    pub upper: u64,
}

impl Bounds {
    /// Puts the three in order. Bounds that cross are swapped, which only widens each side, and an
    /// estimate outside them is moved to the nearer one.
    pub fn new(lower: u64, estimate: u64, upper: u64) -> Self {
        let (lower, upper) = (lower.min(upper), lower.max(upper));
        Self { lower, estimate: estimate.clamp(lower, upper), upper }
    }

    /// A count that is known.
    pub fn exact(count: u64) -> Self {
        Self::new(count, count, count)
    }

    /// The intersection with other bounds on the same count, with the estimate of `self` moved
    /// into it. It holds whenever both do, so their probabilities of failing add up.
    ///
    /// ```
    /// use lis_core::Bounds;
    ///
    /// assert_eq!(Bounds::new(2, 9, 9).meet(Bounds::new(4, 5, 7)), Bounds::new(4, 7, 7));
    /// ```
    #[must_use]
    pub fn meet(self, other: Self) -> Self {
        Self::new(self.lower.max(other.lower), self.estimate, self.upper.min(other.upper))
    }

    /// `upper / lower`: 1 when they are equal, and infinite when only `lower` is 0.
    pub fn ratio(self) -> f64 {
        if self.lower == self.upper { 1.0 } else { self.upper as f64 / self.lower as f64 }
    }
}
