//! What drawn windows hold of the chain that a guide marks out, and the lower bound from that.

use super::guide::Guide;
use super::held::Held;
use super::windows::Probe;
use crate::confidence::{Draws, least_mean};
use crate::tuned::boxes::{BoxSolver, Cut, KeyRange, Node};
use rayon::prelude::*;

/// A cut's run shows the chain if it holds this share of the points that the guide expects there.
/// Fewer are likely to be noise that fell in the box.
const SHOWS_CHAIN: f64 = 1.0 / 8.0;

/// Where a sorted run has been repeated in part, a node on one side of a cut can fill the whole box
/// alone. That needs a box no higher than half of what the node spans at the run's slope; the
/// margin is for a slope that is only roughly known.
const LOW_BOX: f64 = 0.7;

/// The LIS within the box that the guide, and the descent if any, give to a probe's window.
pub(super) fn length(solver: &mut BoxSolver, guide: &Guide, held: &Held, probe: &Probe) -> u64 {
    let keys = box_of(solver, guide, held, probe);
    solver.length(&held.keys(&probe.window), keys)
}

pub(super) fn box_of(
    solver: &mut BoxSolver,
    guide: &Guide,
    held: &Held,
    probe: &Probe,
) -> KeyRange {
    let split = |solver: &mut BoxSolver, cut: &Cut, node: &Node| {
        let weight = guide.weights.of(&(cut.position..cut.position + 1));
        let least = (SHOWS_CHAIN * guide.density * weight * cut.width as f64) as usize;
        solver.crossing(cut, node.keys, least).or_else(|| beside_box(solver, cut, node, least))
    };
    let cuts = probe.cuts.iter().map(|(position, run)| held.cut(*position, run.clone()));
    solver.descend(&guide.curve, probe.top.clone(), cuts, probe.window.start, split)
}

/// If the run holds a chain that passes above or below a low box, a key of that chain. A chain
/// below has yet to cross the box, so the right child gets all of it; and the reverse.
fn beside_box(solver: &mut BoxSolver, cut: &Cut, node: &Node, least: usize) -> Option<u64> {
    let chain = solver.solver.indices(&cut.keys);
    let quarter =
        Some(chain.len() / 4).filter(|&quarter| quarter > 0 && chain.len() >= 4 * least)?;
    let [first, median, last] = [1, 2, 3].map(|quartile| cut.keys[chain[quartile * quarter]]);
    let slope = solver.scale.rise(first, last) / (cut.width as f64 / 2.0);
    let spanned = slope * (node.span.end - node.span.start) as f64;
    (solver.scale.rise(node.keys.low, node.keys.high) < LOW_BOX * spanned).then_some(median)
}

/// What must be fixed before the first draw for the bounds to hold at every round.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    pub(super) most_rounds: u32,
    /// A forecast, which only spares useless bets.
    pub(super) most_draws: u64,
    /// The probability with which each bound may fail.
    pub(super) risk: f64,
}

/// Independent draws of windows, measured by one guide.
pub(super) struct Trials {
    pub(super) round: u32,
    /// Whether they are windows of the survey, whose boxes come from the curve alone.
    pub(super) surveyed: bool,
    /// Each draw's value y and weight g, such that the mean of y is at most that of g times the LIS.
    pub(super) draws: Vec<(f64, f64)>,
}

/// The value and the weight of a draw that found `length`, if it was drawn by the guide's weights:
/// y = length / P(window), and g = 1.
pub(super) fn drawn_by_weight(guide: &Guide, probe: &Probe, length: u64) -> (f64, f64) {
    (length as f64 * guide.weights.total() / guide.weights.of(&probe.window), 1.0)
}

/// The same if it was drawn uniformly. Then g is the window's mean weight, and y is scaled by the
/// mean of g. So a draw that falls where no chain is expected costs nothing.
pub(super) fn drawn_uniformly(guide: &Guide, probe: &Probe, length: u64) -> (f64, f64) {
    let width = (probe.window.end - probe.window.start) as f64;
    (length as f64 * guide.weights.total() / width, guide.weights.of(&probe.window) / width)
}

/// The estimate of the LIS from some draws, and their variance over its square, per unit of weight.
pub(super) fn mean_and_spread<'a>(
    draws: impl Iterator<Item = &'a (f64, f64)> + Clone,
) -> (f64, f64) {
    let (total, weight) =
        draws.clone().fold((0.0, 0.0), |sums, draw| (sums.0 + draw.0, sums.1 + draw.1));
    if total == 0.0 || weight == 0.0 {
        return (0.0, 0.0);
    }
    let mean = total / weight;
    let squares: f64 =
        draws.map(|(value, weight)| value / mean - weight).map(|off| off * off).sum();
    (mean, squares / weight)
}

/// A lower bound on the LIS, and an estimate of it.
///
/// Early guides may be poor, and so may boxes without a descent. So there are two portfolios for
/// each round: all trials from that round on, and those that are not surveyed.
pub(super) fn lower_bound(trials: &[Trials], n: u64, terms: Terms) -> (u64, u64) {
    let Terms { most_rounds, most_draws, risk } = terms;
    let members = |index: u32| {
        trials
            .iter()
            .filter(move |set| set.round >= index / 2 && (index.is_multiple_of(2) || !set.surveyed))
    };
    let portfolio = |index: u32| {
        members(index).map(|set| Draws::weighted(set.draws.iter().copied(), most_draws)).collect()
    };
    let portfolios: Vec<Vec<Draws>> = (0..2 * most_rounds).map(portfolio).collect();
    let bound = |portfolios: &[Vec<Draws>]| least_mean(portfolios, 0.0, n as f64, risk);
    let (lower, alone): (f64, Vec<f64>) =
        rayon::join(|| bound(&portfolios), || portfolios.par_chunks(1).map(bound).collect());
    // Of equals, the first has the most draws.
    let surest =
        (0..2 * most_rounds).rev().max_by(|&a, &b| alone[a as usize].total_cmp(&alone[b as usize]));
    let (mean, _) = mean_and_spread(members(surest.unwrap_or(0)).flat_map(|set| &set.draws));
    (n.min(lower as u64), mean.round() as u64)
}
