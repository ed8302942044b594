//! Which kind of run the settings ask for, and the loop of rounds.

use super::goal::Goal;
use super::sampler::{Known, Risks, Sampler};
use super::schedule::Schedule;
use crate::bounds::Bounds;
use crate::budget::Allowance;
use crate::error::Error;
use crate::estimate::Estimate;
use crate::method::Method;
use crate::picture::Evidence;
use crate::settings::Settings;
use crate::tuned::{Aim, Design, pages};
use crate::value::Value;
use crate::whole;
use ptree::{Layout, Source};

/// One budget is spent in at most this many rounds. A fourth would have nothing new to choose.
const MOST_ROUNDS: u32 = 3;

/// An estimate, and what a picture of it needs.
type Found<V> = (Estimate, Evidence<V>);

/// Whether the source would be read whole with no sample first.
pub(crate) fn reads_whole_at_once(
    settings: &Settings,
    n: u64,
    layout: Option<&Layout>,
) -> Result<bool, Error> {
    let is_whole = matches!(Allowance::new(settings, n, layout)?, Allowance::Whole);
    Ok(is_whole && (Goal::of(settings).is_none() || Schedule::new(settings, n, layout)?.is_none()))
}

/// `None` if a plan that is fixed in advance does all that is asked.
pub(crate) fn estimate<S>(settings: &Settings, source: &S) -> Result<Option<Found<S::Value>>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let n = source.len();
    settings.check(n)?;
    if settings.method != Method::Tuned {
        return if settings.is_adaptive() {
            Err(Error::Adaptive("the paper's method"))
        } else {
            Ok(None)
        };
    }
    let layout = settings.layout(n, source.layout())?;
    let Some(goal) = Goal::of(settings) else {
        return in_one_budget(settings, source, layout.as_deref());
    };
    let schedule = Schedule::new(settings, n, layout.as_deref())?;
    schedule.map(|schedule| until(goal, schedule, settings, source)).transpose()
}

fn in_one_budget<S>(
    settings: &Settings,
    source: &S,
    layout: Option<&Layout>,
) -> Result<Option<Found<S::Value>>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let (n, risks) = (source.len(), Risks::new(settings, source));
    let rounds = settings.rounds.unwrap_or(1).min(MOST_ROUNDS);
    let allowance = Allowance::new(settings, n, layout)?;
    let (known, reads, evidence) = match allowance {
        Allowance::Whole => return Ok(None),
        Allowance::Pages(limit, layout) if rounds > 1 => {
            allowance.check_memory(n, settings.max_memory)?;
            let mut run =
                pages::Rounds::new(source, layout, settings, (limit, limit), rounds, risks.length);
            run.spend_all(rounds)?;
            (risks.known(n, run.bounds(), run.counts()), run.reads(), run.into_evidence())
        }
        _ if source.most_rows_per_position().is_some() => {
            allowance.check_memory(n, settings.max_memory)?;
            let design = Design::draw(n, allowance, &Aim::new(settings.lambda), settings.seed);
            let sample = design.positions().gather(source)?;
            let outcome = design.evaluate_rows(source, &sample, settings.order, risks.length);
            let known = risks.known(n, outcome.bounds, &outcome.counts);
            (known, sample.plan().reads(), Evidence { sample, trace: Some(outcome.trace) })
        }
        _ => return Ok(None),
    };
    Ok(Some((report(settings, n, known, reads, &evidence), evidence)))
}

/// Reads growing rounds until their bounds meet the goal, and turns exact if that is cheaper.
fn until<S>(
    goal: Goal,
    mut schedule: Schedule<'_>,
    settings: &Settings,
    source: &S,
) -> Result<Found<S::Value>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let n = source.len();
    let mut sampler =
        Sampler::new(source, settings, schedule.round(), schedule.limit(), schedule.most_rounds());
    let mut earlier: Option<Known> = None;
    let (known, is_met) = loop {
        let step = sampler.advance(schedule.cost())?;
        let known = earlier.map_or(step.known, |earlier| step.known.meet(earlier));
        match goal.shortfall(known.length, known.present) {
            Some(shortfall)
                if step.may_go_on && schedule.advance(shortfall, step.gain, known.length.upper) =>
            {
                earlier = Some(known)
            }
            shortfall => break (known, shortfall.is_none()),
        }
    };
    let (reads, evidence) = sampler.finish();
    if is_met || !settings.turns_exact || !schedule.may_read_whole(known.length.upper) {
        return Ok((report(settings, n, known, reads, &evidence), evidence));
    }
    let pass = whole::pass(source, settings)?;
    let known = Known {
        length: Bounds::exact(pass.length),
        present: Some(Bounds::exact(pass.present)),
        ..known
    };
    Ok((Estimate { exact: true, ..report(settings, n, known, reads + n, &evidence) }, evidence))
}

fn report<V: Value>(
    settings: &Settings,
    n: u64,
    known: Known,
    reads: u64,
    evidence: &Evidence<V>,
) -> Estimate {
    let estimate = Estimate::new(settings, n, known.length, reads, evidence.sample.values());
    Estimate { present: known.present, rows: known.rows, ..estimate }
}
