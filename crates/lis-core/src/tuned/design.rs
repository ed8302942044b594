//! A plan of either kind that is fixed before any value is read.

use super::outcome::Outcome;
use super::values::Aim;
use super::{pages, values};
use crate::budget::Allowance;
use crate::value::Value;
use lis_exact::Order;
use ptree::{Sample, Source};
use std::ops::Range;

#[derive(Debug)]
pub(crate) enum Design {
    Values(values::Design),
    Pages(Box<pages::Design>),
}

impl Design {
    pub(crate) fn draw(n: u64, allowance: Allowance<'_>, aim: &Aim, seed: u64) -> Self {
        match allowance {
            Allowance::Pages(limit, layout) => {
                Self::Pages(Box::new(pages::Design::draw(layout, limit, aim.lambda, seed)))
            }
            _ => Self::Values(values::Design::draw(n, allowance.most_reads(n), aim, seed)),
        }
    }

    pub(crate) fn positions(&self) -> ptree::Plan {
        match self {
            Self::Values(design) => design.positions(),
            Self::Pages(design) => design.positions(),
        }
    }

    /// Each bound fails with probability at most `risk`.
    pub(crate) fn evaluate<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
    ) -> Outcome {
        self.evaluate_with(sample, order, risk, |_| None)
    }

    /// The same for a sample just read from `source`, whose rows are counted too.
    pub(crate) fn evaluate_rows<S>(
        &self,
        source: &S,
        sample: &Sample<S::Value>,
        order: Order,
        risk: f64,
    ) -> Outcome
    where
        S: Source<Value: Value> + ?Sized,
    {
        self.evaluate_with(sample, order, risk, |span| source.rows_in(span))
    }

    fn evaluate_with<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
        rows_in: impl Fn(Range<u64>) -> Option<u64> + Sync,
    ) -> Outcome {
        match self {
            Self::Values(design) => design.evaluate(sample, order, risk, rows_in).0,
            Self::Pages(design) => design.evaluate(sample, order, risk, rows_in),
        }
    }
}
