//! The values at a plan's positions.

use crate::error::GatherError;
use crate::plan::Plan;
use std::ops::Range;

/// A plan with its values. A query costs a logarithm in the number of spans, plus its output.
#[derive(Clone, Debug)]
pub struct Sample<V> {
    plan: Plan,
    values: Vec<V>,
}

impl<V> Sample<V> {
    /// Pairs a plan with values that were fetched elsewhere, one per position and in order.
    ///
    /// # Errors
    /// If there are not as many values as positions.
    pub fn new(plan: &Plan, values: Vec<V>) -> Result<Self, GatherError> {
        let (expected, found) = (plan.reads(), values.len() as u64);
        if expected != found {
            return Err(GatherError::WrongCount { expected, found });
        }
        Ok(Self { plan: plan.clone(), values })
    }

    /// The positions that were read.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Every value, in order of position.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// Every value, in order of position, without the plan.
    pub fn into_values(self) -> Vec<V> {
        self.values
    }

    /// The value at `position`, if it was read.
    pub fn get(&self, position: u64) -> Option<&V> {
        let (rank, read) = self.plan.rank(position);
        read.then(|| &self.values[rank as usize])
    }

    /// The values that were read within `span`, in order of position.
    pub fn values_in(&self, span: Range<u64>) -> &[V] {
        let ranks = self.ranks(span);
        &self.values[ranks.start as usize..ranks.end as usize]
    }

    /// The positions that were read within `span`, each with its value.
    pub fn range(&self, span: Range<u64>) -> impl Iterator<Item = (u64, &V)> {
        let ranks = self.ranks(span);
        let values = &self.values[ranks.start as usize..ranks.end as usize];
        self.plan.spans_of(ranks).flatten().zip(values)
    }

    fn ranks(&self, span: Range<u64>) -> Range<u64> {
        let start = self.plan.rank(span.start).0;
        start..self.plan.rank(span.end).0.max(start)
    }
}
