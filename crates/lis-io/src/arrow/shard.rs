//! One column of one batch as a shard.

use super::batch::{Array, Unpacked};
use super::cells::{Cells, entries};
use super::dictionary::Dictionaries;
use crate::disk::{DiskFile, Handle};
use crate::table::{Cursor, Limit, Shard};
use crate::{Chunk, Result};
use ptree::{Layout, PAGE_BYTES};
use std::ops::Range;
use std::sync::Arc;

/// A piece holds about this many bytes, which a core's cache holds.
const PIECE_BYTES: u64 = 1 << 18;
/// Where a row lies in several buffers, a block is about this large, so that the partly used page in
/// each of them adds little. There are at most so many blocks.
const BLOCK_BYTES: u64 = 6 * PAGE_BYTES;
const MOST_BLOCKS: u64 = 1 << 16;
/// Compressed batches of more rows than this are too few to sample well. pyarrow writes 65,536.
const LARGE_BATCH_ROWS: u64 = 50_000;

pub(super) struct BatchShard {
    pub(super) file: Arc<DiskFile>,
    /// It has at least one row.
    pub(super) array: Array,
    /// If the array holds indices: the column's dictionaries, and which one they refer to.
    pub(super) dictionary: Option<(Arc<Dictionaries>, usize)>,
    pub(super) limit: Limit,
}

impl BatchShard {
    fn bytes(&self) -> u64 {
        self.array.extents().map(|extent| extent.end - extent.start).sum()
    }

    /// How many rows take about this many `bytes` in the file.
    fn rows_in(&self, bytes: u64) -> u64 {
        (bytes / self.bytes().div_ceil(self.rows()).max(1)).max(1)
    }
}

impl Shard for BatchShard {
    fn file(&self) -> &Arc<DiskFile> {
        &self.file
    }

    fn rows(&self) -> u64 {
        self.array.rows
    }

    fn advice(&self) -> Option<String> {
        let advice = "the Arrow data is compressed in large batches, so a sample can afford few; write \
                      it uncompressed: in pyarrow, write_feather(..., compression=\"uncompressed\")";
        (self.array.codec.is_some() && self.rows() > LARGE_BATCH_ROWS).then(|| advice.into())
    }

    fn lay_out(&self, layout: &mut Layout) {
        let (array, rows) = (&self.array, self.rows());
        let shared = self.dictionary.as_ref().map_or(0, |(all, version)| all.bytes(*version));
        let whole: u64 = array.extents().map(|extent| self.file.cost(extent)).sum();
        match &array.cells {
            _ if array.codec.is_some() => layout.push_blocks(shared, [(rows, whole)]),
            Cells::Fixed(fixed)
                if array.bitmaps.is_empty()
                    && shared == 0
                    && fixed.width() as u64 <= PAGE_BYTES =>
            {
                layout.push_fixed(rows, array.buffers[0].start, fixed.width() as u64);
            }
            _ => {
                let size = self.rows_in(BLOCK_BYTES).max(rows.div_ceil(MOST_BLOCKS));
                let buffers = (array.bitmaps.len() + array.buffers.len().min(2)) as u64;
                // Each end of each buffer's part may be rounded out to a page of the file.
                let cost =
                    whole.min(self.bytes() / (rows / size).max(1) + 2 * buffers * PAGE_BYTES);
                let starts = (0..rows).step_by(size as usize);
                layout.push_blocks(shared, starts.map(|start| (size.min(rows - start), cost)));
            }
        }
    }

    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        let array = &self.array;
        if array.codec.is_some() || spans.first() == Some(&(0..array.rows)) {
            return array.extents().cloned().collect();
        }
        // Where the bytes of strings are is known only once their offsets have been read.
        let bitmaps = array.bitmaps.iter().map(|bitmap| (bitmap, &Cells::Bits));
        let buffers = bitmaps.chain(array.buffers.first().map(|first| (first, &array.cells)));
        let within = |buffer: &Range<u64>, at: u64| buffer.end.min(buffer.start.saturating_add(at));
        let extents = buffers.flat_map(|(buffer, cells)| {
            let extents = spans.iter().map(|span| cells.extent(span));
            extents.map(|extent| within(buffer, extent.start)..within(buffer, extent.end))
        });
        extents.filter(|extent| !extent.is_empty()).collect()
    }

    fn piece_rows(&self) -> u64 {
        self.rows_in(PIECE_BYTES).min(PIECE_BYTES / 8)
    }

    fn stretch_rows(&self) -> u64 {
        self.rows()
    }

    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        let entries = self.dictionary.as_ref().map(|(all, version)| all.entries(*version));
        let (entries, unpacked) = (entries.transpose()?, Unpacked::new());
        Ok(Box::new(BatchCursor { shard: self, handle, unpacked, entries }))
    }
}

struct BatchCursor {
    shard: Arc<BatchShard>,
    handle: Handle,
    unpacked: Unpacked,
    entries: Option<Arc<Chunk>>,
}

impl Cursor for BatchCursor {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        let (array, limit, mut whole) = (&self.shard.array, self.shard.limit, Chunk::default());
        for span in spans.iter().filter(|span| !span.is_empty()) {
            let more = array.read(span.clone(), (&mut self.handle, &mut self.unpacked), limit)?;
            let same_family = whole.append(more);
            debug_assert!(same_family, "all rows are stored alike");
        }
        match &self.entries {
            Some(dictionary) => entries(dictionary, whole, limit),
            None => Ok(whole),
        }
    }
}
