//! Adaptive rounds on pages. Every bet runs on from one round to the next, so the rounds pool their
//! draws and need not split the risk.

use super::findings::Findings;
use super::forecast::{self, Prospect, Rehearsal};
use super::planner::{Planner, Round};
use super::survey::Batch;
use super::trials::Terms;
use super::windows::{Probe, Shape};
use crate::bounds::Bounds;
use crate::budget::Cost;
use crate::picture::Evidence;
use crate::settings::Settings;
use crate::tuned::census::Counts;
use crate::value::Value;
use ptree::{GatherError, Layout, Sample, Source};

/// The share of one budget that goes to the first round, which is all survey. It is less if the
/// layout makes more claims than that round has windows, since those will be the guide.
const FIRST_ROUND: f64 = 0.3;
const FIRST_ROUND_WITH_CLAIMS: f64 = 0.15;

/// The first batch is no trial, as there is no guide yet. It is this share of the first round.
const FIRST_BATCH: f64 = 1.0 / 6.0;

/// The middle round of three makes about this many descents, to learn which shape does best. It
/// takes no more than this share of what is left.
const REHEARSED_DESCENTS: f64 = 32.0;
const MIDDLE_ROUND: f64 = 0.4;

/// No descent is needed if boxes from the curve alone hold this share of the survey's chain.
const CURVE_SUFFICES: f64 = 0.95;

/// Until they have been tried, descents are expected to find this share of the survey's chain,
/// with this variance over the squared mean.
const HOPE_OF_DESCENTS: (f64, f64) = (0.95, 0.03);

/// In a round that others may follow, at least this share goes to the survey, for a better guide.
const LEAST_SURVEY_SHARE: f64 = 0.2;

pub(crate) struct Rounds<'a, S: Source + ?Sized> {
    source: &'a S,
    planner: Planner<'a>,
    findings: Findings<'a>,
    rehearsal: Rehearsal,
    /// The full descents of the last round, if they have not been rehearsed on.
    descents: Option<(Shape, Vec<Probe>)>,
    /// The first round's larger batch and its sample.
    first: Option<(Batch, Sample<S::Value>)>,
}

impl<'a, S: Source<Value: Value> + ?Sized> Rounds<'a, S> {
    /// At most `most_rounds` that together stay within `limit`, of which the first takes about
    /// `first`. Each bound fails with probability at most `risk`, over all of them.
    pub(crate) fn new(
        source: &'a S,
        layout: &'a Layout,
        settings: &Settings,
        (first, limit): (Cost, Cost),
        most_rounds: u32,
        risk: f64,
    ) -> Self {
        let planner = Planner::new(layout, limit, first, settings.lambda, settings.seed);
        let most_draws = planner.most_draws();
        let findings = Findings::new::<S::Value>(
            layout,
            settings.order,
            Terms { most_rounds, most_draws, risk },
        );
        Self {
            source,
            planner,
            findings,
            rehearsal: Rehearsal::default(),
            descents: None,
            first: None,
        }
    }

    /// Spends the whole limit in two or three rounds: a survey, perhaps a few descents, and the rest.
    pub(crate) fn spend_all(&mut self, rounds: u32) -> Result<(), GatherError> {
        let all = self.planner.survey_size(self.planner.left()) as f64;
        let has_claims = self.planner.layout.claims().count() as f64 > FIRST_ROUND * all;
        self.survey((all * if has_claims { FIRST_ROUND_WITH_CLAIMS } else { FIRST_ROUND }) as u64)?;
        if rounds > 2
            && self.curve_prospect().mean < CURVE_SUFFICES * self.findings.surveyed_length()
        {
            let (guide, left) = (self.findings.guide(), self.planner.left());
            let shape = self.planner.descents(
                &guide.anchors,
                &guide.weights,
                guide.density,
                left.times(MIDDLE_ROUND),
            );
            let share = REHEARSED_DESCENTS
                / self.planner.affordable(shape, &guide.anchors, &guide.weights, left);
            let round = self.planner.start_round();
            self.probe(round, shape, left.times(share.min(MIDDLE_ROUND)))?;
        }
        let extensible = self.first.as_ref().map(|(batch, _)| batch.windows.len());
        self.later_round(self.planner.left(), 0.0, extensible)
    }

