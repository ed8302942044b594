//! The random draws of each round, and paying for them. Nothing here sees a value.

use super::survey::{Batch, Extension, REFINEMENT};
use super::weights::Weights;
use super::windows::{self, Probe, Shape};
use crate::budget::{Allowance, Bill, Cost};
use crate::tuned::stratified::spread;
use ptree::Layout;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// The cost of a probe is forecast from this many, which are drawn and not read.
const COSTED_PROBES: u64 = 32;

/// A window is widened while that raises the cost of a draw by no more than this factor.
const CHEAP_WIDENING: f64 = 1.25;

/// A window of this many positions loses next to nothing at its edges.
const AMPLE_WINDOW: u64 = 1 << 13;

/// Windows are widened whatever the cost while the budget pays for this many probes, since the
/// lower bound then loses less to their number than to their edges.
const AMPLE_PROBES: f64 = 256.0;

/// The points of a sparse chain that are wanted in a survey's window or a cut's run, and in a
/// probe's window.
const POINTS_PER_RUN: f64 = 6.0;
const POINTS_PER_PROBE: f64 = 24.0;

/// Windows are widened for a sparse chain only while the budget pays for this many.
const LEAST_SPARSE_DRAWS: f64 = 64.0;

/// Probes that fall on pages already read are free. They are drawn up to this many times their
/// forecast number.
const MOST_PROBES_PER_FORECAST: f64 = 4.0;

/// What one round reads.
#[derive(Debug, Default)]
pub(super) struct Round {
    pub(super) batches: Vec<Batch>,
    /// An earlier batch, extended.
    pub(super) extension: Option<(Extension, Batch)>,
    pub(super) probes: Vec<Probe>,
    /// How the probes were drawn.
    pub(super) shape: Option<Shape>,
    pub(super) by_weight: bool,
    /// The positions that no earlier round has read.
    spans: Vec<Range<u64>>,
}

impl Round {
    pub(super) fn positions(&self) -> ptree::Plan {
        ptree::Plan::from_spans(self.spans.iter().cloned())
    }
}

pub(super) struct Planner<'a> {
    pub(super) layout: &'a Layout,
    limit: Cost,
    bill: Bill<'a>,
    rng: Xoshiro256PlusPlus,
    /// Whether a draw has been refused. Nothing may be drawn after that: a bet may end at any time,
    /// but it may not skip a draw that it has seen and go on.
    exhausted: bool,
    /// The pages in a window of the survey.
    pub(super) survey_width: u64,
}

impl<'a> Planner<'a> {
    /// `first` is what the first round may spend. `lambda` is the expected density of the chain.
    pub(super) fn new(
        layout: &'a Layout,
        limit: Cost,
        first: Cost,
        lambda: Option<f64>,
        seed: u64,
    ) -> Self {
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut planner =
            Self { layout, limit, bill: Bill::new(layout), rng, exhausted: false, survey_width: 1 };
        let wanted = lambda.map_or(0, |lambda| planner.pages_for(POINTS_PER_RUN / lambda));
        let even = Weights::even(layout.len());
        planner.survey_width =
            planner.widen(Shape::flat(1), wanted, f64::INFINITY, &[], &even, first).width;
        planner
    }

    pub(super) fn left(&self) -> Cost {
        if self.exhausted { Cost::default() } else { self.limit.minus(self.bill.cost()) }
    }

    /// About how many windows of the survey the whole limit pays for.
    pub(super) fn most_draws(&self) -> u64 {
        let even = Weights::even(self.layout.len());
        self.affordable(Shape::flat(self.survey_width), &[], &even, self.limit) as u64
    }

    pub(super) fn start_round(&mut self) -> Round {
        self.bill.start_round();
        Round::default()
    }

    /// About how many windows of the survey `budget` pays for; at least 1.
    pub(super) fn survey_size(&mut self, budget: Cost) -> u64 {
        // Draws share dictionaries and pages, so the cost of each depends on their number.
        let mut count = 16;
        for _ in 0..3 {
            let windows = self.draw_windows(count);
            let share = self.cost_of(windows.into_iter()).share_of(budget);
            count = ((count as f64 / share) as u64).clamp(1, self.layout.pages());
        }
        count
    }

    /// Adds a batch of `count` windows to the survey.
    pub(super) fn survey(&mut self, round: &mut Round, count: u64) {
        if count > 0 && !self.exhausted {
            let finer = self.draw_windows(count * REFINEMENT);
            let pick =
                |group: &[Range<u64>]| group[self.rng.random_range(0..REFINEMENT) as usize].clone();
            let windows = finer.chunks(REFINEMENT as usize).map(pick).collect();
            let batch = self.buy_batch(round, windows);
            round.batches.push(Batch { finer, ..batch });
        }
    }

    /// Extends a batch that an earlier round has read in full.
    pub(super) fn extend(&mut self, round: &mut Round, batch: &Batch, extension: Extension) {
        let windows = match extension {
            Extension::Wider(factor) => {
                let block = |window: &Range<u64>| {
                    windows::block(self.layout, factor * self.survey_width, window.start)
                };
                batch.windows.iter().map(block).collect()
            }
            Extension::Finer => batch.finer.clone(),
        };
        round.extension = Some((extension, self.buy_batch(round, windows)));
    }

