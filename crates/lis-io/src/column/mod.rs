//! One column of binary files, readable at any position.

mod gather;
mod prefetch;
mod sample;
mod survey;

pub(crate) use prefetch::Prefetched;

use crate::keys::Keys;
use crate::kind::{Kind, Storage};
use crate::table::Shard;
use crate::{Error, Meter, Result, Values};
use ptree::Layout;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

/// No plan addresses more rows than this.
const MOST_ROWS: u64 = 1 << 62;

/// A column of `.npy`, raw, Parquet or Arrow files, as a [`Source`](ptree::Source) of 64-bit keys.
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

    /// Whether the keys are those of floats, so that equal steps between keys are not equal steps
    /// between values.
    pub fn holds_floats(&self) -> bool {
        self.kind.storage == Storage::Floats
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
