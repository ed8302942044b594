//! The one place that tells the methods apart, for a plan that is fixed in advance.

use crate::bounds::Bounds;
use crate::budget::Allowance;
use crate::error::Error;
use crate::method::Method;
use crate::picture::Trace;
use crate::settings::Settings;
use crate::value::Value;
use crate::{paper, tuned, whole};
use ptree::{Layout, Sample};

/// What a method must remember of its plan in order to evaluate the sample.
#[derive(Debug)]
pub(crate) enum Recipe {
    Whole,
    Tuned(tuned::Design),
    Paper(paper::Design),
}

impl Recipe {
    pub(crate) fn draw(
        settings: &Settings,
        n: u64,
        layout: Option<&Layout>,
    ) -> Result<(Self, ptree::Plan), Error> {
        let allowance = match settings.method {
            Method::Tuned => Allowance::new(settings, n, layout)?,
            Method::Paper => match paper::Design::within_limits(settings, n, layout)? {
                Some((design, positions)) => return Ok((Self::Paper(design), positions)),
                None => Allowance::Whole,
            },
        };
        allowance.check_memory(n, settings.max_memory)?;
        if let Allowance::Whole = allowance {
            return Ok((Self::Whole, ptree::Plan::from_spans(std::iter::once(0..n))));
        }
        let design =
            tuned::Design::draw(n, allowance, &tuned::Aim::new(settings.lambda), settings.seed);
        let positions = design.positions();
        Ok((Self::Tuned(design), positions))
    }

    pub(crate) fn evaluate<V: Value>(
        &self,
        settings: &Settings,
        sample: &Sample<V>,
    ) -> Result<(Bounds, Option<Trace>), Error> {
        let order = settings.order;
        Ok(match self {
            Self::Whole => (Bounds::exact(whole::length(sample.values(), order)?), None),
            Self::Tuned(design) => {
                let outcome = design.evaluate(sample, order, settings.risk_per_side());
                (outcome.bounds, Some(outcome.trace))
            }
            Self::Paper(design) => (design.bounds(sample, order, settings.risk_per_side())?, None),
        })
    }

    pub(crate) fn is_exact(&self) -> bool {
        matches!(self, Self::Whole)
    }
}
