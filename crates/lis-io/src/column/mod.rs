//! One column of binary files, readable at any position.

mod gather;
mod prefetch;
mod survey;

pub(crate) use prefetch::Prefetched;

use crate::keys::Keys;
use crate::kind::{Kind, Storage};
use crate::table::Shard;
use crate::{Chunk, Error, Meter, Result, Values};
use ptree::{Layout, Source, SourceError};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

/// A request to a store takes about as long as this many more bytes do.
const REQUEST_BYTES: u64 = 64 << 10;
/// A column of fewer rows is read whole in a moment, however it is laid out.
const LEAST_ADVISED_ROWS: u64 = 1 << 20;
/// No plan addresses more rows than this.
const MOST_ROWS: u64 = 1 << 62;

/// A column of `.npy`, raw, Parquet or Arrow files, as a [`Source`] of 64-bit keys.
///
/// A greater value never has a smaller key, and a missing value has none. A sample's reads are
/// sorted, merged and announced to the kernel, with read-ahead off, and run on rayon's pool.
pub struct Column {
    name: String,
    pub(crate) kind: Kind,
    pub(crate) shards: Vec<Arc<dyn Shard>>,
    /// The first row of each shard, then the number of rows.
    pub(crate) starts: Vec<u64>,
    pub(crate) keys: Keys,
    /// Made when it is first asked for, since a pass needs none and must not depend on an index.
    layout: OnceLock<Layout>,
    /// The bytes of the indices, once they have been read, and those read for other purposes than a
    /// sample: headers, and the examples that keys were fitted to.
    index_bytes: OnceLock<u64>,
    overhead: u64,
    /// What went wrong in reading the indices. A layout cannot fail, so the next read does.
    fault: Mutex<Option<Error>>,
    notes: Vec<String>,
    /// Where positions are not rows: those of the latest read at which a row starts.
    row_starts: Mutex<Vec<u64>>,
    /// It lasts as long as any scanner does.
    prefetched: Mutex<Weak<Mutex<Prefetched>>>,
    meter: Meter,
}

impl Column {
    /// The `shards` end to end. They all store values of this `kind`.
    pub(crate) fn new(
        name: String,
        kind: Kind,
        mut shards: Vec<Arc<dyn Shard>>,
        meter: &Meter,
    ) -> Result<Self> {
        shards.retain(|shard| shard.rows() > 0);
        let mut starts = vec![0];
        for (index, shard) in shards.iter().enumerate() {
            starts.push(shard.rows().saturating_add(starts[index]));
            if starts[index + 1] > MOST_ROWS {
                let error = Error::Unsupported("the input claims more than 2^62 rows".into());
                return Err(shard.file().origin.blame(error));
            }
        }
        Ok(Self {
            keys: Keys::new(&kind, &extremes(&shards)),
            name,
            kind,
            shards,
            starts,
            layout: OnceLock::new(),
            index_bytes: OnceLock::new(),
            overhead: meter.bytes(),
            fault: Mutex::default(),
            notes: Vec::new(),
            row_starts: Mutex::default(),
            prefetched: Mutex::default(),
            meter: meter.clone(),
        })
    }

    /// Says that opening it took `bytes`, and not all that the meter had counted by then.
    pub(crate) fn with_overhead(self, bytes: u64) -> Self {
        Self { overhead: bytes, ..self }
    }

    /// Adds to what [`notes`](Self::notes) returns.
    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = String>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// Guesses and doubts about how the column is read, which the user should hear of.
    pub fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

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

    /// Whether the keys are those of floats, so that equal steps between keys are not equal steps
    /// between values.
    pub fn holds_floats(&self) -> bool {
        self.kind.storage == Storage::Floats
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

    /// The column's name, or its index if it has none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The type of its values, such as `64-bit integers`.
    pub fn describe(&self) -> &str {
        &self.kind.description
    }

    /// Whether different values always have different keys. Strings and values of more than 64 bits
    /// may share one, so a strict subsequence of their keys is one of the values, and a non-strict
    /// subsequence of the values is one of the keys, but not the reverse.
    pub fn has_exact_keys(&self) -> bool {
        matches!(self.keys, Keys::Exact)
    }

    /// The values that `keys` of this column stand for, for display. Where keys are not exact, a
    /// string lacks its last bytes and a wide number its lowest bits. Any that is not a key of this
    /// column gives an arbitrary value, or none.
    pub fn values_of(&self, keys: &[u64]) -> Values {
        let stored = self.keys.undo(self.kind.storage, keys.iter().copied());
        self.kind.interpret(stored.into()).values
    }

    /// The rows around `row` that a [`Scanner`](crate::Scanner) does best to read at once. These
    /// pieces tile the column.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn piece(&self, row: u64) -> Range<u64> {
        self.tile(row, |shard| shard.piece_rows())
    }

    /// The rows around `row`, if its shard is cut into runs of `size`.
    pub(crate) fn tile(&self, row: u64, size: impl Fn(&dyn Shard) -> u64) -> Range<u64> {
        let index = self.shard_at(row);
        let size = size(&*self.shards[index]);
        let start = row - (row - self.starts[index]) % size;
        start..self.starts[index + 1].min(start + size)
    }

    /// What the scanners that are alive share.
    pub(crate) fn prefetched(&self) -> Arc<Mutex<Prefetched>> {
        let mut shared = lock(&self.prefetched);
        let prefetched = shared.upgrade().unwrap_or_default();
        *shared = Arc::downgrade(&prefetched);
        prefetched
    }

    pub(crate) fn shard_at(&self, row: u64) -> usize {
        self.starts.partition_point(|&start| start <= row) - 1
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The least and greatest stored values that the shards claim to hold.
fn extremes(shards: &[Arc<dyn Shard>]) -> Values {
    let mut extremes = Values::default();
    for shard in shards {
        let same_family = extremes.append(shard.extremes());
        debug_assert!(same_family, "all shards are stored alike");
    }
    extremes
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
