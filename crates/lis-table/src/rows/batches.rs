//! A stream as batches of rows that have one value each, and perhaps a group.

use super::cells::{Cells, write_group};
use super::collation::Collation;
use super::keying::Keying;
use super::sort_key::write_sort_key;
use super::zip::Zip;
use crate::error::{Error, Result};
use crate::report::Label;
use lis_io::{Chunk, Stream, Strings, Values};
use std::sync::mpsc;

/// The batches that the reading thread may be ahead. Text is parsed in bursts of 32, and the next
/// burst can overlap the measuring only if a whole one fits. Little memory makes the bursts shorter.
const BATCHES_AHEAD: (u64, u64) = (4, 64);

/// One batch may wait for each this many bytes of the memory limit: some dozens of times its size.
const MEMORY_PER_BATCH: u64 = 32 << 20;

/// With more columns a batch has so few rows that handing it to another thread takes longer than
/// measuring it.
const MOST_COLUMNS_AHEAD: usize = 1000;

/// Consecutive rows of one measured column.
pub(crate) struct Batch {
    pub(crate) column: usize,
    pub(crate) chunk: Chunk,
    /// The name of each row's group, if there are groups.
    pub(crate) groups: Option<Strings>,
}

pub(crate) struct Rows {
    stream: Box<dyn Stream>,
    keying: Keying,
    collation: Collation,
    /// Set if several columns make one row.
    zip: Option<Zip>,
    /// For each of several keys, no values of the type that it has had so far.
    key_types: Vec<Option<Values>>,
}

impl Rows {
    pub(crate) fn new(stream: Box<dyn Stream>, keying: Keying, collation: Collation) -> Self {
        let zip = keying.joins_columns().then(|| Zip::new(stream.columns().len()));
        Self { key_types: vec![None; keying.descending.len()], stream, keying, collation, zip }
    }

    /// How many columns are measured. Several keys are one.
    pub(crate) fn columns(&self) -> usize {
        if self.zip.is_some() { 1 } else { self.stream.columns().len() }
    }

    /// The names of the columns that make a group, if there are groups.
    pub(crate) fn group_columns(&self) -> Option<&[String]> {
        let names = self.stream.columns();
        Some(&names[names.len() - self.keying.group_columns..]).filter(|names| !names.is_empty())
    }

    /// Whether the values only stand in for those of the input, and mean nothing to a reader.
    pub(crate) fn has_stand_ins(&self) -> bool {
        self.keying.descending.len() > 1 || !self.collation.is_bytewise()
    }

    /// Final once the stream has ended.
    pub(crate) fn label(&self, column: usize) -> Label {
        let read_as = |column| self.collation.describe(&self.stream.describe(column));
        let names = self.stream.columns();
        if self.keying.descending.len() < 2 {
            return Label { column: Some(names[column].clone()), read_as: read_as(column) };
        }
        let directed = |(name, &falls): (&String, &bool)| {
            format!("{name}{}", if falls { ":desc" } else { "" })
        };
        let keys: Vec<String> = names.iter().zip(&self.keying.descending).map(directed).collect();
        let types: Vec<String> = (0..keys.len()).map(read_as).collect();
        Label { column: Some(keys.join(",")), read_as: types.join(", then ") }
    }

    /// Why one of several columns ended early, if it did.
    pub(crate) fn failure(&self, column: usize) -> Option<String> {
        self.stream.failure(column).map(ToString::to_string)
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        self.stream.notes()
    }

    /// Hands every batch to `take`, on a second thread where one is allowed, so that parsing and
    /// measuring overlap. Reading stays on this thread, whose rayon pool the parsers use.
    pub(crate) fn for_each(
        &mut self,
        max_memory: u64,
        mut take: impl FnMut(Batch) -> Result<()> + Send,
    ) -> Result<()> {
        let is_alone = rayon::current_num_threads() == 1 || self.columns() > MOST_COLUMNS_AHEAD;
        let mut batches = std::iter::from_fn(|| self.next().transpose());
        if is_alone {
            return batches.try_for_each(|batch| take(batch?));
        }
        std::thread::scope(|scope| {
            let ahead = (max_memory / MEMORY_PER_BATCH).clamp(BATCHES_AHEAD.0, BATCHES_AHEAD.1);
            let (sender, receiver) = mpsc::sync_channel::<Result<Batch>>(ahead as usize);
            let measure = move || receiver.into_iter().try_for_each(|batch| take(batch?));
            let measuring = std::thread::Builder::new().spawn_scoped(scope, measure)?;
            for next in batches {
                let is_last = next.is_err();
                if sender.send(next).is_err() || is_last {
                    break;
                }
            }
            drop(sender);
            measuring.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn next(&mut self) -> Result<Option<Batch>> {
        let collation = self.collation;
        let collated = |mut chunk: Chunk| {
            chunk.values = collation.apply(chunk.values);
            chunk
        };
        let Some(zip) = &mut self.zip else {
            let batch = |(column, chunk)| Batch { column, chunk: collated(chunk), groups: None };
            return Ok(self.stream.next_chunk()?.map(batch));
        };
        let Some(mut keys) = zip.next(&mut *self.stream)? else { return Ok(None) };
        let groups = keys.split_off(self.keying.descending.len());
        let groups = (!groups.is_empty()).then(|| self.group_names(&groups));
        let mut keys: Vec<Chunk> = keys.into_iter().map(collated).collect();
        let chunk = if keys.len() == 1 { keys.remove(0) } else { self.joined(&keys)? };
        Ok(Some(Batch { column: 0, chunk, groups }))
    }

    fn group_names(&self, chunks: &[Chunk]) -> Strings {
        let cells = |(chunk, column)| Cells::new(chunk, &self.stream.describe(column));
        let mut columns: Vec<Cells> =
            chunks.iter().zip(self.keying.descending.len()..).map(cells).collect();
        let (mut names, mut name) = (Strings::default(), Vec::new());
        for _ in 0..chunks[0].rows() {
            name.clear();
            write_group(&mut columns, &mut name);
            names.push(&name);
        }
        names
    }

    /// Several keys as one string per row. A row that lacks any of them has no value.
    fn joined(&mut self, keys: &[Chunk]) -> Result<Chunk> {
        for (known, key) in self.key_types.iter_mut().zip(keys).filter(|k| !k.1.values.is_empty()) {
            let known = known.get_or_insert_with(|| key.values.pick(0..0));
            if known.family() != key.values.family() {
                return Err(Error::mixed(known, &key.values));
            }
        }
        let mut columns: Vec<Cells> = keys.iter().map(|key| Cells::new(key, "")).collect();
        let (mut joined, mut missing, mut bytes) = (Strings::default(), Vec::new(), Vec::new());
        for row in 0..keys[0].rows() {
            bytes.clear();
            let mut is_whole = true;
            for ((cells, key), &falls) in columns.iter_mut().zip(keys).zip(&self.keying.descending)
            {
                let start = bytes.len();
                match cells.next_index() {
                    Some(index) => write_sort_key(&key.values, index, &mut bytes),
                    None => is_whole = false,
                }
                if falls {
                    bytes[start..].iter_mut().for_each(|byte| *byte = !*byte);
                }
            }
            if is_whole { joined.push(&bytes) } else { missing.push(row) }
        }
        Ok(Chunk::new(Values::Strings(joined), missing))
    }
}
