//! Rounds of either kind of plan, behind one face.

use crate::bounds::Bounds;
use crate::budget::{Allowance, Cost};
use crate::error::Error;
use crate::picture::Evidence;
use crate::settings::Settings;
use crate::tuned::{Aim, Counts, pages, values};
use crate::value::Value;
use ptree::Source;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The share of each side's risk that goes to the count of the values present, if it is wanted,
/// and as much to that of the rows. It widens the bounds on the LIS by about 1% of their gap.
const RISK_PER_COUNT: f64 = 0.1;

/// How the risk of each side is shared out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Risks {
    pub(super) length: f64,
    present: Option<f64>,
    /// With the most rows at a position.
    rows: Option<(f64, u64)>,
}

impl Risks {
    pub(super) fn new<S: Source + ?Sized>(settings: &Settings, source: &S) -> Self {
        let part = RISK_PER_COUNT * settings.risk_per_side();
        let rows = source.most_rows_per_position().map(|most| (part, most));
        let present = (rows.is_some() || settings.decide.is_some()).then_some(part);
        let length = settings.risk_per_side() - present.unwrap_or(0.0) - rows.map_or(0.0, |_| part);
        Self { length, present, rows }
    }

    /// The risks of one of `rounds` that are judged apart.
    fn per_round(self, rounds: u32) -> Self {
        let part = |risk: f64| risk / f64::from(rounds);
        let rows = self.rows.map(|(risk, most)| (part(risk), most));
        Self { length: part(self.length), present: self.present.map(part), rows }
    }

    /// Adds the counts that are wanted to bounds on the length.
    pub(super) fn known(self, n: u64, length: Bounds, counts: &Counts) -> Known {
        // A chain is made of values that are present.
        let present = self.present.map(|risk| counts.present(risk).meet(Bounds::new(0, 0, n)));
        let length =
            present.map_or(length, |present| length.meet(Bounds::new(0, 0, present.upper)));
        let present = present.map(|present| present.meet(Bounds::new(length.lower, 0, n)));
        Known { length, present, rows: self.rows.map(|(risk, most)| counts.rows(most, risk)) }
    }
}

/// Bounds that all hold together.
#[derive(Clone, Copy, Debug)]
pub(super) struct Known {
    pub(super) length: Bounds,
    pub(super) present: Option<Bounds>,
    pub(super) rows: Option<Bounds>,
}

impl Known {
    /// The intersection with what was known before.
    pub(super) fn meet(self, earlier: Self) -> Self {
        let meet = |now: Option<Bounds>, before: Option<Bounds>| Some(now?.meet(before?));
        Self {
            length: self.length.meet(earlier.length),
            present: meet(self.present, earlier.present),
            rows: meet(self.rows, earlier.rows),
        }
    }
}

/// The result of one round.
pub(super) struct Step {
    pub(super) known: Known,
    /// How many times as much a read of the next round should be worth.
    pub(super) gain: f64,
    pub(super) may_go_on: bool,
}

pub(super) enum Sampler<'a, S: Source + ?Sized> {
    /// Each round is a whole run on fresh draws, with an equal share of the risk. So all of them
    /// hold together, whatever one round's plan owes to the last.
    Values(Box<ValueRounds<'a, S>>),
    Pages(Box<pages::Rounds<'a, S>>, u64, Risks),
}

pub(super) struct ValueRounds<'a, S: Source + ?Sized> {
    source: &'a S,
    settings: &'a Settings,
    risks: Risks,
    seeds: Xoshiro256PlusPlus,
    aim: Aim,
    reads: u64,
    latest: Option<Evidence<S::Value>>,
}

impl<'a, S: Source<Value: Value> + ?Sized> Sampler<'a, S> {
    /// `limit` is for all rounds together, if they are of pages like the `first`.
    pub(super) fn new(
        source: &'a S,
        settings: &'a Settings,
        first: Allowance<'a>,
        limit: Cost,
        most_rounds: u32,
    ) -> Self {
        let risks = Risks::new(settings, source);
        if let Allowance::Pages(first, layout) = first {
            let rounds = pages::Rounds::new(
                source,
                layout,
                settings,
                (first, limit),
                most_rounds,
                risks.length,
            );
            return Self::Pages(Box::new(rounds), source.len(), risks);
        }
        Self::Values(Box::new(ValueRounds {
            source,
            settings,
            risks: risks.per_round(most_rounds),
            seeds: Xoshiro256PlusPlus::seed_from_u64(settings.seed),
            aim: Aim::new(settings.lambda),
            reads: 0,
            latest: None,
        }))
    }

    /// Reads a round of this size.
    pub(super) fn advance(&mut self, size: Cost) -> Result<Step, Error> {
        match self {
            Self::Values(rounds) => rounds.advance(size.values),
            Self::Pages(rounds, n, risks) => {
                rounds.advance(size)?;
                let known = risks.known(*n, rounds.bounds(), rounds.counts());
                Ok(Step { known, gain: 1.0, may_go_on: !rounds.is_spent() })
            }
        }
    }

    /// The values read in all, and what a picture needs.
    ///
    /// # Panics
    /// If no round has been read.
    pub(super) fn finish(self) -> (u64, Evidence<S::Value>) {
        match self {
            Self::Values(rounds) => (rounds.reads, rounds.latest.expect("a round has been read")),
            Self::Pages(rounds, ..) => (rounds.reads(), rounds.into_evidence()),
        }
    }
}

impl<S: Source<Value: Value> + ?Sized> ValueRounds<'_, S> {
    fn advance(&mut self, budget: u64) -> Result<Step, Error> {
        let (source, n) = (self.source, self.source.len());
        // The last sample must not stay in memory beside the next.
        self.latest = None;
        let design = values::Design::draw(n, budget, &self.aim, self.seeds.next_u64());
        let sample = design.positions().gather(source)?;
        let rows_in = |span| self.risks.rows.and_then(|_| source.rows_in(span));
        let (outcome, lesson) =
            design.evaluate(&sample, self.settings.order, self.risks.length, rows_in);
        let next = Aim::after(self.settings.lambda, &lesson);
        let gain = next.gain_over(&self.aim);
        (self.aim, self.reads) = (next, self.reads + sample.plan().reads());
        self.latest = Some(Evidence { sample, trace: Some(outcome.trace) });
        Ok(Step {
            known: self.risks.known(n, outcome.bounds, &outcome.counts),
            gain,
            may_go_on: true,
        })
    }
}
