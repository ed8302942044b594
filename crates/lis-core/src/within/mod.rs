//! Adaptive rounds, until the bounds are within a ratio.
//!
//! Each round is a whole run of the tuned method on fresh draws, with an equal share of the risk.
//! So all of them hold together, whatever one round's plan owes to the last, and the answer is
//! the intersection of their bounds.

mod schedule;

use crate::bounds::Bounds;
use crate::error::Error;
use crate::estimate::Estimate;
use crate::method::Method;
use crate::picture::Evidence;
use crate::settings::Settings;
use crate::tuned::{Aim, Design};
use crate::value::Value;
use crate::whole;
use ptree::{Layout, Source};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use schedule::Schedule;

/// Whether the source would be read whole with no sample first.
#[allow(dead_code)]
pub(crate) fn reads_whole_at_once(
    settings: &Settings,
    n: u64,
    layout: Option<&Layout>,
) -> Result<bool, Error> {
    if settings.is_adaptive() {
        return Ok(Schedule::new(settings, n, layout)?.is_none());
    }
    Ok(matches!(
        crate::budget::Allowance::new(settings, n, layout)?,
        crate::budget::Allowance::Whole
    ))
}

/// An estimate, and what a picture of it needs.
type Found<V> = (Estimate, Evidence<V>);

#[allow(dead_code)]
pub(crate) fn run<S>(
    settings: &Settings,
    _: f64,
    source: &S,
) -> Result<Option<Found<S::Value>>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    estimate(settings, source)
}

/// `None` if a plan that is fixed in advance does all that is asked.
pub(crate) fn estimate<S>(settings: &Settings, source: &S) -> Result<Option<Found<S::Value>>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let Some(ratio) = settings.within.or(settings.decide.map(|_| 1.0)) else { return Ok(None) };
    let n = source.len();
    settings.check(n)?;
    if settings.method != Method::Tuned {
        return Err(Error::Adaptive("the paper's method"));
    }
    let layout = settings.layout(n, source.layout())?;
    let Some(mut schedule) = Schedule::new(settings, n, layout.as_deref())? else {
        return Ok(None);
    };
    let risk = settings.risk_per_side() / f64::from(schedule.most_rounds());
    let mut seeds = Xoshiro256PlusPlus::seed_from_u64(settings.seed);
    let mut aim = Aim::new(settings.lambda);
    let (mut lower, mut upper, mut reads) = (0, n, 0);
    loop {
        let design = Design::draw(n, schedule.round(), &aim, seeds.next_u64());
        let sample = design.positions().gather(source)?;
        let outcome = design.evaluate(&sample, settings.order, risk);
        lower = lower.max(outcome.bounds.lower);
        upper = upper.min(outcome.bounds.upper);
        reads += sample.plan().reads();
        let bounds = Bounds::new(lower, outcome.bounds.estimate, upper);
        let mut estimate = Estimate::new(settings, n, bounds, reads, sample.values());
        if estimate.ratio() > ratio {
            let next = Aim::after(settings.lambda, &outcome);
            if schedule.advance(estimate.ratio(), ratio, next.gain_over(&aim), upper) {
                aim = next;
                continue;
            }
            if settings.turns_exact && schedule.may_read_whole(upper) {
                let bounds = Bounds::exact(whole::pass(source, settings)?.length);
                let report = Estimate::new(settings, n, bounds, reads + n, sample.values());
                estimate = Estimate { exact: true, ..report };
            }
        }
        return Ok(Some((estimate, Evidence { sample, trace: Some(outcome.trace) })));
    }
}
