//! The columns of a stream side by side, although their chunks end at different rows.

use crate::error::{Error, Result};
use lis_io::{Chunk, Stream};
use std::collections::VecDeque;
use std::ops::Range;

/// The chunks that have come of each column, until all columns have reached their rows.
pub(crate) struct Zip {
    /// For each column, its chunks and how many rows of the first have been handed out.
    waiting: Vec<(VecDeque<Chunk>, usize)>,
}

impl Zip {
    pub(crate) fn new(columns: usize) -> Self {
        Self { waiting: vec![Default::default(); columns] }
    }

    /// The next rows: one chunk for each column, all equally long.
    pub(crate) fn next(&mut self, stream: &mut dyn Stream) -> Result<Option<Vec<Chunk>>> {
        loop {
            let left = |(chunks, used): &(VecDeque<Chunk>, usize)| {
                chunks.front().map_or(0, |chunk| chunk.rows() - used)
            };
            if let Some(rows @ 1..) = self.waiting.iter().map(left).min() {
                return Ok(Some(self.take(rows)));
            }
            let next = stream.next_chunk()?;
            if let Some(failure) = (0..self.waiting.len()).find_map(|column| stream.failure(column))
            {
                return Err(Error::Column(failure.to_string()));
            }
            match next {
                Some((_, chunk)) if chunk.rows() == 0 => {}
                Some((column, chunk)) => self.waiting[column].0.push_back(chunk),
                None if self.waiting.iter().all(|waiting| waiting.0.is_empty()) => return Ok(None),
                None => return Err(Error::Column("the columns differ in length".into())),
            }
        }
    }

    fn take(&mut self, rows: usize) -> Vec<Chunk> {
        let take = |(chunks, used): &mut (VecDeque<Chunk>, usize)| {
            let wanted = *used..*used + rows;
            if wanted.end < chunks[0].rows() {
                *used = wanted.end;
                return slice(&chunks[0], wanted);
            }
            *used = 0;
            let last = chunks.pop_front().unwrap_or_default();
            if wanted.start == 0 { last } else { slice(&last, wanted) }
        };
        self.waiting.iter_mut().map(take).collect()
    }
}

/// Some rows of a chunk.
pub(crate) fn slice(chunk: &Chunk, rows: Range<usize>) -> Chunk {
    let [before, through] =
        [rows.start, rows.end].map(|at| chunk.missing.partition_point(|&row| row < at));
    let missing = chunk.missing[before..through].iter().map(|row| row - rows.start).collect();
    Chunk::new(chunk.values.pick(rows.start - before..rows.end - through), missing)
}
