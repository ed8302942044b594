//! One pass over an array of rows, which reads each byte once however many columns are wanted.

use super::shape::Shape;
use crate::{Chunk, Result};
use std::io::Read;

pub(super) struct Pass {
    shape: Shape,
    reader: Box<dyn Read + Send>,
    columns: Vec<usize>,
    /// The rows in hand, and how many of `columns` they have served.
    rows: Vec<u8>,
    served: usize,
    /// The bytes of values read so far.
    consumed: u64,
}

impl Pass {
    /// `reader` stands at the first value, and there is at least one column.
    pub(super) fn new(shape: Shape, reader: Box<dyn Read + Send>, columns: Vec<usize>) -> Self {
        let served = columns.len();
        Self { shape, reader, columns, rows: Vec::new(), served, consumed: 0 }
    }

    pub(super) fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        if self.served == self.columns.len() && !self.refill()? {
            return Ok(None);
        }
        let (slot, column) = (self.served, self.columns[self.served]);
        self.served += 1;
        let rows = &self.rows[self.shape.fields[column].offset..];
        Ok(Some((slot, self.shape.dtype(column).decode_strided(rows, self.shape.row_bytes)?)))
    }

    /// Reads the next rows. Returns whether there were any.
    fn refill(&mut self) -> Result<bool> {
        let row_bytes = self.shape.row_bytes as u64;
        let wanted = self.shape.piece_rows() * row_bytes;
        self.rows.clear();
        self.rows.reserve(wanted as usize);
        let found = self.reader.by_ref().take(wanted).read_to_end(&mut self.rows)? as u64;
        self.consumed += found;
        if found < wanted || self.shape.rows.is_some_and(|rows| self.consumed > rows * row_bytes) {
            self.shape.check_length(self.consumed)?;
        }
        self.served = if found > 0 { 0 } else { self.columns.len() };
        Ok(found > 0)
    }
}
