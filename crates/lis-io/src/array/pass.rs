//! One pass over an array, which reads each byte once however many columns are wanted.

use super::Shape;
use crate::{Chunk, Result};
use std::io::Read;

pub(super) struct Pass {
    shape: Shape,
    reader: Box<dyn Read + Send>,
    columns: Vec<usize>,
    /// The rows in hand, the stretch they belong to, and how many of `columns` they have served.
    rows: Vec<u8>,
    stretch: usize,
    served: usize,
    /// The bytes of values read so far.
    consumed: u64,
}

impl Pass {
    pub(super) fn new(shape: Shape, reader: Box<dyn Read + Send>, columns: Vec<usize>) -> Self {
        let served = columns.len();
        Self { shape, reader, columns, rows: Vec::new(), stretch: 0, served, consumed: 0 }
    }

    pub(super) fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        loop {
            let wanted =
                |&slot: &usize| !self.shape.by_column || self.columns[slot] == self.stretch;
            if let Some(slot) = (self.served..self.columns.len()).find(wanted) {
                self.served = slot + 1;
                let (column, mut packed) = (self.columns[slot], Vec::new());
                let dtype = self.shape.dtype(column);
                let rows = &self.rows[self.shape.fields[column].offset..];
                dtype.pack(rows, self.shape.row_bytes, &mut packed);
                return Ok(Some((slot, dtype.decode(&packed)?)));
            }
            if !self.refill()? {
                return Ok(None);
            }
        }
    }

    /// Reads the next rows of one stretch. Returns whether there were any.
    fn refill(&mut self) -> Result<bool> {
        let row_bytes = self.shape.row_bytes as u64;
        let mut wanted = self.shape.piece_rows() * row_bytes;
        let mut past_the_end = false;
        if let Some(stretch_bytes) = self.shape.rows.map(|rows| rows * row_bytes) {
            past_the_end = self.consumed == stretch_bytes * self.shape.stretches() as u64;
            if !past_the_end {
                self.stretch = (self.consumed / stretch_bytes) as usize;
                wanted = wanted.min(stretch_bytes - self.consumed % stretch_bytes);
            }
        }
        self.rows.clear();
        self.rows.reserve(wanted as usize);
        let found = self.reader.by_ref().take(wanted).read_to_end(&mut self.rows)? as u64;
        self.consumed += found;
        if found < wanted || past_the_end {
            self.shape.check_length(self.consumed)?;
        }
        self.served = if found > 0 { 0 } else { self.columns.len() };
        Ok(found > 0)
    }
}
