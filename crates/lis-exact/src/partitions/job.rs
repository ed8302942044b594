//! The settings of a job, and how they share out its memory.

use crate::order::Order;

/// Steps in a thinned staircase. Rounding then adds about a thousandth of a partition's longest
/// chain at each end, which keeps the bounds within 1% where several partitions cover each height.
const FULL_DETAIL: usize = 1 << 10;

/// A partition with more restarts than this is taken to have no trend, and summarised whole.
const MOST_RESTARTS: usize = 7;

/// Four layers halve the error that noise adds. Each layer takes as long to merge as a partition,
/// so with more the merge would outlast the tasks.
const MOST_LAYERS: usize = 4;

/// The coordinator's bytes for each partition and each unit of detail: steps of 16 bytes, up to 2
/// in each of a summary's two staircases and 8 in the merged one.
const BYTES_PER_DETAIL: u64 = 16 * (2 * 2 + 8);

/// The bytes for each tail that a relay may carry: 8 bytes at each of two ends, in the task, its
/// copy, the worker's piles and the answer.
const BYTES_PER_RELAYED_TAIL: u64 = 8 * 2 * 4;

/// What to compute, over how many partitions, in how much memory.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    pub(super) order: Order,
    pub(super) partitions: usize,
    pub(super) max_memory: u64,
    pub(super) wants_chain: bool,
}

impl Job {
    /// The most bytes that answering a task takes for each value of its partition, besides the
    /// task itself: the value's height, a tail, and the slack of the buffers as they grow.
    pub const BYTES_PER_VALUE: u64 = 24;

    /// The length of a longest chain in `order` through this many partitions, with 1 GiB for the
    /// coordinator.
    pub fn new(order: Order, partitions: usize) -> Self {
        Self { order, partitions, max_memory: 1 << 30, wants_chain: false }
    }

    /// Keeps the coordinator, with the tasks and answers of one round, to about `bytes`.
    ///
    /// Less memory means more rounds, never a failure. Whatever the limit, it may use 2 KiB for
    /// each partition, and 200 √n bytes for n values.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Also finds one longest chain, for [`Coordinator::parts`](super::Coordinator::parts). Where
    /// tails have to be relayed, this can double the rounds.
    #[must_use]
    pub fn with_chain(self) -> Self {
        Self { wants_chain: true, ..self }
    }

    fn affordable_detail(&self) -> usize {
        let detail = self.max_memory / BYTES_PER_DETAIL / self.partitions.max(1) as u64;
        detail.try_into().unwrap_or(usize::MAX)
    }

    /// The number of evenly spaced steps in a summary's staircase.
    pub(super) fn detail(&self) -> usize {
        self.affordable_detail().clamp(1, FULL_DETAIL)
    }

    /// The restarts that a first summary may have. Each costs the memory of one more partition.
    pub(super) fn most_restarts(&self) -> usize {
        (self.affordable_detail() / FULL_DETAIL).saturating_sub(1).min(MOST_RESTARTS)
    }

    /// The layers that a first summary divides noise into. With P such partitions the bound is
    /// about (√k + 0.41 P / √k) L, which is least near k = 0.4 P. Each layer costs the memory of
    /// a restart.
    pub(super) fn layers(&self) -> usize {
        (self.partitions / 5 * 2).min(MOST_LAYERS).min(1 + self.most_restarts())
    }

    /// The tails that all the relays together may carry from each of their ends.
    pub(super) fn relayed_tails(&self) -> u64 {
        (self.max_memory / BYTES_PER_RELAYED_TAIL).max(1)
    }
}
