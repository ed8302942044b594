//! A plan, for callers who run the three steps themselves.

use crate::error::Error;
use crate::method::Method;
use crate::parts::{self, PartValues, PlanPart};
use crate::recipe::Recipe;
use crate::settings::Settings;
use crate::value::Value;
use ptree::{Sample, Source};
use std::ops::Range;
use std::sync::OnceLock;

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
    /// Computed when a part first needs it.
    fingerprint: OnceLock<u64>,
}

impl Plan {
    pub(crate) fn new(settings: &Settings, n: u64, positions: ptree::Plan, recipe: Recipe) -> Self {
        let Settings { seed, method, .. } = *settings;
        Self { n, seed, method, positions, recipe, fingerprint: OnceLock::new() }
    }

    /// The number of positions to read.
    pub fn reads(&self) -> u64 {
        self.positions.reads()
    }

    /// The positions to read, as sorted and disjoint spans.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Range<u64>> {
        self.positions.spans()
    }

    /// Reads the positions from a source of the length that the plan was made for.
    ///
    /// # Errors
    /// If the source has another length, or cannot be read.
    pub fn gather<S: Source + ?Sized>(&self, source: &S) -> Result<Sample<S::Value>, Error> {
        if source.len() != self.n {
            return Err(Error::Mismatch);
        }
        Ok(self.positions.gather(source)?)
    }

    /// The sample of values that were fetched elsewhere, one per position and in order.
    ///
    /// Nothing can check that order. Values that arrive in pieces are safer as
    /// [`parts`](Self::parts).
    ///
    /// # Errors
    /// If there are not as many values as [`reads`](Self::reads).
    pub fn sample<V>(&self, values: Vec<V>) -> Result<Sample<V>, Error> {
        Ok(Sample::new(&self.positions, values)?)
    }

    /// The plan in `count` parts of about equal reads, whose ranges tile the sequence. There is at
    /// least one part, and no more than there are reads.
    ///
    /// ```
    /// let source = lis_core::from_fn(1 << 40, |position| position ^ 1);
    /// let estimator = lis_core::Estimator::new().budget(100_000);
    /// let plan = estimator.plan(1 << 40)?;
    ///
    /// // Each part can be gathered on another machine, and come back in any order.
    /// let parts = plan.parts(8).into_iter().rev();
    /// let gathered = parts.map(|part| part.gather(&source)).collect::<Result<Vec<_>, _>>()?;
    /// let found = estimator.evaluate(&plan, &plan.join(gathered)?)?;
    /// assert_eq!(found, estimator.estimate(&source)?);
    /// # Ok::<(), lis_core::Error>(())
    /// ```
    pub fn parts(&self, count: usize) -> Vec<PlanPart> {
        let count = (count as u64).min(self.reads()).max(1);
        let start = |part: u64| {
            let rank = u128::from(self.reads()) * u128::from(part) / u128::from(count);
            if part == 0 { 0 } else { self.positions.position(rank as u64).unwrap_or(self.n) }
        };
        (0..count).map(|part| self.part(start(part)..start(part + 1))).collect()
    }

    /// The part of the plan within a range of positions, such as the rows of one file. The range is
    /// cut to the sequence.
    pub fn part(&self, range: Range<u64>) -> PlanPart {
        let end = range.end.min(self.n);
        let range = range.start.min(end)..end;
        let positions = ptree::Plan::from_spans(self.positions.spans_in(range.clone()));
        PlanPart { fingerprint: self.fingerprint(), n: self.n, range, positions }
    }

    /// The sample from the values of parts, in any order. Parts may repeat or overlap, as they do
    /// when a task is retried, and one that reads nothing may be left out.
    ///
    /// # Errors
    /// [`Error::ForeignPart`] if a part is of another plan, [`Error::MissingPart`] if a position is
    /// in no part, and [`Error::ConflictingParts`] if two parts differ at one.
    pub fn join<V: Value>(
        &self,
        parts: impl IntoIterator<Item = PartValues<V>>,
    ) -> Result<Sample<V>, Error> {
        parts::join(&self.positions, self.fingerprint(), parts)
    }

    /// A hash of the length, the seed and every position. A plan that is made again from the same
    /// settings and layout has the same one, so it can join the parts of the first.
    pub fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            let edges = self.spans().flat_map(|span| [span.start, span.end]);
            parts::fingerprint([self.n, self.seed].into_iter().chain(edges))
        })
    }
}
