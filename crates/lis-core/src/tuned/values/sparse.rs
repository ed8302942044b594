//! Following a chain that is hidden in noise, with O(log n / λ) reads and no help from the pilot.
//!
//! A pilot needs about 1/λ² points before the chain outgrows the noise. The paper instead looks for
//! heavy intervals of values inside a block, and so does this descent from the root. Within one
//! run the chain's few points lie close together in value, and the noise does not. So each box is
//! split at the cluster of rising points that noise is least likely to have made.

use super::readings::{Probe, ReadTier, Readings};
use crate::tuned::boxes::{BoxSolver, Cut, KeyRange, Node};
use crate::tuned::curve::{Curve, Point};
use rayon::prelude::*;

/// The noise in a box is judged from this many box heights above and below it.
const SURROUNDINGS: f64 = 32.0;

/// Points are taken for the chain if noise is expected to give fewer than this many of their like.
/// A wrong cut loses a third of the node on average, and no cut far less.
const UNLIKELY: f64 = 0.15;

/// A longer cluster would be no surer.
const LONGEST_CLUSTER: usize = 8;

/// The LIS in the box of each probe of a sparse tier. Nothing is chosen by the scouts, so they
/// are trials like the others: the two lists are independent sets of draws.
pub(super) fn lengths(readings: &Readings<'_>, read: &ReadTier) -> [Vec<u64>; 2] {
    let keys = readings.pilot.iter().map(|point| point.key);
    let all =
        KeyRange { low: keys.clone().min().unwrap_or(0), high: keys.max().unwrap_or(u64::MAX) };
    let ends =
        vec![Point { position: 0, key: all.low }, Point { position: readings.n, key: all.high }];
    let diagonal = Curve::new(ends, readings.scale, readings.n);
    let length = |solver: &mut BoxSolver, probe: &Probe| {
        let split =
            |solver: &mut BoxSolver, cut: &Cut, node: &Node| split(solver, cut, node.keys, all);
        let keys =
            solver.descend(&diagonal, 0..readings.n, read.cuts(probe), probe.span.start, split);
        solver.length(&probe.keys, keys)
    };
    [&read.scouts, &read.trials]
        .map(|probes| probes.par_iter().map_init(|| readings.solver(), length).collect())
}

/// The key at which the chain crosses the cut, if the run shows it. `all` is the root's box.
fn split(solver: &mut BoxSolver, cut: &Cut, keys: KeyRange, all: KeyRange) -> Option<u64> {
    let scale = solver.scale;
    let height = scale.rise(keys.low, keys.high);
    let around = KeyRange {
        low: scale.shifted(keys.low, -SURROUNDINGS * height).max(all.low).min(keys.low),
        high: scale.shifted(keys.high, SURROUNDINGS * height).min(all.high).max(keys.high),
    };
    let nearby = solver.inside(cut, around).0.len();
    let (inside, before) = solver.inside(cut, keys);
    let beside = scale.rise(around.low, around.high) - height;
    // The points of noise that the box is expected to hold.
    let noise = if beside > height {
        (nearby - inside.len()) as f64 * height / beside
    } else {
        inside.len() as f64
    };
    if noise < UNLIKELY {
        return solver.crossing(cut, keys, 1);
    }
    let mut points: Vec<(u64, usize)> = inside.iter().copied().zip(0..).collect();
    points.sort_unstable();
    let is_strict = solver.solver.order().is_strict();
    let rises = |a: &(u64, usize), b: &(u64, usize)| a.1 < b.1 && (a.0 < b.0 || !is_strict);
    let mut best: (f64, &[(u64, usize)]) = (UNLIKELY, &[]);
    for rising in points.chunk_by(rises) {
        for first in 0..rising.len() {
            // Of N uniform points, about N·x^(k−1) / ((k−1)!·k!) clusters of k both rise and span
            // a height in which x points are expected.
            let (mut per_power, mut last) = (noise, first + 1);
            while last < rising.len().min(first + LONGEST_CLUSTER) {
                let steps = last - first;
                per_power /= (steps * (steps + 1)) as f64;
                let x = noise * scale.rise(rising[first].0, rising[last].0) / height;
                let expected = (0..steps).fold(per_power, |product, _| product * x);
                if expected < best.0 {
                    best = (expected, &rising[first..=last]);
                }
                last += 1;
            }
        }
    }
    let (left, right) = best.1.split_at(best.1.partition_point(|point| point.1 < before));
    solver.key_between(left.last().map(|point| point.0), right.first().map(|point| point.0))
}