    /// Reads one round of about `budget`, or of what is left if that is less.
    pub(crate) fn advance(&mut self, budget: Cost) -> Result<(), GatherError> {
        let budget = budget.min(self.planner.left());
        if self.first.is_some() {
            return self.later_round(budget, LEAST_SURVEY_SHARE, None);
        }
        let count = self.planner.survey_size(budget);
        self.survey(count)
    }

    /// Whether the limit has been reached.
    pub(crate) fn is_spent(&self) -> bool {
        let Cost { bytes, requests, values } = self.planner.left();
        bytes.min(requests).min(values) == 0
    }

    pub(crate) fn bounds(&self) -> Bounds {
        self.findings.bounds()
    }

    pub(crate) fn counts(&self) -> &Counts {
        &self.findings.survey.counts
    }

    pub(crate) fn reads(&self) -> u64 {
        self.findings.held.reads()
    }

    /// What the first round saw.
    ///
    /// # Panics
    /// If no round has been read.
    pub(crate) fn into_evidence(self) -> Evidence<S::Value> {
        let (_, sample) = self.first.expect("a round has been read");
        Evidence { sample, trace: Some(self.findings.trace) }
    }

    fn survey(&mut self, count: u64) -> Result<(), GatherError> {
        let mut round = self.planner.start_round();
        let first = ((count as f64 * FIRST_BATCH) as u64).max(1);
        self.planner.survey(&mut round, first);
        self.planner.survey(&mut round, count.saturating_sub(first));
        let sample = self.read(&round)?;
        self.first = Some((round.batches.pop().unwrap_or_default(), sample));
        Ok(())
    }

    fn later_round(
        &mut self,
        budget: Cost,
        least_survey: f64,
        extensible: Option<usize>,
    ) -> Result<(), GatherError> {
        if self.is_spent() {
            return Ok(());
        }
        if let Some((shape, probes)) = self.descents.take() {
            self.rehearsal = Rehearsal::new(&self.planner, &self.findings, shape, &probes);
        }
        self.findings.draw_guide();
        let untried = Rehearsal::of_prospects(self.untried_prospects(budget));
        let rehearsal =
            if self.rehearsal.prospects.is_empty() { &untried } else { &self.rehearsal };
        let choice = forecast::choose(
            &mut self.planner,
            &self.findings,
            rehearsal,
            budget,
            least_survey,
            extensible,
        );
        let (mut round, left) = (self.planner.start_round(), self.planner.left());
        self.planner.survey(&mut round, choice.survey);
        if let Some((extension, (batch, _))) = choice.extension.zip(self.first.as_ref()) {
            self.planner.extend(&mut round, batch, extension);
        }
        self.probe(round, choice.shape, budget.minus(left.minus(self.planner.left())))
    }

    fn untried_prospects(&self, budget: Cost) -> Vec<Prospect> {
        let guide = self.findings.guide();
        let shape = self.planner.descents(&guide.anchors, &guide.weights, guide.density, budget);
        let (share, spread) = HOPE_OF_DESCENTS;
        vec![
            self.curve_prospect(),
            Prospect { shape, mean: share * self.findings.surveyed_length(), spread },
        ]
    }

    /// What the latest batch of the survey found in boxes from the curve alone.
    fn curve_prospect(&self) -> Prospect {
        let latest = self.findings.trials.iter().rfind(|set| set.surveyed);
        Prospect::of(Shape::flat(self.planner.survey_width), latest.map_or(&[], |set| &set.draws))
    }

    /// Fills the round with probes that are drawn by the guide, and reads it.
    fn probe(&mut self, mut round: Round, shape: Shape, budget: Cost) -> Result<(), GatherError> {
        let guide = self.findings.guide();
        self.planner.probe(&mut round, shape, &guide.anchors, &guide.weights, budget);
        round.by_weight = true;
        self.read(&round)?;
        let is_full =
            shape.depth == Shape::FULL_DEPTH && shape.width > 1 && !round.probes.is_empty();
        self.descents = is_full.then_some((shape, round.probes));
        Ok(())
    }

    fn read(&mut self, round: &Round) -> Result<Sample<S::Value>, GatherError> {
        let sample = round.positions().gather(self.source)?;
        let has_rows = self.source.most_rows_per_position().is_some();
        let source = self.source;
        self.findings.add(
            round,
            &sample,
            |span| if has_rows { source.rows_in(span) } else { None },
        );
        Ok(sample)
    }
}
