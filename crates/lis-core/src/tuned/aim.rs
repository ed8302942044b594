//! What a plan should be good at, and how one adaptive round sets that for the next.

use super::Outcome;
use super::support::Support;

/// A focus helps only the lower bound, so the pilot limits what it gains.
const GAIN_OF_FOCUS: f64 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct Aim {
    pub(super) lambda: Option<f64>,
    /// The most of the budget that the pilot may take.
    pub(super) pilot_share: f64,
    /// A pilot of more points than this takes no more than an eighth of the budget.
    pub(super) ample_pilot: u64,
    /// The part of the input that the probes are drawn from, if not all of it.
    pub(super) focus: Option<Support>,
}

impl Aim {
    pub(crate) fn new(lambda: Option<f64>) -> Self {
        Self { lambda, pilot_share: 0.4, ample_pilot: 1 << 20, focus: None }
    }

    /// Roughly how many reads under the `last` aim one read under this one is worth.
    pub(crate) fn gain_over(&self, last: &Self) -> f64 {
        if self.focus.is_some() && last.focus.is_none() { GAIN_OF_FOCUS } else { 1.0 }
    }

    /// Spends the next round where the last one found the chain, and on its looser bound.
    pub(crate) fn after(lambda: Option<f64>, last: &Outcome) -> Self {
        let [lower, estimate, upper] =
            [last.bounds.lower, last.bounds.estimate, last.bounds.upper].map(|x| x as f64);
        // Windows all over the input are needed to rule out a chain that the pilot cannot.
        if last.upper_needs_windows {
            return Self::new(lambda);
        }
        let aim = Self { focus: last.support.clone(), ..Self::new(lambda) };
        if upper / estimate > estimate / lower {
            Self { pilot_share: 0.75, ample_pilot: u64::MAX, ..aim }
        } else {
            aim
        }
    }
}
