//! A pass over a column, forwards or backwards.

use crate::disk::Access;
use crate::table::Cursor;
use crate::{Chunk, Column, Result};
use std::ops::Range;

/// How many pieces a backward pass announces before it needs them.
const PIECES_AHEAD: u64 = 16;

/// Reads the [pieces](Column::piece) of a column, with one file open at a time.
pub struct Scanner<'a> {
    column: &'a Column,
    open: Option<(usize, Box<dyn Cursor>)>,
    /// The row after the last one read.
    position: u64,
    /// Going backwards: the first row announced so far.
    announced: Option<u64>,
}

impl Column {
    /// A reader for a pass over the [pieces](Self::piece), forwards or backwards.
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner { column: self, open: None, position: 0, announced: None }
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
        let index = self.column.shard_at(row);
        let chunk = self.read_in(index, self.column.piece(row));
        let chunk = chunk.map_err(|error| self.column.shards[index].file().origin.blame(error))?;
        Ok((self.column.keys.of(chunk.values), chunk.missing))
    }

    fn read_in(&mut self, index: usize, rows: Range<u64>) -> Result<Chunk> {
        let (shard, first) = (&self.column.shards[index], self.column.starts[index]);
        let backwards = rows.start < self.position;
        let mut cursor = match self.open.take() {
            Some((open, cursor)) if open == index && !backwards => cursor,
            _ => {
                let handle = shard.file().open(Access::Sequential)?;
                // The kernel reads ahead only forwards.
                if backwards {
                    let from =
                        rows.start.saturating_sub(PIECES_AHEAD * shard.piece_rows()).max(first);
                    let to = self.announced.replace(from).unwrap_or(u64::MAX).clamp(from, rows.end);
                    let extents = shard.extents(&[Range { start: from - first, end: to - first }]);
                    extents.iter().for_each(|extent| handle.announce(extent));
                }
                shard.clone().cursor(handle)?
            }
        };
        let chunk = cursor.read(&[Range { start: rows.start - first, end: rows.end - first }])?;
        (self.open, self.position) = (Some((index, cursor)), rows.end);
        Ok(chunk)
    }
}
