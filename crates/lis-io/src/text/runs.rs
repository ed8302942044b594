//! Parsing ahead on all cores.
//!
//! The text in memory is cut into blocks, and each thread guesses that a row begins after the first
//! line end of its block. From there it reads *runs* of plain rows: those that get no note, and
//! whose cells [teach their columns nothing](Lane). The reader that goes through the file in order
//! takes a run only on arriving at its very first byte, which proves the guess, and reads all other
//! rows itself. So values, notes and errors are the same whichever runs there are.

use super::column::{Gathered, Lane, Value};
use super::cutter::Cutter;
use super::integers;
use super::limits::BLOCK_BYTES;
use super::record::{Cell, Record, Stop, Verdict};
use super::skim::Skim;
use rayon::prelude::*;

/// A block is given up after this many records that are not plain rows. Runs would be too short to
/// repay their cost.
const MOST_BREAKS: usize = 256;

/// Consecutive plain rows.
pub(super) struct Run {
    /// Where it begins in the text.
    pub(super) offset: u64,
    pub(super) length: usize,
    pub(super) lines: u64,
    /// One per selected column.
    pub(super) columns: Vec<Gathered>,
}

/// What is the same for all blocks.
#[derive(Clone, Copy)]
pub(super) struct Parser<'a> {
    pub(super) cutter: &'a Cutter,
    /// One per selected column, and `None` for one that has failed.
    pub(super) lanes: &'a [Option<Lane<'a>>],
}

impl Parser<'_> {
    /// The runs in `bytes`, which begin with a record at `offset`, and how far they were looked for.
    /// Blocks lie at multiples of [`BLOCK_BYTES`] in the text, and a run's rows all begin in one.
    pub(super) fn runs(self, bytes: &[u8], offset: u64) -> (Vec<Run>, u64) {
        let first_limit = BLOCK_BYTES - (offset % BLOCK_BYTES as u64) as usize;
        let block = |index: usize| {
            let limit = (first_limit + index * BLOCK_BYTES).min(bytes.len());
            let start = match index {
                0 => 0,
                _ => {
                    let from = first_limit + (index - 1) * BLOCK_BYTES - 1;
                    from + 1 + memchr::memchr(b'\n', &bytes[from..limit])?
                }
            };
            Some(self.block(&bytes[start..], offset + start as u64, limit - start))
        };
        let count = 1 + bytes.len().saturating_sub(first_limit).div_ceil(BLOCK_BYTES);
        let blocks: Vec<_> = match count > 1 && rayon::current_num_threads() > 1 {
            true => (0..count).into_par_iter().with_max_len(1).filter_map(block).collect(),
            false => (0..count).filter_map(block).collect(),
        };
        let reached = blocks.last().map_or(offset, |block| block.1);
        (blocks.into_iter().flat_map(|block| block.0).collect(), reached)
    }

    /// The runs of the rows that begin in the first `limit` bytes.
    fn block(self, bytes: &[u8], offset: u64, limit: usize) -> (Vec<Run>, u64) {
        // A wrong guess may take a closing quote for an opening one, and must not follow it far.
        let bytes = &bytes[..bytes.len().min(limit + BLOCK_BYTES)];
        let (mut runs, mut at, mut record) = (Vec::new(), 0, Record::default());
        for _ in 0..MOST_BREAKS {
            let run = self.run(&bytes[at..], offset + at as u64, limit - at, &mut record);
            at += run.length;
            runs.extend((run.length > 0).then_some(run));
            if at < limit {
                at += match self.cutter.cut(&bytes[at..], false, &mut record) {
                    Ok(_) => record.length,
                    Err(Stop::Short) if bytes.len() == limit => return (runs, offset + at as u64),
                    Err(_) => memchr::memchr(b'\n', &bytes[at..]).map_or(limit, |end| end + 1),
                };
            }
            if at >= limit {
                break;
            }
        }
        (runs, offset + limit as u64)
    }

    /// The plain rows at the start of `bytes` that begin in the first `limit`.
    fn run(self, bytes: &[u8], offset: u64, limit: usize, record: &mut Record) -> Run {
        let columns = self.lanes.iter().map(|_| Gathered::default()).collect();
        let mut run = Run { offset, length: 0, lines: 0, columns };
        let (mut skim, mut values) = (Skim::default(), Vec::new());
        let end_of_integer = self.cutter.end_of_integer();
        while run.length < limit {
            if let (Some(end), [Some(lane)]) = (end_of_integer, self.lanes)
                && let Some(integers) = lane.integers(&mut run.columns[0])
            {
                let (length, lines) = integers::read_run(&bytes[run.length..limit], end, integers);
                (run.length, run.lines) = (run.length + length, run.lines + lines);
            }
            let row = &bytes[run.length..];
            let (is_taken, length, lines) = if self.cutter.skim(row, &mut skim) {
                let cell = |field| skim.field(row, field).cell(row);
                (self.take(cell, &mut values, &mut run.columns), skim.length, 1)
            } else {
                let is_plain = self.cutter.cut(row, false, record) == Ok(Verdict::Row(None));
                let cell = |field| record.cell(row, field);
                (
                    is_plain && self.take(cell, &mut values, &mut run.columns),
                    record.length,
                    record.lines,
                )
            };
            if !is_taken {
                break;
            }
            (run.length, run.lines) = (run.length + length, run.lines + lines);
        }
        run
    }

    /// Adds a row to all `columns`, or to none if a lane cannot read its cell.
    #[inline(always)]
    fn take<'a>(
        &'a self,
        field: impl Fn(usize) -> Cell<'a>,
        values: &mut Vec<Value>,
        columns: &mut [Gathered],
    ) -> bool {
        if let ([Some(lane)], [column]) = (self.lanes, &mut *columns) {
            let cell = self.cutter.cell(0, &field);
            return lane.read(&cell).map(|value| lane.keep(value, &cell, column)).is_some();
        }
        let live =
            || self.lanes.iter().enumerate().filter_map(|(slot, lane)| Some((slot, (*lane)?)));
        values.clear();
        for (slot, lane) in live() {
            let Some(value) = lane.read(&self.cutter.cell(slot, &field)) else { return false };
            values.push(value);
        }
        for ((slot, lane), value) in live().zip(values.drain(..)) {
            let cell = if matches!(value, Value::Text(_)) {
                self.cutter.cell(slot, &field)
            } else {
                Cell::default()
            };
            lane.keep(value, &cell, &mut columns[slot]);
        }
        true
    }
}
