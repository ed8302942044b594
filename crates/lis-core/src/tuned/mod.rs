//! The tuned method. `docs/guarantees.md` has the argument for each bound.
//!
//! ```text
//! pilot     .  . .   .  .  .   . .  .   .  .    one value per stratum: curves, and an upper bound
//! probes      [=]     [===]      [=]            windows read whole, in tiers of one width each
//! descent   |      -      - -[===]      |       the widest windows, with a run at each halving
//! ```
//!
//! A few probes of each tier are *scouts*. Every choice (curves, bets, prices) is made from the
//! pilot and the scouts, and every bound is then computed from the other probes, the *trials*.

mod aim;
mod candidates;
mod curve;
mod design;
mod grid;
mod local;
mod lower;
mod pricing;
mod readings;
mod room;
mod shape;
mod smoothing;
mod stitch;
mod support;
mod upper;

pub(crate) use aim::Aim;
pub(crate) use design::{Design, spread};

use crate::bounds::Bounds;
use crate::picture::Trace;
use crate::{Value, value};
use lis_exact::{Order, Solver};
use ptree::Sample;
use readings::Readings;
use support::Support;

/// The bounds, and where the best chain was found.
pub(crate) struct Outcome {
    pub(crate) bounds: Bounds,
    pub(crate) trace: Trace,
    support: Option<Support>,
    /// Whether the windows gave a clearly lower upper bound than the pilot alone.
    upper_needs_windows: bool,
}

impl Design {
    /// Each bound fails with probability at most `risk`.
    pub(crate) fn evaluate<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
    ) -> Outcome {
        let readings = Readings::new(self, sample, order);
        let (found, by_pilot) = rayon::join(
            || lower::bound(&readings, risk),
            || upper::by_pilot(&readings, risk / 2.0),
        );
        let mut lower = found.lower;
        let mut upper = upper::by_windows(&readings, lower, by_pilot, risk / 2.0);
        let reads = sample.plan().reads();
        if lower < reads {
            // The values read hold a chain for certain, and every chain leaves out the rest of them.
            let seen = Solver::new(readings.order).len(&value::keys(sample.values(), order)) as u64;
            lower = lower.max(seen);
            upper = upper.min(self.grid.n() - (reads - seen));
        }
        Outcome {
            bounds: Bounds::new(lower, found.estimate, upper),
            trace: found.trace,
            support: found.support,
            upper_needs_windows: upper < by_pilot - by_pilot / 16,
        }
    }
}
