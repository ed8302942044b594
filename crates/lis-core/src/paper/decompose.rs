//! Decompose: Block-LIS as a global Genuine-LIS whose tests are local calls of Block-LIS.

use super::block::{Call, Instance, Window};
use super::candidates::{self, Part};
use super::extensions;
use super::genuine::GenuineLis;
use super::input::Input;
use super::outcome::Found;
use super::point::Point;
use super::pseudo_solutions::Bucket;
use super::schedule::{Cut, Fineness};
use crate::error::Error;
use interval_order::Interval;
use ptree::{Tree, TreeError};
use rayon::prelude::*;
use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};
use std::num::NonZeroUsize;

/// A local estimate that is not exact keeps a tenth or so of the truth. So the thresholds go on for
/// this many octaves below λ, where they take no more reads.
const INEXACT_OCTAVES: usize = 4;

type Memo<Key, Value> = RefCell<HashMap<Key, Value, ahash::RandomState>>;

/// Gives the subtree of a part, if the top tree holds it.
type Subtrees<'s, 'a> = &'s dyn Fn(u64) -> Result<Tree<'a>, TreeError>;

/// A call of Block-LIS that is not the base case.
pub(super) struct Decomposition<'i, 'a> {
    instance: &'i Instance<'a>,
    cut: &'a Cut,
    parts: &'i [Part],
    window: Window,
    /// The caller has no use for an answer up to this.
    floor: f64,
    /// The λ of the local calls, by the octave of ρ.
    local: &'a [Fineness],
    /// By part, the result of [`candidates::exact_lengths`].
    solved: Memo<u64, Vec<Vec<u64>>>,
}

/// The instance of Genuine-LIS for one Δ. Its pseudo-solutions serve every ρ.
struct Family {
    width: NonZeroUsize,
    /// Each after the number of its part, in order.
    candidates: Vec<(u64, Interval<Point>)>,
    buckets: Vec<Bucket>,
}

/// The paper's Λ_ρ: a candidate is genuine if its local estimate reaches the threshold.
struct Test<'t> {
    family: &'t Family,
    /// Local estimates, by candidate and λ.
    lengths: &'t Memo<(usize, Fineness), f64>,
    /// κ_ρ.
    threshold: f64,
    /// ⌈log₂ ρ⌉, but at most log₂(1/λ).
    octave: usize,
    /// The probability with which one local estimate may be too large.
    local_risk: f64,
}

impl<'i, 'a> Decomposition<'i, 'a> {
    pub(super) fn new(
        instance: &'i Instance<'a>,
        cut: &'a Cut,
        parts: &'i [Part],
        window: Window,
        floor: f64,
    ) -> Self {
        let local = cut.local_finenesses(instance.call.fineness);
        Self { instance, cut, parts, window, floor, local, solved: Memo::default() }
    }

