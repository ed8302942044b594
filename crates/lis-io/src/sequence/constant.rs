//! Rows that no file stores: those of a partition key, and of a column that a file lacks.

use crate::disk::{DiskFile, Handle};
use crate::table::{Cursor, Limit, Shard, look_up};
use crate::{Chunk, Result, Values};
use ptree::Layout;
use std::ops::Range;
use std::sync::Arc;

/// The rows in a piece, and in a block unless that would make more than so many blocks.
const BLOCK_ROWS: u64 = 1 << 12;
const MOST_BLOCKS: u64 = 1 << 12;

/// `rows` rows that all have the one value in `value`, or that have none if it is empty.
pub(super) fn repeat(value: &Values, rows: usize) -> Result<Chunk> {
    if value.is_empty() {
        return Ok(Chunk::new(value.clone(), (0..rows).collect()));
    }
    look_up(value, &vec![0; rows], Limit::NONE).map(Chunk::from)
}

pub(super) struct Constant {
    pub(super) file: Arc<DiskFile>,
    pub(super) rows: u64,
    pub(super) value: Values,
}

impl Shard for Constant {
    fn file(&self) -> &Arc<DiskFile> {
        &self.file
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    /// They cost no reads. A byte for each keeps a budget in bytes from taking them all for free.
    fn lay_out(&self, layout: &mut Layout) {
        let size = BLOCK_ROWS.max(self.rows.div_ceil(MOST_BLOCKS));
        let sizes = (0..self.rows).step_by(size as usize).map(|row| size.min(self.rows - row));
        layout.push_blocks(0, sizes.map(|rows| (rows, rows)));
    }

    fn extents(&self, _: &[Range<u64>]) -> Vec<Range<u64>> {
        Vec::new()
    }

    fn piece_rows(&self) -> u64 {
        BLOCK_ROWS
    }

    fn extremes(&self) -> Values {
        self.value.clone()
    }

    fn cursor(self: Arc<Self>, _: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(Repeating(self.value.clone())))
    }
}

struct Repeating(Values);

impl Cursor for Repeating {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        repeat(&self.0, spans.iter().map(|span| (span.end - span.start) as usize).sum())
    }
}
