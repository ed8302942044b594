//! What a plan should be good at, and how one adaptive round sets that for the next.

use super::support::Support;
use crate::bounds::Bounds;

/// How many times as much a read is worth once probes are focused. A focus helps only the lower
/// bound, so the pilot limits the gain.
const GAIN_OF_FOCUS: f64 = 4.0;

/// The pilot's usual share of the budget, and its share when the upper bound is the looser one.
const PILOT_SHARE: f64 = 0.4;
const LARGE_PILOT_SHARE: f64 = 0.75;

/// A pilot of this many points bounds a chain of 1% to within a few percent.
const AMPLE_PILOT: u64 = 1 << 20;

/// A round has missed the chain, if there is one, when its estimate is this many times below its
/// upper bound.
const MISSED: u64 = 32;

/// A chain below this share of the input is too sparse for a plan that does not know of it.
const SPARSE: f64 = 1.0 / 256.0;

#[derive(Clone, Debug)]
pub(crate) struct Aim {
    pub(crate) lambda: Option<f64>,
    /// Whether to look for the sparsest chain that the budget can follow.
    pub(super) seeks_sparse: bool,
    /// The most of the budget that the pilot may take.
    pub(super) pilot_share: f64,
    /// A pilot of more points than this takes no more than an eighth of the budget.
    pub(super) ample_pilot: u64,
    /// The part of the input that the probes are drawn from, if not all of it.
    pub(super) focus: Option<Support>,
}

/// What one round tells the next.
pub(crate) struct Lesson {
    pub(super) n: u64,
    pub(super) bounds: Bounds,
    /// Where nearly all of the chain lies, if not everywhere.
    pub(super) support: Option<Support>,
    /// Whether the windows gave a clearly lower upper bound than the pilot alone.
    pub(super) upper_needs_windows: bool,
}

impl Aim {
    pub(crate) fn new(lambda: Option<f64>) -> Self {
        Self {
            lambda,
            seeks_sparse: false,
            pilot_share: PILOT_SHARE,
            ample_pilot: AMPLE_PILOT,
            focus: None,
        }
    }

    /// Roughly how many reads under the `last` aim one read under this one is worth.
    pub(crate) fn gain_over(&self, last: &Self) -> f64 {
        if self.focus.is_some() && last.focus.is_none() { GAIN_OF_FOCUS } else { 1.0 }
    }

    /// Spends the next round where the last one found the chain, and on its looser bound. Without
    /// a stated `lambda`, it seeks a sparse chain until one is found, and then keeps to its share.
    pub(crate) fn after(lambda: Option<f64>, last: &Lesson) -> Self {
        let Bounds { lower, estimate, upper } = last.bounds;
        let share = |length: u64| length as f64 / last.n as f64;
        if lambda.is_none() && estimate < upper / MISSED {
            return Self { seeks_sparse: true, ..Self::new(None) };
        }
        let lambda =
            lambda.or(Some(share(estimate)).filter(|&share| share > 0.0 && share < SPARSE));
        // Windows all over the input are needed to rule out a chain that the pilot cannot.
        if last.upper_needs_windows {
            return Self::new(lambda);
        }
        let aim = Self { focus: last.support.clone(), ..Self::new(lambda) };
        if share(upper) * share(lower) > share(estimate) * share(estimate) {
            Self { pilot_share: LARGE_PILOT_SHARE, ample_pilot: u64::MAX, ..aim }
        } else {
            aim
        }
    }
}
