//! From a sample to both bounds.

use super::aim::Lesson;
use super::design::Design;
use super::readings::Readings;
use super::{lower, upper};
use crate::bounds::Bounds;
use crate::tuned::census::Counts;
use crate::tuned::outcome::Outcome;
use crate::value::{self, Value};
use lis_exact::{Order, Solver};
use ptree::Sample;
use std::ops::Range;

impl Design {
    /// Each bound fails with probability at most `risk`. `rows_in` counts the rows of a span.
    pub(crate) fn evaluate<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
        rows_in: impl Fn(Range<u64>) -> Option<u64>,
    ) -> (Outcome, Lesson) {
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
            upper = upper.min(self.n - (reads - seen));
        }
        let bounds = Bounds::new(lower, found.estimate, upper);
        let upper_needs_windows = upper < by_pilot - by_pilot / 16;
        let lesson = Lesson { n: self.n, bounds, support: found.support, upper_needs_windows };
        let counts = self.counts(readings.pilot.len() as u64, rows_in);
        (Outcome { bounds, trace: found.trace, counts }, lesson)
    }

    /// The pilot as a census, given how many of its values are `present`. It is uniform over whole
    /// strata, and a position past the end holds nothing.
    fn counts(&self, present: u64, rows_in: impl Fn(Range<u64>) -> Option<u64>) -> Counts {
        let strata = self.n.div_ceil(self.stride);
        let mut counts = Counts::new(strata * self.stride);
        counts.present.add(Some((1, 1)), present);
        counts.present.add(Some((1, 0)), strata - present);
        let rows: Vec<u64> = self.pilot.iter().map_while(|&at| rows_in(at..at + 1)).collect();
        rows.iter().for_each(|&rows| counts.rows.add(Some((1, rows)), 1));
        counts.rows.add(None, (self.pilot.len() - rows.len()) as u64);
        counts.rows.add(Some((1, 0)), strata - self.pilot.len() as u64);
        counts
    }
}