    /// Draws probes by `weights`, one at a time, until they have used up `budget`.
    pub(super) fn probe(
        &mut self,
        round: &mut Round,
        shape: Shape,
        anchors: &[u64],
        weights: &Weights,
        budget: Cost,
    ) {
        let most =
            MOST_PROBES_PER_FORECAST * self.affordable(shape, anchors, weights, budget).ceil();
        let before = self.bill.cost();
        round.shape = Some(shape);
        while (round.probes.len() as f64) < most
            && self.bill.cost().minus(before).share_of(budget) < 1.0
        {
            let probe = shape.probe(self.layout, anchors, weights.draw(&mut self.rng));
            if !self.buy(round, probe.spans()) {
                break;
            }
            round.probes.push(probe);
        }
    }

    /// About how many probes `budget` pays for.
    pub(super) fn affordable(
        &self,
        shape: Shape,
        anchors: &[u64],
        weights: &Weights,
        budget: Cost,
    ) -> f64 {
        // Every shape is costed at the same positions, so that they compare fairly. A fixed seed
        // keeps the forecast independent of the draws to come.
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut share = 0.0;
        for _ in 0..COSTED_PROBES {
            let probe = shape.probe(self.layout, anchors, weights.draw(&mut rng));
            share += self.cost_of(probe.spans()).share_of(budget);
        }
        COSTED_PROBES as f64 / share
    }

    /// Full descents that suit `budget` and a chain of this `density`.
    pub(super) fn descents(
        &self,
        anchors: &[u64],
        weights: &Weights,
        density: f64,
        budget: Cost,
    ) -> Shape {
        let even = self.affordable(Shape::flat(1), anchors, weights, budget);
        // The runs of a probe take no more than its share of the budget, at about eight cuts.
        let longest_run = even / LEAST_SPARSE_DRAWS / 8.0 * self.page_values();
        let run = (POINTS_PER_RUN / density).min(longest_run) as u64;
        // The last cut of a narrower window would read the same pages as this one does.
        let shape = Shape { width: 2, depth: Shape::FULL_DEPTH, run };
        self.widen(
            shape,
            self.pages_for(POINTS_PER_PROBE / density),
            AMPLE_PROBES,
            anchors,
            weights,
            budget,
        )
    }

    /// Doubles the width while that is cheap, or leaves `ample` draws, or is needed to reach the
    /// `wanted` width.
    fn widen(
        &self,
        mut shape: Shape,
        wanted: u64,
        ample: f64,
        anchors: &[u64],
        weights: &Weights,
        budget: Cost,
    ) -> Shape {
        let count = |shape: Shape| self.affordable(shape, anchors, weights, budget);
        let at_first = count(shape);
        // A remote read may as well be as long as its request is worth.
        let request_pages = self
            .layout
            .request_bytes()
            .map_or(0, |bytes| bytes / Allowance::page_bytes(self.layout));
        let useful = self.pages_for(AMPLE_WINDOW as f64).max(request_pages);
        while shape.width < self.layout.pages() {
            let wider = Shape { width: 2 * shape.width, ..shape };
            let left = count(wider);
            let is_affordable = left * CHEAP_WIDENING >= at_first || left >= ample;
            if !(is_affordable && shape.width < useful
                || shape.width < wanted && left >= LEAST_SPARSE_DRAWS)
            {
                break;
            }
            shape = wider;
        }
        shape
    }

    fn page_values(&self) -> f64 {
        self.layout.len() as f64 / self.layout.pages() as f64
    }

    fn pages_for(&self, positions: f64) -> u64 {
        (positions / self.page_values()).ceil() as u64
    }

    fn draw_windows(&mut self, count: u64) -> Vec<Range<u64>> {
        let positions = spread(&mut self.rng, self.layout.len(), count);
        positions.into_iter().map(|at| windows::block(self.layout, self.survey_width, at)).collect()
    }

    /// What the spans would cost if nothing had been read.
    fn cost_of(&self, spans: impl Iterator<Item = Range<u64>>) -> Cost {
        let (mut bill, mut new) = (Bill::new(self.layout), Vec::new());
        spans.for_each(|span| bill.add(span, &mut new));
        bill.cost()
    }

    fn buy_batch(&mut self, round: &mut Round, mut windows: Vec<Range<u64>>) -> Batch {
        let drawn = windows.len();
        windows.retain(|window| self.buy(round, std::iter::once(window.clone())));
        Batch { unread: (drawn - windows.len()) as u64, windows, finer: Vec::new() }
    }

    /// Adds the spans to the round, if the limit allows all of them.
    fn buy(&mut self, round: &mut Round, spans: impl Iterator<Item = Range<u64>>) -> bool {
        if !self.exhausted {
            let known = round.spans.len();
            spans.for_each(|span| self.bill.add(span, &mut round.spans));
            self.exhausted = !self.bill.cost().fits(self.limit);
            if self.exhausted {
                round.spans.truncate(known);
            }
        }
        !self.exhausted
    }
}
