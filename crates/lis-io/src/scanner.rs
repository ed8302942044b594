//! A pass over a column, forwards or backwards.

use crate::ahead::AT_ONCE;
use crate::column::Prefetched;
use crate::disk::{Access, Handle};
use crate::table::{Cursor, Shard};
use crate::{Chunk, Column, Result};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

/// How many pieces of a local file a backward pass announces before it needs them.
const PIECES_AHEAD: u64 = 16;

/// Reads the [pieces](Column::piece) of a column, with one file open at a time.
pub struct Scanner<'a> {
    column: &'a Column,
    /// A cursor, and the rows that it is for.
    open: Option<(Range<u64>, Box<dyn Cursor>)>,
    /// The row after the last one read.
    position: Option<u64>,
    /// Going backwards through local files: the first row announced so far.
    announced: Option<u64>,
    prefetched: Arc<Mutex<Prefetched>>,
}

impl Column {
    /// A reader for a pass over the [pieces](Self::piece), forwards or backwards.
    pub fn scanner(&self) -> Scanner<'_> {
        let prefetched = self.prefetched();
        Scanner { column: self, open: None, position: None, announced: None, prefetched }
    }
}

impl Scanner<'_> {
    /// The keys of the piece that holds `row`, and its rows that have no value, counted from the
    /// start of the piece.
    ///
    /// # Errors
    /// The file cannot be read, is malformed or has shrunk.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn read(&mut self, row: u64) -> Result<(Vec<u64>, Vec<usize>)> {
        let chunk = self.read_piece(self.column.piece(row));
        let chunk = chunk.map_err(|error| self.shard(row).0.file().origin.blame(error))?;
        Ok((self.column.keys.of(chunk.values), chunk.missing))
    }

    /// The shard that holds `row`, and its first row.
    fn shard(&self, row: u64) -> (&Arc<dyn Shard>, u64) {
        let index = self.column.shard_at(row);
        (&self.column.shards[index], self.column.starts[index])
    }

    fn read_piece(&mut self, rows: Range<u64>) -> Result<Chunk> {
        let (shard, first) = self.shard(rows.start);
        let (shard, is_last) = (shard.clone(), rows.end == ptree::Source::len(self.column));
        let backwards = self.position.map_or(is_last && rows.start > 0, |at| rows.start < at);
        let is_remote = shard.file().origin.is_remote();
        if backwards && !is_remote {
            self.announce_earlier(&*shard, first, &rows)?;
        }
        let (reach, mut cursor) = match self.open.take().filter(|open| open.0.contains(&rows.start))
        {
            Some(open) => open,
            None if is_remote => {
                let stretch = self.stretch(rows.start);
                (stretch.clone(), shard.cursor(self.take(stretch, backwards)?)?)
            }
            None => {
                let handle = shard.file().open(Access::Sequential)?;
                (first..first + shard.rows(), shard.cursor(handle)?)
            }
        };
        let chunk = cursor.read(&[Range { start: rows.start - first, end: rows.end - first }])?;
        (self.open, self.position) = (Some((reach, cursor)), Some(rows.end));
        self.column.kind.rank(chunk)
    }

    /// The kernel reads ahead only forwards.
    fn announce_earlier(&mut self, shard: &dyn Shard, first: u64, rows: &Range<u64>) -> Result<()> {
        let from = rows.start.saturating_sub(PIECES_AHEAD * shard.piece_rows()).max(first);
        let to = self.announced.replace(from).unwrap_or(u64::MAX).clamp(from, rows.end);
        if rows.start > first {
            shard.locate(&[Range { start: rows.start - first, end: rows.end - first }])?;
        }
        if from < to {
            shard
                .file()
                .announce(shard.extents(&[Range { start: from - first, end: to - first }]))?;
        }
        Ok(())
    }

    /// The rows around `row` that are asked of a store at once.
    fn stretch(&self, row: u64) -> Range<u64> {
        self.column.tile(row, |shard| shard.stretch_rows())
    }

    /// The handle for a stretch. Those that follow are announced as far as the read-ahead allows.
    fn take(&self, mut stretch: Range<u64>, backwards: bool) -> Result<Handle> {
        let mut prefetched = self.prefetched.lock().unwrap_or_else(PoisonError::into_inner);
        let handle = prefetched.waiting.remove(&stretch.start);
        let handle = handle.map_or_else(|| self.announce(&stretch, backwards), Ok)?;
        prefetched.taken.insert(stretch.start);
        let mut bytes = handle.bytes_ahead();
        for _ in 0..AT_ONCE {
            let next = if backwards { stretch.start.wrapping_sub(1) } else { stretch.end };
            if next >= ptree::Source::len(self.column) {
                break;
            }
            let origin = &self.shard(next).0.file().origin;
            stretch = self.stretch(next);
            if bytes >= origin.read_ahead() || prefetched.taken.contains(&stretch.start) {
                break;
            }
            let ahead = match prefetched.waiting.remove(&stretch.start) {
                Some(ahead) => ahead,
                None => self.announce(&stretch, backwards).map_err(|error| origin.blame(error))?,
            };
            bytes += ahead.bytes_ahead();
            prefetched.waiting.insert(stretch.start, ahead);
        }
        Ok(handle)
    }

    fn announce(&self, stretch: &Range<u64>, backwards: bool) -> Result<Handle> {
        let (shard, first) = self.shard(stretch.start);
        let extents =
            shard.extents(&[Range { start: stretch.start - first, end: stretch.end - first }]);
        let bytes: u64 = extents.iter().map(|extent| extent.end - extent.start).sum();
        let is_one_piece = stretch.end - stretch.start <= shard.piece_rows();
        // A read-ahead slides only forwards, so it is of no use to a backward pass that outgrows it.
        if backwards && !is_one_piece && bytes > shard.file().origin.read_ahead() {
            return shard.file().open(Access::Scattered);
        }
        shard.file().announce(extents)
    }
}
