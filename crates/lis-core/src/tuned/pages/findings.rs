//! All that the rounds so far have shown, and the bounds that follow from it.

use super::claims;
use super::guide::{Guide, SurveyChain};
use super::held::Held;
use super::planner::Round;
use super::survey::{Batch, Survey};
use super::trials::{self, Terms, Trials};
use super::windows::Probe;
use crate::bounds::Bounds;
use crate::confidence::{Catch, greatest_share};
use crate::picture::Trace;
use crate::tuned::boxes::BoxSolver;
use crate::tuned::census::share_as_count;
use crate::tuned::curve::Scale;
use crate::value::{self, Value};
use lis_exact::{Order, Stream};
use ptree::{Layout, Sample};
use rayon::prelude::*;
use std::ops::Range;

/// The share of the upper bound's capital that is bet on the survey. The rest is for one other set
/// of windows: the extensions of a batch, or the windows of uniform descents.
const SURVEY_SHARE: f64 = 0.5;

pub(super) struct Findings<'a> {
    layout: &'a Layout,
    /// The caller's order, and the rising one that the keys follow.
    order: Order,
    key_order: Order,
    scale: Scale,
    terms: Terms,
    rounds: u32,
    pub(super) held: Held,
    pub(super) survey: Survey,
    /// Drawn from the survey when it had this many windows.
    guide: Option<(usize, Guide)>,
    pub(super) trials: Vec<Trials>,
    /// The survey's catch, and those of other windows with their weights.
    catch: Option<Catch>,
    other_catches: Vec<(f64, Catch)>,
    /// The chain of the first round's survey.
    pub(super) trace: Trace,
}

impl<'a> Findings<'a> {
    pub(super) fn new<V: Value>(layout: &'a Layout, order: Order, terms: Terms) -> Self {
        Self {
            layout,
            order,
            key_order: value::key_order(order),
            scale: Scale::of::<V>(),
            terms,
            rounds: 0,
            held: Held::default(),
            survey: Survey::new(layout.len()),
            guide: None,
            trials: Vec::new(),
            catch: None,
            other_catches: Vec::new(),
            trace: Trace::default(),
        }
    }

    /// Takes in a round. Each set of trials is measured by a guide that owes nothing to it.
    pub(super) fn add<V: Value>(
        &mut self,
        round: &Round,
        sample: &Sample<V>,
        rows_in: impl Fn(Range<u64>) -> Option<u64> + Sync,
    ) {
        self.held.add(self.layout, sample, self.order, rows_in);
        // Probes that were drawn by a guide's weights must be measured by that guide.
        if round.by_weight {
            self.add_probes(round);
        }
        for batch in &round.batches {
            self.add_batch(batch);
        }
        if self.rounds == 0 {
            self.draw_guide();
        }
        if !round.by_weight {
            self.add_probes(round);
            if round.shape.is_some_and(|shape| shape.depth > 0) {
                let windows = round.probes.iter().map(|probe| probe.window.clone()).collect();
                self.add_other(1.0, &Batch { windows, ..Batch::default() });
            }
        }
        if let Some((extension, batch)) = &round.extension {
            self.add_other(extension.share(), batch);
        }
        if !round.batches.is_empty() {
            self.catch = Some(self.survey.catch(&self.held, self.key_order));
        }
        self.rounds += 1;
    }

    /// Brings the guide up to date with the survey.
    pub(super) fn draw_guide(&mut self) {
        let (n, windows) = (self.layout.len(), self.survey.windows().len());
        if self.guide.as_ref().is_none_or(|(known, _)| *known < windows) {
            let chain = SurveyChain::new(&self.survey, &self.held, self.key_order);
            if self.rounds == 0 {
                self.trace = chain.trace(n);
            }
            let claimed =
                claims::guide(self.layout, &self.survey, &self.held, self.order, self.scale);
            self.guide = Some((windows, claimed.unwrap_or_else(|| chain.guide(n, self.scale))));
        }
    }

    /// The latest guide. There is one after the first round.
    pub(super) fn guide(&self) -> &Guide {
        &self.guide.as_ref().expect("a guide is drawn before it is used").1
    }

    pub(super) fn solver(&self) -> BoxSolver {
        BoxSolver::new(self.key_order, self.scale)
    }

    pub(super) fn bounds(&self) -> Bounds {
        let n = self.layout.len();
        let (mut lower, estimate) = trials::lower_bound(&self.trials, n, self.terms);
        let (mut upper, reads) = (self.upper_bound(), self.held.reads());
        if lower < reads {
            // The values read hold a chain for certain, and every chain leaves out the rest of them.
            let mut seen = Stream::new(self.key_order);
            self.held.slices(&(0..n)).for_each(|keys| seen.extend(keys));
            lower = lower.max(seen.len() as u64);
            upper = upper.min(n - (reads - seen.len() as u64));
        }
        Bounds::new(lower, estimate, upper)
    }

    /// The LIS if the input were like the survey's windows laid end to end. It errs high.
    pub(super) fn surveyed_length(&self) -> f64 {
        let share = |catch: &Catch| {
            catch.most_in_all
                / catch.windows.iter().map(|window| window.width).sum::<f64>().max(1.0)
        };
        self.catch.as_ref().map_or(0.0, share) * self.layout.len() as f64
    }

    pub(super) fn upper_bound(&self) -> u64 {
        let surveyed = self.catch.iter().map(|catch| (SURVEY_SHARE, catch));
        let others = self.other_catches.iter().map(|(weight, catch)| (*weight, catch));
        let catches: Vec<(f64, &Catch)> = surveyed.chain(others).collect();
        share_as_count(
            greatest_share(&catches, self.terms.most_draws, self.terms.risk),
            self.layout.len(),
        )
    }

    fn add_batch(&mut self, batch: &Batch) {
        if self.survey.windows().len() > 0 {
            self.draw_guide();
            let flat = |window: &Range<u64>| Probe {
                window: window.clone(),
                top: window.clone(),
                cuts: Vec::new(),
            };
            let mut draws =
                self.measure(&batch.windows.iter().map(flat).collect::<Vec<Probe>>(), false);
            draws.extend((0..batch.unread).map(|_| (0.0, 1.0)));
            self.trials.push(Trials { round: self.rounds, surveyed: true, draws });
        }
        self.survey.add(batch, &self.held, self.key_order);
    }

    fn add_probes(&mut self, round: &Round) {
        let draws = self.measure(&round.probes, round.by_weight);
        self.trials.push(Trials { round: self.rounds, surveyed: false, draws });
    }

    /// Adds windows for the upper bound alone, with their share of what the survey leaves.
    fn add_other(&mut self, share: f64, batch: &Batch) {
        let mut other = Survey::new(self.layout.len());
        other.add(batch, &self.held, self.key_order);
        self.other_catches
            .push((share * (1.0 - SURVEY_SHARE), other.catch(&self.held, self.key_order)));
    }

    fn measure(&self, probes: &[Probe], by_weight: bool) -> Vec<(f64, f64)> {
        let guide = self.guide();
        let scaled = if by_weight { trials::drawn_by_weight } else { trials::drawn_uniformly };
        let draw = |solver: &mut BoxSolver, probe: &Probe| {
            scaled(guide, probe, trials::length(solver, guide, &self.held, probe))
        };
        probes.par_iter().map_init(|| self.solver(), draw).collect()
    }
}
