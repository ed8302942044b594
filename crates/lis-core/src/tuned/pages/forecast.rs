//! How to spend the next round, going by the earlier ones. No choice here can make a bound unsound.

use super::findings::Findings;
use super::planner::Planner;
use super::survey::{Extension, REFINEMENT};
use super::trials::{self, mean_and_spread};
use super::windows::{self, Probe, Shape};
use crate::budget::Cost;
use crate::tuned::boxes::BoxSolver;
use libm::{log, pow};
use ptree::Layout;
use rayon::prelude::*;

/// Other shapes are tried on the windows of at most this many probes, and of about this many values.
const REHEARSED_PROBES: usize = 48;
const REHEARSED_VALUES: u64 = 1 << 18;

/// The depths that are tried beside a full descent.
const SHALLOW_DEPTHS: [u32; 2] = [2, 4];

/// About the logarithm of the capital that a lower bound needs: ln(1 / risk) at the usual
/// confidence, and the price of hedging among bets and portfolios.
const LOG_CAPITAL: f64 = 7.0;

/// A gain of 1% in the lower bound counts as this many percent off the upper one. It is the bound
/// that says how much is in order.
const WORTH_OF_LOWER: f64 = 1.25;

/// The upper bound's excess falls as this power of the draws: 1/2 where windows vary most, and 1
/// where they are all alike.
const EXCESS_POWER: f64 = 0.6;

/// Earlier trials are of use to a shape if their mean is this share of its own.
const AS_GOOD: f64 = 0.95;

/// The shares of a round that may go to the survey. Some is always left for probes, which can stop
/// exactly at the budget.
const SURVEY_SHARES: [f64; 6] = [0.0, 0.2, 0.4, 0.6, 0.75, 0.88];

/// A chain is confined if it runs through less than this share of the positions.
const CONFINED: f64 = 0.25;

/// What trials of one shape are expected to give.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prospect {
    pub(super) shape: Shape,
    pub(super) mean: f64,
    /// The variance over the squared mean.
    pub(super) spread: f64,
}

impl Prospect {
    /// From trials, with a margin for a failure that so few might have missed.
    pub(super) fn of(shape: Shape, draws: &[(f64, f64)]) -> Self {
        let (mean, spread) = mean_and_spread(draws.iter());
        Self { shape, mean, spread: spread + 0.5 / (1 + draws.len()) as f64 }
    }

    /// The logarithm of the lower bound from `count` trials, by Bernstein's approximation.
    fn log_lower(&self, count: f64) -> f64 {
        let per_trial = LOG_CAPITAL / count.max(1.0);
        log(self.mean.max(1.0)) - (2.0 * per_trial * self.spread).sqrt() - per_trial
    }
}

/// What full descents showed of the shapes that read less, and of wider windows.
#[derive(Default)]
pub(super) struct Rehearsal {
    pub(super) prospects: Vec<Prospect>,
    /// For a factor by which the survey's windows could be widened, the share of their LIS that
    /// would be left.
    widenings: Vec<(u64, f64)>,
}

impl Rehearsal {
    pub(super) fn of_prospects(prospects: Vec<Prospect>) -> Self {
        Self { prospects, widenings: Vec::new() }
    }

    /// `probes` have this `shape`, and were drawn by the present guide.
    pub(super) fn new(
        planner: &Planner<'_>,
        findings: &Findings<'_>,
        shape: Shape,
        probes: &[Probe],
    ) -> Self {
        let values: u64 =
            probes.iter().map(|probe| findings.held.count(&probe.window) as u64).sum();
        let enough = (probes.len() as u64 * REHEARSED_VALUES / values.max(1)).max(8) as usize;
        let probes = &probes[..probes.len().min(REHEARSED_PROBES).min(enough)];
        let mut shapes = vec![
            shape,
            Shape { width: shape.width / 2, ..shape },
            Shape::flat(planner.survey_width),
        ];
        shapes.extend(SHALLOW_DEPTHS.map(|depth| Shape { depth, ..shape }));
        shapes.extend((shape.width > planner.survey_width).then_some(Shape::flat(shape.width)));
        let tried = |&shape: &Shape| {
            Prospect::of(shape, &draws_within(planner.layout, findings, shape, probes))
        };
        let mut prospects: Vec<Prospect> = shapes.par_iter().map(tried).collect();
        // A window's loss at its edges, and its variance, halve as its width doubles.
        let [mut wide, narrow] = [prospects[0], prospects[1]];
        let (mut gain, mut calming) = (
            (wide.mean - narrow.mean).max(0.0),
            (narrow.spread - wide.spread).clamp(0.0, wide.spread),
        );
        for _ in 0..2 {
            (gain, calming) = (gain / 2.0, calming / 2.0);
            let shape = Shape { width: 2 * wide.shape.width, ..shape };
            wide = Prospect { shape, mean: wide.mean + gain, spread: wide.spread - calming };
            prospects.push(wide);
        }
        let left =
            |factor: u64| Some((factor, left_by_widening(planner, findings, factor, probes)?));
        Self { prospects, widenings: Extension::WIDENINGS.into_iter().filter_map(left).collect() }
    }
}