    /// The best estimate over Δ and ρ, too large with probability at most `risk`.
    pub(super) fn best_over_widths(&self, risk: f64) -> Result<Found, Error> {
        let (parts, constants) = (self.parts, self.instance.call.run.constants);
        let error = self.fineness().global(0).lambda() * self.part_count();
        let family = |width| {
            let candidates = candidates::family(parts, width);
            let mut buckets = extensions::of_intervals(&candidates, error, constants);
            buckets.sort_by(|a, b| b.dense_ceiling().total_cmp(&a.dense_ceiling()));
            Family { width, candidates, buckets }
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
    ///
    /// Local calls that are not exact share half of the risk. It is divided among all that could be
    /// made, so that no local answer depends on which parts are tested.
    fn decompose(&self, family: &Family, risk: f64, best: &mut Found) -> Result<(), Error> {
        let constants = &self.instance.call.run.constants.given;
        let distinct = self.local.chunk_by(Fineness::eq).map(|same| same[0]);
        let inexact = distinct.filter(|&local| !self.cut.local.is_base_case(local)).count();
        let risk = if inexact == 0 { risk } else { risk / 2.0 };
        let local_risk = risk / (family.candidates.len() * inexact.max(1)) as f64;

        let steps = constants.thresholds_per_octave as usize;
        let last_octave = self.fineness().0;
        let is_exact = self.cut.local.is_base_case(self.local[last_octave]);
        let thresholds = (last_octave + if is_exact { 0 } else { INEXACT_OCTAVES }) * steps + 1;
        let lengths = &Memo::default();
        for step in 0..thresholds {
            let rho = libm::exp2(step as f64 / steps as f64);
            let threshold = (self.cut.part_len() as f64 / rho).ceil();
            let worth = constants.threshold_share * threshold;
            let octave = step.div_ceil(steps).min(last_octave);
            let test = Test { family, lengths, threshold, octave, local_risk };
            let floor = best.length.max(self.floor) / worth;
            let chain = self.genuine_chain(&test, floor, risk / thresholds as f64)?;
            best.raise(chain.length * worth, chain.by);
        }
        Ok(())
    }

    /// TrimTree, with Genuine-LIS on the top tree and Block-LIS on the parts. `floor` is in parts.
    fn genuine_chain(&self, test: &Test<'_>, floor: f64, risk: f64) -> Result<Found, Error> {
        let Call { run, stage, tree, fineness, depth, .. } = self.instance.call;
        let local_precision = self.cut.local.block_precision(self.local[test.octave]);
        // A local estimate is kept for later thresholds, so it may stop short only where no
        // threshold could beat the best answer even if every part reached it.
        let local_floor = floor * test.threshold / self.part_count();
        let global = |top: Tree<'a>, subtrees: Subtrees<'_, 'a>| {
            let is_genuine = |id: usize| {
                let key = (id, self.local[test.octave]);
                if let Some(&length) = test.lengths.borrow().get(&key) {
                    return Ok(length >= test.threshold);
                }
                let length = self.local_length(test, id, local_floor, subtrees)?;
                test.lengths.borrow_mut().insert(key, length);
                Ok(length >= test.threshold)
            };
            let call = GenuineLis {
                run,
                stage: &self.cut.top,
                // Precision that the tree has by luck goes unused. The answer is then independent
                // of that luck, which is what decides whether the caller tests this instance.
                tree: top.coarsened(stage.block_precision(fineness) / local_precision)?,
                fineness: self.fineness().global(test.octave),
                depth,
                is_genuine: &is_genuine,
            };
            call.estimate(&test.family.buckets, floor, risk)
        };
        let levels = self.cut.top.shape.fan_outs().len();
        tree.trim(levels, local_precision, |_, subtree| subtree, global)?
    }

    /// Block-LIS on the part of candidate `id`, within its interval.
    fn local_length(
        &self,
        test: &Test<'_>,
        id: usize,
        floor: f64,
        subtrees: Subtrees<'_, 'a>,
    ) -> Result<f64, Error> {
        let (outer, family) = (self.instance.call, test.family);
        let ((number, range), fineness) = (family.candidates[id], self.local[test.octave]);
        outer.run.counters.borrow_mut().local_calls += 1;
        let call = || {
            let first = outer.input.first + number * self.cut.part_len();
            let (stage, input) = (&self.cut.local, Input { first, ..outer.input });
            let (tree, depth) = (subtrees(number)?, outer.depth + 1);
            Ok::<_, Error>(Call { run: outer.run, stage, tree, input, fineness, depth })
        };
        if !outer.stage.solves_parts_at_once(outer.depth, fineness) {
            let window = Window { range, ..self.window.clone() };
            let part = self.instance.part((number, fineness), call)?;
            return Ok(part.estimate(window, floor, test.local_risk)?.length);
        }

        outer.run.count_block_lis(outer.depth + 1, false);
        let mut solved = self.solved.borrow_mut();
        let lengths = match solved.entry(number) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let Call { tree, input, .. } = call()?;
                let points =
                    input.points(std::iter::once(0..tree.span().end - tree.span().start))?;
                let part = &self.parts[self.parts.partition_point(|part| part.number < number)];
                unknown.insert(candidates::exact_lengths(part, points, input.order))
            }
        };
        let of_width = &lengths[(family.width.ilog2() as usize).min(lengths.len() - 1)];
        Ok(of_width[id - family.candidates.partition_point(|other| other.0 < number)] as f64)
    }

    /// The λ that is left after heavy blocks are trimmed.
    fn fineness(&self) -> Fineness {
        self.instance.call.stage.after_trimming(self.instance.call.fineness)
    }

    fn part_count(&self) -> f64 {
        let span = self.instance.call.tree.span();
        (span.end - span.start).div_ceil(self.cut.part_len()) as f64
    }
}
