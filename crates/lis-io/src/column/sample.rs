//! A column as a source for samples: its layout, and the values and keys of chosen rows.

use super::{Column, extremes, gather, lock, survey};
use crate::keys::Keys;
use crate::{Chunk, Error, Result};
use ptree::{Layout, Source, SourceError};
use std::ops::Range;

/// A request to a store takes about as long as this many more bytes do.
const REQUEST_BYTES: u64 = 64 << 10;
/// A column of fewer rows is read whole in a moment, however it is laid out.
const LEAST_ADVISED_ROWS: u64 = 1 << 20;

impl Column {
    /// If the way the files are laid out prevents good samples: what is wrong, and how to write
    /// them better. It reads the files' indices, as [`Source::layout`] does.
    pub fn advice(&self) -> Option<String> {
        self.survey();
        let advised =
            || self.shards.iter().filter_map(|shard| Some((shard.advice()?, shard.rows())));
        let rows: u64 = advised().map(|(_, rows)| rows).sum();
        let matters = self.len() >= LEAST_ADVISED_ROWS && rows > self.len() / 2;
        advised().max_by_key(|&(_, rows)| rows).filter(|_| matters).map(|(advice, _)| advice)
    }

    /// The values in `spans`, which are sorted and disjoint, as one run of rows.
    ///
    /// # Errors
    /// A span is out of order or outside the column, or a file cannot be read or is malformed.
    pub fn values(&self, spans: &[Range<u64>]) -> Result<Chunk> {
        Ok(self.kind.interpret(self.stored(spans)?))
    }

    /// Fits the keys to the values in `spans`, so that fewer strings or wide numbers share a key.
    /// Keys read before mean nothing afterwards. Exact keys stay as they are, and nothing is read.
    ///
    /// Bounds from a sample hold only if the spans were drawn independently of it.
    ///
    /// # Errors
    /// Those of [`values`](Self::values).
    pub fn fit_keys(&mut self, spans: &[Range<u64>]) -> Result<()> {
        if !self.has_exact_keys() {
            self.survey();
            let before = self.meter.bytes();
            let mut examples = self.stored(spans)?.values;
            self.overhead += self.meter.bytes() - before;
            let same_family = examples.append(extremes(&self.shards));
            debug_assert!(same_family, "all shards are stored alike");
            self.keys = Keys::new(&self.kind, &examples);
            self.layout.take();
        }
        Ok(())
    }

    fn stored(&self, spans: &[Range<u64>]) -> Result<Chunk> {
        let mut whole = Chunk::default();
        let join = |chunk| {
            let same_family = whole.append(chunk);
            debug_assert!(same_family, "all shards are stored alike");
        };
        self.gather(spans, |chunk| chunk, join)?;
        Ok(whole)
    }

    /// Reads `spans` in batches. Each is converted on the thread that read it, and taken in order.
    fn gather<T: Send>(
        &self,
        spans: &[Range<u64>],
        convert: impl Fn(Chunk) -> T + Sync,
        take: impl FnMut(T),
    ) -> Result<()> {
        if let Some(span) = spans.iter().find(|span| span.end > self.len()) {
            let why = format!("rows {span:?} are outside the column's {}", self.len());
            return Err(Error::Unsupported(why));
        }
        if !spans.is_sorted_by(|a, b| a.end <= b.start) {
            return Err(Error::Unsupported("the spans to read overlap or are not sorted".into()));
        }
        lock(&self.fault).take().map_or(Ok(()), Err)?;
        let batches = gather::batches(&self.shards, &self.starts, spans);
        let convert = |chunk| self.kind.rank(chunk).map(&convert);
        let row_starts = gather::read(&batches, convert, take)?;
        *lock(&self.row_starts) = row_starts;
        Ok(())
    }

    /// Reads the indices, unless they have been, and returns the bytes that this took.
    fn survey(&self) -> u64 {
        *self.index_bytes.get_or_init(|| {
            survey::survey(&self.shards)
                .map_err(|error| *lock(&self.fault) = Some(error))
                .unwrap_or(0)
        })
    }

    fn lay_out(&self) -> Layout {
        let mut layout = Layout::new();
        layout.push_overhead(self.overhead + self.survey());
        self.shards.iter().for_each(|shard| shard.lay_out(&mut layout));
        if self.shards.iter().any(|shard| shard.file().origin.is_remote()) {
            layout.set_request_bytes(REQUEST_BYTES);
        }
        // Files claim the least and greatest of their categories by bytes, and not by rank.
        for (shard, start) in
            self.shards.iter().zip(&self.starts).filter(|_| self.kind.ranks.is_none())
        {
            for (rows, claim) in shard.claims() {
                if let [least, most] = self.keys.of(claim)[..] {
                    layout.push_claim(start + rows.start..start + rows.end, least..=most);
                }
            }
        }
        layout
    }
}

impl Source for Column {
    type Value = Option<u64>;

    fn len(&self) -> u64 {
        self.starts[self.shards.len()]
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<Option<u64>>) -> Result<(), SourceError> {
        let keyed = |chunk: Chunk| (self.keys.of(chunk.values), chunk.missing);
        Ok(self.gather(spans, keyed, |(keys, missing)| {
            let (start, mut keys) = (out.len(), keys.into_iter().map(Some));
            for row in missing {
                out.extend(keys.by_ref().take(start + row - out.len()));
                out.push(None);
            }
            out.extend(keys);
        })?)
    }

    fn layout(&self) -> Option<&Layout> {
        Some(self.layout.get_or_init(|| self.lay_out()))
    }

    fn bytes_read(&self) -> Option<u64> {
        Some(self.meter.bytes())
    }

    fn most_rows_per_position(&self) -> Option<u64> {
        self.shards.iter().filter_map(|shard| shard.most_rows_per_position()).max()
    }

    fn rows_in(&self, span: Range<u64>) -> Option<u64> {
        self.shards.first()?.most_rows_per_position()?;
        let starts = lock(&self.row_starts);
        let before = |position| starts.partition_point(|&start| start < position) as u64;
        Some(before(span.end).saturating_sub(before(span.start)))
    }
}
