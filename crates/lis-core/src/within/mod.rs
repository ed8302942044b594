//! Adaptive rounds, until the bounds are within a ratio.
//!
//! Each round is a whole run of the tuned method on fresh draws, with an equal share of the risk.
//! So all of them hold together, whatever one round's plan owes to the last, and the answer is
//! the intersection of their bounds.

mod schedule;

use crate::estimate::Bounds;
use crate::picture::Evidence;
use crate::tuned::{Aim, Design};
use crate::{Error, Estimate, Estimator, Method, Value, whole};
use ptree::Source;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use schedule::Schedule;

pub(crate) fn run<S>(
    settings: &Estimator,
    ratio: f64,
    source: &S,
) -> Result<(Estimate, Evidence<S::Value>), Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let n = source.len();
    settings.check(n)?;
    if settings.method != Method::Tuned {
        return Err(Error::Adaptive("the paper's method"));
    }
    let layout = settings.layout(n, source.layout())?;
    let Some(mut schedule) = Schedule::new(settings, n, layout.as_deref())? else {
        return Estimator { within: None, ..settings.clone() }.run(source);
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
        let mut estimate = settings.report(n, bounds, reads, sample.values());
        if estimate.ratio() > ratio {
            let next = Aim::after(settings.lambda, &outcome);
            if schedule.advance(estimate.ratio(), ratio, next.gain_over(&aim), upper) {
                aim = next;
                continue;
            }
            if settings.turns_exact && schedule.may_read_whole(upper) {
                let bounds = Bounds::exact(whole::length(source, settings.order)?);
                let report = settings.report(n, bounds, reads + n, sample.values());
                estimate = Estimate { exact: true, ..report };
            }
        }
        return Ok((estimate, Evidence { sample, trace: Some(outcome.trace) }));
    }
}
