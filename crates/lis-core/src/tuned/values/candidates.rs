//! A curve to try, with what the scouts say of it.

use super::readings::{Probe, ReadTier, Readings};
use super::smoothing::smoothings;
use super::support::Support;
use crate::picture;
use crate::tuned::boxes::BoxSolver;
use crate::tuned::curve::{Curve, Point};
use lis_exact::{Order, Solver};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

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

pub(super) fn longest_chain(points: &[Point], order: Order) -> Vec<Point> {
    let keys: Vec<u64> = points.iter().map(|point| point.key).collect();
    Solver::new(order).indices(&keys).into_iter().map(|index| points[index]).collect()
}

/// One candidate for each smoothing of the chain, with and without the descent.
pub(super) fn from_chain(
    readings: &Readings<'_>,
    chain: &[Point],
    stitched: bool,
) -> Vec<Candidate> {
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
