//! The two methods, and the one place that tells them apart.

use crate::budget::Allowance;
use crate::estimate::Bounds;
use crate::picture::Trace;
use crate::{Error, Estimator, Value, paper, tuned, whole};
use ptree::{Layout, Sample};
use std::fmt;

/// How the bounds are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The paper's structure without its constant losses: within a few percent on most inputs.
    #[default]
    Tuned,
    /// The paper's own algorithm, from [`paper`]. `lower` and `estimate` are its answer.
    ///
    /// Here [`lambda`](Estimator::lambda) is an additive error, 1/32 unless set, and
    /// `lower` may be 0 unless the LIS is several times λn. λ and the
    /// [`constants`](Estimator::constants) fix the reads; if a budget or the memory limit does not
    /// allow them, the plan is refused.
    Paper,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tuned => "tuned",
            Self::Paper => "paper",
        })
    }
}

/// What a method must remember of its plan in order to evaluate the sample.
#[derive(Debug)]
pub(crate) enum Recipe {
    Whole,
    Tuned(tuned::Design),
    Paper(paper::Design),
}

impl Recipe {
    pub(crate) fn draw(
        settings: &Estimator,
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
        settings: &Estimator,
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
