//! The contract's arithmetic.

use crate::error::Error;

/// Shrinks ε a little, so that the contract holds however a caller's check of it rounds.
const ROUNDING_MARGIN: f64 = 1.0 - 1e-12;

/// A valid ε.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tolerance(f64);

impl Tolerance {
    pub(crate) fn new(epsilon: f64) -> Result<Self, Error> {
        if epsilon >= 0.0 { Ok(Self(epsilon)) } else { Err(Error::Epsilon(epsilon)) }
    }

    pub(crate) fn epsilon(self) -> f64 {
        self.0
    }

    /// How much longer than a chain of `found` elements the longest one may be.
    pub(crate) fn slack(self, found: usize) -> usize {
        // An infinite ε times zero is NaN, which the cast turns into zero.
        (self.0 * ROUNDING_MARGIN * found as f64) as usize
    }

    /// Whether a chain of `found` elements will do when none is longer than `upper`.
    pub(crate) fn accepts(self, found: usize, upper: usize) -> bool {
        upper.saturating_sub(found) <= self.slack(found)
    }

    /// How many edits of any kind a chain of `found` elements is sure to survive when none is
    /// longer than `upper`. The worst are removals of its members, which also shrink the slack.
    pub(crate) fn headroom(self, found: usize, upper: usize) -> usize {
        found.saturating_sub(self.least_accepted(upper))
    }

    /// The least length that will do when no chain is longer than `upper`.
    pub(crate) fn least_accepted(self, upper: usize) -> usize {
        let guess = (upper as f64 / (1.0 + self.0)) as usize;
        (guess..upper).find(|&found| self.accepts(found, upper)).unwrap_or(upper)
    }
}
