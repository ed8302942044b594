//! A plan, for callers who run the three steps themselves.

use crate::recipe::Recipe;
use crate::{Error, Method};
use ptree::{Sample, Source};
use std::ops::Range;

/// The positions that an estimate reads, fixed before any value is seen.
///
/// ```
/// let estimator = lis_core::Estimator::new().budget(100_000);
/// let plan = estimator.plan(1 << 40)?;
/// // Any system can fetch the values, in the order of the spans.
/// let values: Vec<u64> = plan.spans().flatten().map(|position| position * 3).collect();
/// let estimate = estimator.evaluate(&plan, &plan.sample(values)?)?;
/// assert!(estimate.ratio() < 1.05);
/// # Ok::<(), lis_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Plan {
    pub(crate) n: u64,
    pub(crate) seed: u64,
    pub(crate) method: Method,
    pub(crate) positions: ptree::Plan,
    pub(crate) recipe: Recipe,
}

impl Plan {
    /// The number of positions to read.
    pub fn reads(&self) -> u64 {
        self.positions.reads()
    }

    /// The positions to read, as sorted and disjoint spans.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Range<u64>> {
        self.positions.spans()
    }

    /// Reads the positions from a source of the length that the plan was made for.
    pub fn gather<S: Source + ?Sized>(&self, source: &S) -> Result<Sample<S::Value>, Error> {
        if source.len() != self.n {
            return Err(Error::Mismatch);
        }
        Ok(self.positions.gather(source)?)
    }

    /// The sample of values that were fetched elsewhere, one per position and in order.
    pub fn sample<V>(&self, values: Vec<V>) -> Result<Sample<V>, Error> {
        Ok(Sample::new(&self.positions, values)?)
    }
}
