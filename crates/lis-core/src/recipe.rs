//! How each method draws a plan and evaluates its sample.

use crate::bounds::Bounds;
use crate::budget::{self, Allowance};
use crate::error::Error;
use crate::estimate::Estimate;
use crate::method::Method;
use crate::paper::{Fetch, Request};
use crate::picture::Trace;
use crate::settings::Settings;
use crate::value::Value;
use crate::{paper, tuned, whole};
use ptree::{Plan, Sample};

/// What a method must remember of its plan in order to evaluate the sample.
#[derive(Debug)]
pub(crate) enum Recipe {
    Whole,
    Tuned(Box<tuned::Design>),
    Paper(Box<paper::Design>),
}

impl Recipe {
    /// The recipe and its positions. `has_source` allows one whose evaluation reads more.
    pub(crate) fn draw(request: &Request<'_>, has_source: bool) -> Result<(Self, Plan), Error> {
        let Request { settings, n, layout, .. } = *request;
        let allowance = match settings.method {
            Method::Tuned => Allowance::new(settings, n, layout)?,
            Method::Paper if request.reads_everything()? => Allowance::Whole,
            Method::Paper => {
                let check = |positions: &Plan| {
                    check_bytes(request, positions).and(check_requests(request, positions))
                };
                let (design, positions) = request.design(has_source, check)?;
                return Ok((Self::Paper(Box::new(design)), positions));
            }
        };
        allowance.check_memory(n, settings.max_memory)?;
        if let Allowance::Whole = allowance {
            return Ok((Self::Whole, Plan::from_spans(std::iter::once(0..n))));
        }
        let design =
            tuned::Design::draw(n, allowance, &tuned::Aim::new(settings.lambda), settings.seed);
        let positions = design.positions();
        check_bytes(request, &positions)?;
        Ok((Self::Tuned(Box::new(design)), positions))
    }

    /// The estimate for `n` values, and the chain behind it if the method tells.
    pub(crate) fn evaluate<V: Value>(
        &self,
        settings: &Settings,
        n: u64,
        sample: &Sample<V>,
        fetch: Option<Fetch<'_, V>>,
    ) -> Result<(Estimate, Option<Trace>), Error> {
        let reads = sample.plan().reads();
        let estimate = |bounds, reads| Estimate::new(settings, n, bounds, reads, sample.values());
        Ok(match self {
            Self::Whole => {
                // The memory for these tails was counted with the plan.
                let unlimited = Settings { max_memory: u64::MAX, ..settings.clone() };
                let pass = whole::pass(sample.values(), &unlimited)?;
                let present = Some(Bounds::exact(pass.present));
                let found = estimate(Bounds::exact(pass.length), reads);
                (Estimate { exact: true, present, ..found }, None)
            }
            Self::Tuned(design) => {
                let outcome = design.evaluate(sample, settings.order, settings.risk_per_side());
                (estimate(outcome.bounds, reads), Some(outcome.trace))
            }
            Self::Paper(design) => {
                let (bounds, counters) = design.bounds(sample, fetch, settings)?;
                let found = estimate(bounds, counters.reads);
                (Estimate { counters: Some(counters), ..found }, None)
            }
        })
    }
}

fn check_bytes(request: &Request<'_>, positions: &Plan) -> Result<(), Error> {
    let Some((budget, layout)) = request.settings.io_budget.zip(request.layout) else {
        return Ok(());
    };
    let needed = budget::bytes(layout, positions);
    if needed > budget { Err(Error::IoBudget { budget, needed }) } else { Ok(()) }
}

fn check_requests(request: &Request<'_>, positions: &Plan) -> Result<(), Error> {
    let Some(budget) = request.settings.request_budget else { return Ok(()) };
    let needed = budget::requests(request.layout, positions);
    if needed > budget { Err(Error::RequestBudget { budget, needed }) } else { Ok(()) }
}
