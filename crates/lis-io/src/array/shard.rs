//! One column of an array file, read at any position.

use super::dtype::Dtype;
use crate::disk::{DiskFile, Handle};
use crate::table::{Cursor, Shard};
use crate::{Chunk, Result};
use ptree::{Layout, PAGE_BYTES};
use std::ops::Range;
use std::sync::Arc;

/// Rows wider than a page are laid out in at most this many blocks.
const MOST_BLOCKS: u64 = 1 << 16;

/// Values that lie `stride` bytes apart from byte `start` on.
pub(super) struct Strided {
    pub(super) file: Arc<DiskFile>,
    pub(super) dtype: Dtype,
    pub(super) start: u64,
    pub(super) stride: u64,
    pub(super) rows: u64,
    pub(super) piece_rows: u64,
}

impl Strided {
    /// From the first byte of some rows' first value to the last byte of their last.
    fn extent(&self, rows: &Range<u64>) -> Range<u64> {
        let value = |row| self.start + row * self.stride;
        value(rows.start)..value(rows.end - 1) + self.dtype.size as u64
    }
}

impl Shard for Strided {
    fn file(&self) -> &Arc<DiskFile> {
        &self.file
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn lay_out(&self, layout: &mut Layout) {
        let all = self.extent(&(0..self.rows));
        if self.stride <= PAGE_BYTES {
            layout.push_fixed(self.rows, self.start, self.stride);
            return layout.push_overhead(self.file.pages(&all).end - all.end);
        }
        let size = self.rows.div_ceil(MOST_BLOCKS);
        let sizes = (0..self.rows).step_by(size as usize).map(|row| size.min(self.rows - row));
        layout.push_blocks(2 * PAGE_BYTES, sizes.map(|rows| (rows, rows * self.stride)));
    }

    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        spans.iter().filter(|span| !span.is_empty()).map(|span| self.extent(span)).collect()
    }

    fn piece_rows(&self) -> u64 {
        self.piece_rows
    }

    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(StridedCursor { shard: self, handle, packed: Vec::new() }))
    }
}

struct StridedCursor {
    shard: Arc<Strided>,
    handle: Handle,
    packed: Vec<u8>,
}

impl Cursor for StridedCursor {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        let shard = &self.shard;
        if let [span] = spans
            && (1..=shard.piece_rows).contains(&(span.end - span.start))
        {
            let rows = self.handle.slice(shard.extent(span))?;
            return shard.dtype.decode_strided(&rows, shard.stride as usize);
        }
        self.packed.clear();
        for span in spans {
            for start in span.clone().step_by(shard.piece_rows as usize) {
                let rows = start..span.end.min(start + shard.piece_rows);
                let bytes = self.handle.slice(shard.extent(&rows))?;
                shard.dtype.pack(&bytes, shard.stride as usize, &mut self.packed);
            }
        }
        shard.dtype.decode(&self.packed)
    }
}
