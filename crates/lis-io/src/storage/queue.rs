//! Keeping the reads of one file in flight ahead of its reader, in bounded memory.

use super::ranged::{Pending, SharedRead};
use crate::Result;
use bytes::Bytes;
use std::collections::VecDeque;
use std::ops::Range;

/// The bytes that one reader keeps in flight. At 30 ms a request this sustains 1 GB/s.
pub(crate) const READ_AHEAD: u64 = 32 << 20;
/// A long run is read in this many parts at once, since one connection to a store is far slower
/// than the network.
const PARTS_IN_FLIGHT: u64 = 8;
/// The first read-ahead of a reader that may want no more than a header.
const FIRST_READ_AHEAD: u64 = 128 << 10;

/// Sorted, disjoint runs of bytes that a reader will ask for, the next of which are in flight.
#[derive(Default)]
pub(crate) struct Queue {
    started: VecDeque<(Range<u64>, SharedRead)>,
    started_bytes: u64,
    waiting: VecDeque<Range<u64>>,
    /// The most bytes that may be started and not yet passed: now, and once that has grown.
    limit: u64,
    final_limit: u64,
}

impl Queue {
    /// Runs that will all be read.
    pub(crate) fn new(runs: Vec<Range<u64>>, limit: u64) -> Self {
        Self { waiting: runs.into(), limit, final_limit: limit, ..Self::default() }
    }

    /// A run that the reader may leave at any point. The read-ahead grows as it goes on.
    pub(crate) fn open_ended(run: Range<u64>, limit: u64) -> Self {
        Self { limit: limit.min(FIRST_READ_AHEAD), ..Self::new(vec![run], limit) }
    }

    pub(crate) fn started_bytes(&self) -> u64 {
        self.started_bytes
    }

    /// Starts what the limit allows from `position` on, and drops earlier parts to make room.
    pub(crate) fn advance(
        &mut self,
        position: u64,
        mut start: impl FnMut(Range<u64>) -> Option<Pending>,
    ) {
        while let Some(run) = self.waiting.front_mut() {
            let longest = (self.final_limit / PARTS_IN_FLIGHT).min(self.limit);
            run.start = run.start.max(position);
            let part = run.start..run.end.min(run.start + longest);
            if part.is_empty() {
                self.waiting.pop_front();
            } else if self.started_bytes + (part.end - part.start) <= self.limit {
                run.start = part.end;
                self.started_bytes += part.end - part.start;
                self.started.push_back((part.clone(), SharedRead::new(start(part))));
            } else if let Some((passed, _)) = self.started.pop_front_if(|p| p.0.end <= position) {
                self.started_bytes -= passed.end - passed.start;
                self.limit = self.final_limit.min(4 * self.limit);
            } else {
                break;
            }
        }
    }

    /// Waits for the started part that holds `position`, and returns where it begins and its bytes.
    /// `None` means that the bytes are to be read directly.
    pub(crate) fn part_at(&self, position: u64) -> Result<Option<(u64, Bytes)>> {
        match self.started_at(position) {
            Some((part, read)) => Ok(read.wait()?.map(|bytes| (part.start, bytes))),
            None => Ok(None),
        }
    }

    /// The end of the started part that holds `position`; without one, of the byte there.
    pub(super) fn end_of_part(&self, position: u64) -> u64 {
        self.started_at(position).map_or(position + 1, |(part, _)| part.end)
    }

    fn started_at(&self, position: u64) -> Option<&(Range<u64>, SharedRead)> {
        let index = self.started.partition_point(|(part, _)| part.end <= position);
        self.started.get(index).filter(|(part, _)| part.start <= position)
    }
}
