//! A text file as a [`Shard`] of slots.
//!
//! A row belongs to the slot that holds the byte before it, which is the end of the line above. So
//! the slots partition the rows, and a range of them shows which rows it has without a look back.
//! A slot is no longer than the shortest row that has a value, so it has at most one such row.

use super::lines::Lines;
use super::storage::store;
use crate::disk::{DiskFile, Handle};
use crate::kind::Kind;
use crate::table::{Cursor, Shard};
use crate::text::column::Column;
use crate::text::cutter::Cutter;
use crate::text::notes::Place;
use crate::{Chunk, Error, Result, Values};
use ptree::{Layout, PAGE_BYTES};
use std::ops::Range;
use std::sync::Arc;

/// A blank line is no row, so the shortest row is a byte and a line end.
pub(super) const LEAST_ROW_BYTES: usize = 2;

/// What the first rows of the input have settled.
pub(super) struct Head {
    /// It reads a cell as it would have read the next one.
    pub(super) column: Column,
    pub(super) kind: Kind,
    /// Some values, to which the keys of strings are fitted.
    pub(super) examples: Values,
    /// How far past a range of slots its last row is expected to reach.
    pub(super) overrun: u64,
}

pub(super) struct Slots {
    pub(super) head: Arc<Head>,
    pub(super) file: Arc<DiskFile>,
    pub(super) cutter: Cutter,
    /// Where the first row may begin.
    pub(super) start: u64,
    pub(super) slot_bytes: u64,
}

impl Slots {
    /// Where the rows of `slots` begin.
    fn row_starts(&self, slots: &Range<u64>) -> Range<u64> {
        let offset = |slot: u64| (self.start + slot * self.slot_bytes).min(self.file.len);
        offset(slots.start)..offset(slots.end)
    }
}

impl Shard for Slots {
    fn file(&self) -> &Arc<DiskFile> {
        &self.file
    }

    fn rows(&self) -> u64 {
        self.file.len.saturating_sub(self.start).div_ceil(self.slot_bytes)
    }

    fn lay_out(&self, layout: &mut Layout) {
        // Only the place in a page counts, and the first slot lies one byte before the first row.
        layout.push_fixed(self.rows(), self.start + PAGE_BYTES - 1, self.slot_bytes);
        layout.set_overrun_bytes(self.head.overrun);
    }

    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        let extent = |slots: &Range<u64>| {
            let rows = self.row_starts(slots);
            // The last slot may reach into the next page, which the overrun then includes.
            let last_slot = self.row_starts(&(slots.end - 1..slots.end)).start.saturating_sub(1);
            rows.start.saturating_sub(1)..(last_slot + 1 + self.head.overrun).min(self.file.len)
        };
        spans.iter().filter(|span| !span.is_empty()).map(extent).collect()
    }

    fn piece_rows(&self) -> u64 {
        (256 * PAGE_BYTES).div_ceil(self.slot_bytes)
    }

    fn extremes(&self) -> Values {
        self.head.examples.clone()
    }

    fn most_rows_per_position(&self) -> Option<u64> {
        Some(self.slot_bytes.div_ceil(LEAST_ROW_BYTES as u64))
    }

    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(SlotCursor { slots: self, handle, row_starts: Vec::new() }))
    }
}

struct SlotCursor {
    slots: Arc<Slots>,
    handle: Handle,
    row_starts: Vec<u64>,
}

impl Cursor for SlotCursor {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        let slots = &*self.slots;
        let mut column = slots.head.column.fork();
        // Where each row lies among the slots that are read, and how many those are.
        let (mut places, mut count) = (Vec::new(), 0);
        self.row_starts.clear();
        for (span, extent) in spans.iter().filter(|span| !span.is_empty()).zip(slots.extents(spans))
        {
            let rows = slots.row_starts(span);
            let lines = Lines::new(
                &mut self.handle,
                &slots.file,
                &slots.cutter,
                slots.file.pages(&extent).end,
                rows.start,
            )?;
            lines.each_row(rows.clone(), rows.start == slots.start, |offset, cell| {
                if column.push(cell, Place::default()).is_err() || column.lane().is_none() {
                    let cell = crate::text::notes::quote(cell.trimmed());
                    let why =
                        format!("{cell} at byte {offset} is not read as the first values are");
                    return Err(Error::NeedsPass(why));
                }
                let slot = (offset - slots.start) / slots.slot_bytes;
                self.row_starts.push(slot);
                places.push((count + slot - span.start) as usize);
                Ok(())
            })?;
            count += span.end - span.start;
        }
        column.settle()?;
        let rows = column.take_chunk().unwrap_or_default();
        let filled = Vec::from_iter(rows.present_rows().map(|row| places[row]));
        if !filled.is_sorted_by(|a, b| a < b) {
            return Err(Error::NeedsPass("a row is shorter than the first rows allow".into()));
        }
        let mut filled = filled.into_iter().peekable();
        let missing =
            (0..count as usize).filter(|place| filled.next_if_eq(place).is_none()).collect();
        Ok(Chunk::new(store(&slots.head.kind, rows.values)?, missing))
    }

    fn row_starts(&mut self) -> Vec<u64> {
        std::mem::take(&mut self.row_starts)
    }
}