/// Trials of the windows of `shape` that meet those of the probes and have been read.
fn draws_within(
    layout: &Layout,
    findings: &Findings<'_>,
    shape: Shape,
    probes: &[Probe],
) -> Vec<(f64, f64)> {
    let (guide, held, mut solver) = (findings.guide(), &findings.held, findings.solver());
    let mut draws = Vec::new();
    for outer in probes {
        let mut position = outer.window.start;
        while position < outer.window.end {
            let probe = shape.probe(layout, &guide.anchors, position);
            if probe.spans().all(|span| held.covers(&span)) {
                let length = trials::length(&mut solver, guide, held, &probe);
                draws.push(trials::drawn_uniformly(guide, &probe, length));
            }
            position = probe.window.end;
        }
    }
    draws
}

/// Within the probes' boxes, the LIS of blocks of `factor` windows of the survey over the sum of
/// those windows' own. `None` if no such block has been read.
fn left_by_widening(
    planner: &Planner<'_>,
    findings: &Findings<'_>,
    factor: u64,
    probes: &[Probe],
) -> Option<f64> {
    let (held, mut solver) = (&findings.held, findings.solver());
    let block =
        |factor: u64, at: u64| windows::block(planner.layout, factor * planner.survey_width, at);
    let (mut joined, mut apart) = (0, 0);
    for probe in probes {
        let wide = block(factor, probe.window.start.midpoint(probe.window.end));
        if held.covers(&wide) {
            let keys = trials::box_of(&mut solver, findings.guide(), held, probe);
            let length = |solver: &mut BoxSolver, span| solver.length(&held.keys(&span), keys);
            let mut position = wide.start;
            while position < wide.end {
                let narrow = block(1, position);
                position = narrow.end;
                apart += length(&mut solver, narrow);
            }
            joined += length(&mut solver, wide);
        }
    }
    (apart > 0).then(|| joined as f64 / apart as f64)
}

/// How a round is spent. What the survey leaves goes to probes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) shape: Shape,
    pub(super) survey: u64,
    pub(super) extension: Option<Extension>,
}

/// The choice with the best forecast for the ratio of the bounds. At least `least_share` goes to
/// the survey, unless a batch of `extensible` windows is extended instead.
pub(super) fn choose(
    planner: &mut Planner<'_>,
    findings: &Findings<'_>,
    rehearsal: &Rehearsal,
    budget: Cost,
    least_share: f64,
    extensible: Option<usize>,
) -> Choice {
    let (guide, n) = (findings.guide(), planner.layout.len() as f64);
    let (surveyed, affordable) =
        (findings.survey.windows().len() as f64, planner.survey_size(budget) as f64);
    let likely = findings.surveyed_length().min(guide.claimed_length.unwrap_or(n));
    let excess = log(findings.upper_bound() as f64 / likely.max(1.0)).max(0.0);
    // Each use of the round for the upper bound: its share, and the upper bound's logarithm over
    // the likely length.
    let more_windows = |share: f64| {
        (share, None, excess * pow(surveyed / (surveyed + share * affordable), EXCESS_POWER))
    };
    let mut uses: Vec<(f64, Option<u64>, f64)> =
        SURVEY_SHARES.into_iter().filter(|&share| share >= least_share).map(more_windows).collect();
    if let Some(windows) = extensible.map(|windows| windows as f64) {
        let wider = |&(factor, left): &(u64, f64)| {
            let share = (factor - 1) as f64 * windows / affordable;
            (
                share,
                Some(factor),
                log(left) + excess * pow(surveyed / (windows * left), EXCESS_POWER),
            )
        };
        uses.extend(rehearsal.widenings.iter().map(wider).filter(|wider| wider.0 < 1.0));
    }
    let earlier = findings.trials.iter().map(|set| {
        (mean_and_spread(set.draws.iter()).0, set.draws.iter().map(|draw| draw.1).sum())
    });
    let earlier: Vec<(f64, f64)> = earlier.collect();
    let mut best = (
        f64::NEG_INFINITY,
        Choice { shape: Shape::flat(planner.survey_width), survey: 0, extension: None },
    );
    for prospect in &rehearsal.prospects {
        let shape = prospect.shape;
        let probes = planner.affordable(shape, &guide.anchors, &guide.weights, budget);
        let pooled: f64 =
            earlier.iter().filter(|set| set.0 >= AS_GOOD * prospect.mean).map(|set| set.1).sum();
        // New windows of the survey are trials of this shape too, where they meet the chain.
        let is_surveyed = shape == Shape::flat(planner.survey_width);
        let trials_per_window = if is_surveyed { guide.weights.total() / n } else { 0.0 };
        for &(share, widening, log_upper) in &uses {
            let survey = if widening.is_some() { 0.0 } else { share * affordable };
            let count = pooled + (1.0 - share) * probes + survey * trials_per_window;
            let score = WORTH_OF_LOWER * prospect.log_lower(count) - log_upper;
            if score > best.0 {
                best = (
                    score,
                    Choice {
                        shape,
                        survey: survey as u64,
                        extension: widening.map(Extension::Wider),
                    },
                );
            }
        }
    }
    // Where the chain is confined, a new batch is of little use as trials, and a finer one gives the
    // better upper bound.
    let refines = |windows: f64| {
        let more = (REFINEMENT - 1) as f64 * windows;
        best.1.survey as f64 >= more / 2.0
            && more <= SURVEY_SHARES[SURVEY_SHARES.len() - 1] * affordable
    };
    if guide.weights.total() < CONFINED * n
        && extensible.is_some_and(|windows| refines(windows as f64))
    {
        return Choice { survey: 0, extension: Some(Extension::Finer), ..best.1 };
    }
    best.1
}
