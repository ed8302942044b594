//! One part of a plan, and its values.

use crate::error::Error;
use ptree::{Plan, Sample, Source};
use std::ops::Range;

/// The positions that a [`Plan`](crate::Plan) reads within one range of the sequence.
///
/// With the feature `serde` it can be sent to the machine that holds that range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanPart {
    pub(crate) fingerprint: u64,
    /// The length of the whole sequence.
    pub(crate) n: u64,
    pub(crate) range: Range<u64>,
    pub(crate) positions: Plan,
}

/// The values of one [`PlanPart`], for [`Plan::join`](crate::Plan::join).
///
/// With the feature `serde` they can be sent back. Every bit of a float is kept, in any format.
#[derive(Clone, Debug, PartialEq)]
pub struct PartValues<V> {
    pub(super) fingerprint: u64,
    pub(super) range: Range<u64>,
    pub(super) values: Vec<V>,
}

impl PlanPart {
    /// The range of the sequence that the part covers.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }

    /// The number of positions to read.
    pub fn reads(&self) -> u64 {
        self.positions.reads()
    }

    /// The positions to read, as sorted and disjoint spans of the whole sequence.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = Range<u64>> {
        self.positions.spans()
    }

    /// Reads the part from a source that holds the whole sequence.
    ///
    /// # Errors
    /// If the source has another length than the plan was made for, or cannot be read.
    pub fn gather<S>(&self, source: &S) -> Result<PartValues<S::Value>, Error>
    where
        S: Source + ?Sized,
    {
        self.gather_from(0..self.n, source)
    }

    /// Reads the part from a shard: a source that holds just the part's [`range`](Self::range),
    /// numbered from 0.
    ///
    /// # Errors
    /// If the shard has another length than the range, or cannot be read.
    pub fn gather_shard<S>(&self, shard: &S) -> Result<PartValues<S::Value>, Error>
    where
        S: Source + ?Sized,
    {
        self.gather_from(self.range(), shard)
    }

    /// Labels values that were fetched by other means, one per position and in order.
    ///
    /// # Errors
    /// If there are not as many values as [`reads`](Self::reads).
    pub fn values<V>(&self, values: Vec<V>) -> Result<PartValues<V>, Error> {
        let values = Sample::new(&self.positions, values)?.into_values();
        Ok(PartValues { fingerprint: self.fingerprint, range: self.range(), values })
    }

    /// `source` holds the positions `held`.
    fn gather_from<S>(&self, held: Range<u64>, source: &S) -> Result<PartValues<S::Value>, Error>
    where
        S: Source + ?Sized,
    {
        if source.len() != held.end - held.start {
            return Err(Error::Mismatch);
        }
        let spans = self.spans().map(|span| span.start - held.start..span.end - held.start);
        self.values(Plan::from_spans(spans).gather(source)?.into_values())
    }
}

impl<V> PartValues<V> {
    /// The range of the sequence that the part covers.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }
}
