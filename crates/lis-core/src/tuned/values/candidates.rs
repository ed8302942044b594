//! The curves worth trying, each with what the scouts say of it.

use super::readings::{Probe, ReadTier, Readings};
use super::smoothing::smoothings;
use super::stitch;
use super::support::Support;
use crate::picture;
use crate::tuned::boxes::BoxSolver;
use crate::tuned::curve::{Curve, Point};
use dynlis::Splitter;
use lis_exact::{Order, Solver};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// The most chains taken from the pilot after its longest. Each costs a pass over the scouts.
const MORE_CHAINS: usize = 8;

/// Each of them is at least 1 / (1 + this) of the longest one left. A curve needs no more, and slack
/// makes the split quick.
const CHAIN_SLACK: f64 = 0.25;

/// No other chain is worth a look if the longest has this many times as many points as it leaves.
const RIVAL_SHARE: usize = 64;

/// The search ends once a curve delivers this share of what another chain could. The rest is within
/// the noise of the scouts.
const GOOD_ENOUGH: f64 = 0.9;

/// A rule that gives every window a box.
pub(super) struct Candidate {
    pub(super) curve: Arc<Curve>,
    pub(super) descend: bool,
    pub(super) origin: Arc<Origin>,
    /// For each tier, the local length at each scout.
    pub(super) scouted: Vec<Vec<u64>>,
}

/// What is kept of the chain that a curve was drawn through.
pub(super) struct Origin {
    pub(super) support: Option<Support>,
    /// The positions of some of its points.
    pub(super) outline: Vec<u64>,
    /// Whether the scouts helped to find it, so that their score of it is too high.
    pub(super) stitched: bool,
}

impl Candidate {
    /// The local length at each of the probes.
    pub(super) fn measure(
        &self,
        readings: &Readings<'_>,
        tier: &ReadTier,
        probes: &[Probe],
    ) -> Vec<u64> {
        let length = |solver: &mut BoxSolver, probe: &Probe| {
            let keys =
                tier.box_of(solver, &self.curve, self.descend && !tier.tier.is_sparse(), probe);
            solver.length(&probe.keys, keys)
        };
        probes.par_iter().map_init(|| readings.solver(), length).collect()
    }

    /// The span and the local length of every scout.
    pub(super) fn findings(&self, readings: &Readings<'_>) -> Vec<(Range<u64>, u64)> {
        let spans = readings.tiers.iter().flat_map(|tier| &tier.scouts).map(|s| s.span.clone());
        spans.zip(self.scouted.iter().flatten().copied()).collect()
    }

    /// The summed local lengths at the scouts of the tiers from `first` up.
    pub(super) fn score(&self, first: usize) -> u64 {
        self.scouted[first..].iter().flatten().sum()
    }
}

/// Curves through the pilot's longest chain. If the scouts do not bear it out, also through further
/// chains of the pilot and a stitched one.
pub(super) fn search(readings: &Readings<'_>) -> Vec<Candidate> {
    let pilot = &readings.pilot;
    let longest = longest_chain(pilot, readings.order);
    let mut found = from_chain(readings, &longest, false);
    let promise = |points: usize| GOOD_ENOUGH * points as f64 * readings.pilot_weight;
    let has_rivals = (pilot.len() - longest.len()) * RIVAL_SHARE > longest.len();
    if !has_rivals || delivered(readings, &found) >= promise(longest.len()) {
        return found;
    }

    let mut taken = longest.iter().peekable();
    let rest: Vec<Point> =
        pilot.iter().copied().filter(|p| taken.next_if_eq(&p).is_none()).collect();
    let keys: Vec<u64> = rest.iter().map(|point| point.key).collect();
    let chains = Splitter::new(CHAIN_SLACK).order(readings.order).chains(&keys);
    for chain in chains.expect("the slack is a valid epsilon").take(MORE_CHAINS) {
        if delivered(readings, &found) >= promise(chain.len()) {
            break;
        }
        let chain: Vec<Point> = chain.iter().map(|&index| rest[index]).collect();
        found.extend(from_chain(readings, &chain, false));
    }
    let stitched = stitch::chain(readings, &found);
    found.extend(from_chain(readings, &stitched, true));
    found
}

pub(super) fn longest_chain(points: &[Point], order: Order) -> Vec<Point> {
    let keys: Vec<u64> = points.iter().map(|point| point.key).collect();
    Solver::new(order).indices(&keys).into_iter().map(|index| points[index]).collect()
}

/// One candidate for each smoothing of the chain, with and without the descent.
fn from_chain(readings: &Readings<'_>, chain: &[Point], stitched: bool) -> Vec<Candidate> {
    let n = readings.n;
    let support = Support::of_chain(chain, readings.stride, n);
    let outline = picture::thinned(chain).map(|point| point.position).collect();
    let origin = Arc::new(Origin { support, outline, stitched });
    let scout = |knots: Vec<Point>| {
        let curve = Arc::new(Curve::new(knots, readings.scale, n));
        let rule = |descend: bool| Candidate {
            curve: curve.clone(),
            descend,
            origin: origin.clone(),
            scouted: Vec::new(),
        };
        let (mut plain, mut descending) = (rule(false), rule(true));
        for read @ ReadTier { tier, scouts, .. } in &readings.tiers {
            let lengths = plain.measure(readings, read, scouts);
            let refined = (tier.depth > 0 && !tier.is_sparse())
                .then(|| descending.measure(readings, read, scouts));
            descending.scouted.push(refined.unwrap_or_else(|| lengths.clone()));
            plain.scouted.push(lengths);
        }
        [plain, descending]
    };
    smoothings(chain, readings.scale).into_par_iter().flat_map_iter(scout).collect()
}

/// The best estimate of the LIS that any candidate gives on the scouts of any tier.
fn delivered(readings: &Readings<'_>, candidates: &[Candidate]) -> f64 {
    let mut best = 0.0f64;
    for first in 0..readings.tiers.len() {
        let scouts = readings.tiers[first..].iter().flat_map(|tier| &tier.scouts);
        let covered: u64 = scouts.map(Probe::width).sum();
        let score = candidates.iter().map(|candidate| candidate.score(first)).max().unwrap_or(0);
        best = best.max(score as f64 / covered.max(1) as f64);
    }
    best * readings.focus.map_or(readings.n, Support::len) as f64
}
