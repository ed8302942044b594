//! Decompose: Block-LIS as a global Genuine-LIS whose tests are local calls of Block-LIS.

use super::block::{Instance, Window};
use super::candidates::{self, Part};
use super::extensions;
use super::genuine::GenuineLis;
use super::outcome::Found;
use super::point::Point;
use super::pseudo_solutions::Bucket;
use super::schedule::{Cut, Fineness};
use interval_order::Interval;
use ptree::{Tree, TreeError};
use rayon::prelude::*;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// A call of Block-LIS that is not the base case.
pub(super) struct Decomposition<'i, 'a> {
    pub(super) instance: &'i Instance<'a>,
    pub(super) cut: &'a Cut,
    pub(super) window: Window,
    /// What the schedule grants the call.
    pub(super) precision: u64,
    pub(super) fineness: Fineness,
    /// The caller has no use for an answer up to this.
    pub(super) floor: f64,
}

/// The instance of Genuine-LIS for one Δ. Its pseudo-solutions serve every ρ.
struct Family {
    candidates: Vec<(u64, Interval<Point>)>,
    buckets: Vec<Bucket>,
}

/// Local estimates by candidate and by the λ they were made with; an exact one has none.
type LocalLengths = RefCell<HashMap<(usize, Option<usize>), f64, ahash::RandomState>>;

/// What the local function of TrimTree makes of a part.
type LocalInstance<'a> = Result<Rc<Instance<'a>>, TreeError>;

impl<'a> Decomposition<'_, 'a> {
    /// The best estimate over Δ and ρ, too large with probability at most `risk`.
    pub(super) fn best_over_widths(&self, parts: &[Part], risk: f64) -> Result<Found, TreeError> {
        let constants = self.instance.run.constants;
        let error = self.fineness.global(0).lambda() * self.part_count();
        let family = |width| {
            let candidates = candidates::family(parts, width);
            let mut buckets = extensions::of_intervals(&candidates, error, constants);
            buckets.sort_by(|a, b| b.dense_ceiling().total_cmp(&a.dense_ceiling()));
            Family { candidates, buckets }
        };
        let widths = candidates::widths(parts).into_par_iter().with_max_len(1);
        let families: Vec<Family> = widths.map(family).collect();

        // Wide intervals go first: they are few, and a good answer from them prunes the rest.
        let mut best = Found::default();
        for family in families.iter().rev().filter(|family| !family.buckets.is_empty()) {
            self.decompose(family, risk / families.len() as f64, &mut best)?;
        }
        Ok(best)
    }

    /// Raises `best` to the best estimate over ρ.
    fn decompose(&self, family: &Family, risk: f64, best: &mut Found) -> Result<(), TreeError> {
        let constants = &self.instance.run.constants.given;
        let steps = constants.thresholds_per_octave as usize;
        let thresholds = self.fineness.0 * steps + 1;
        let lengths = LocalLengths::default();
        for step in 0..thresholds {
            let rho = libm::exp2(step as f64 / steps as f64);
            let threshold = (self.cut.local.shape.len() as f64 / rho).ceil();
            let worth = constants.threshold_share * threshold;
            let test = Test { family, lengths: &lengths, threshold, octave: step.div_ceil(steps) };
            let chain = self.genuine_chain(
                &test,
                best.length.max(self.floor) / worth,
                risk / thresholds as f64,
            )?;
            best.raise(chain.length * worth, chain.by);
        }
        Ok(())
    }

    /// TrimTree, with Genuine-LIS on the top tree and Block-LIS on the parts.
    ///
    /// Unless the local calls are exact, they share half of the risk.
    fn genuine_chain(&self, test: &Test<'_>, floor: f64, risk: f64) -> Result<Found, TreeError> {
        let (Self { instance, cut, .. }, Family { candidates, buckets }) = (self, test.family);
        let local_fineness = Fineness(test.octave);
        let local_precision = cut.local.block_precision(local_fineness);
        let is_exact = cut.local.is_base_case(local_fineness);
        let risk = if is_exact { risk } else { risk / 2.0 };
        // A local length is kept for later thresholds: all that can still win if it is exact, and
        // else those of its octave.
        let local_floor = if is_exact {
            floor * test.threshold / self.part_count()
        } else {
            cut.local.shape.len() as f64 * local_fineness.lambda() - 1.0
        };
        let local = |number, subtree| instance.part(cut, number, subtree);
        let global = |top: Tree<'a>, part: &dyn Fn(u64) -> Result<LocalInstance<'a>, TreeError>| {
            // Precision that the tree has by luck goes unused. The answer is then independent of
            // that luck, which is what decides whether the caller tests this instance.
            let top = top.coarsened(self.precision / local_precision)?;
            let held = if is_exact { Vec::new() } else { top.leaves() };
            let of_part = |number: u64| candidates.partition_point(|c| c.0 < number);
            let testable: usize = held.iter().map(|&n| of_part(n + 1) - of_part(n)).sum();
            let is_genuine = |id: usize| {
                let key = (id, (!is_exact).then_some(test.octave));
                if let Some(&length) = test.lengths.borrow().get(&key) {
                    return Ok(length >= test.threshold);
                }
                instance.run.counters.borrow_mut().local_calls += 1;
                let (number, range) = candidates[id];
                let window = Window { range, ..self.window.clone() };
                let local_risk = risk / testable.max(1) as f64;
                let length = part(number)??
                    .estimate(window, local_fineness, local_floor, local_risk)?
                    .length;
                test.lengths.borrow_mut().insert(key, length);
                Ok(length >= test.threshold)
            };
            let call = GenuineLis {
                run: instance.run,
                stage: &cut.top,
                tree: top,
                fineness: self.fineness.global(test.octave),
                depth: instance.depth,
                is_genuine: &is_genuine,
            };
            call.estimate(buckets, floor, risk)
        };
        instance.tree.trim(cut.top.shape.fan_outs().len(), local_precision, local, global)?
    }

    fn part_count(&self) -> f64 {
        let span = self.instance.tree.span();
        (span.end - span.start).div_ceil(self.cut.local.shape.len()) as f64
    }
}

/// The paper's Λ_ρ: a candidate is genuine if its local estimate reaches the threshold.
struct Test<'a> {
    family: &'a Family,
    lengths: &'a LocalLengths,
    /// κ_ρ.
    threshold: f64,
    /// ρ is above half of 2 to this power, and at most that.
    octave: usize,
}
