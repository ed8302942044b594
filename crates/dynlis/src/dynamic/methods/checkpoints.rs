//! The tails at the ends of consecutive segments, brought up to date only when they are needed.
//!
//! An edit makes its own segment stale. If reading that segment again gives the tails that it gave
//! before, everything after it still holds. So an edit that was undone, or whose effect soon dies
//! out, costs one segment and not the rest of the list.

use super::tails::Tails;
use crate::compare::Compare;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::sequence::Id;

/// When each element was inserted, on a coarse clock. The id of a removed element is used again, so
/// two lists of tails with equal ids are equal only if none of those ids has changed hands.
#[derive(Clone)]
pub(super) struct Births {
    by_id: Vec<u32>,
    now: u32,
}

impl Births {
    pub(super) fn new(id_count: usize) -> Self {
        Self { by_id: vec![0; id_count], now: 0 }
    }

    /// Advances the clock. Should it ever stop at its limit, new elements merely count as changed.
    pub(super) fn tick(&mut self) {
        self.now = self.now.saturating_add(1);
    }

    pub(super) fn record(&mut self, id: Id) {
        if id as usize >= self.by_id.len() {
            self.by_id.resize(id as usize + 1, 0);
        }
        self.by_id[id as usize] = self.now;
    }
}

#[derive(Clone, Default)]
struct Checkpoint {
    /// The tails at the end of its segment.
    tails: Vec<Id>,
    /// When they were found, by the clock of `Births`.
    time: u32,
    /// Whether neither the segment nor the checkpoint before it has changed since.
    is_current: bool,
}

/// One checkpoint for each segment, in the order of reading.
#[derive(Clone, Default)]
pub(super) struct Checkpoints(Vec<Checkpoint>);

impl Checkpoints {
    pub(super) fn all_stale(segments: usize) -> Self {
        Self(vec![Checkpoint::default(); segments])
    }

    pub(super) fn mark_stale(&mut self, segment: usize) {
        if let Some(checkpoint) = self.0.get_mut(segment) {
            checkpoint.is_current = false;
        }
    }

    /// Sets `tails` to those of the first `count` segments, and returns the steps taken. `ids_of`
    /// gives the elements of a segment in the order of reading.
    pub(super) fn restore<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        births: &Births,
        tails: &mut Tails,
        count: usize,
        ids_of: impl Fn(usize) -> Vec<Id>,
    ) -> u64 {
        let mut work = 0;
        for segment in 0..count {
            if self.0[segment].is_current {
                continue;
            }
            tails.reset(self.tails_before(segment));
            work += tails.push_all(elements, &ids_of(segment));
            let old = &self.0[segment];
            let is_old = |&id: &Id| births.by_id[id as usize] < old.time;
            if old.tails != tails.ids() || !old.tails.iter().all(is_old) {
                self.mark_stale(segment + 1);
            }
            self.0[segment] =
                Checkpoint { tails: tails.ids().to_vec(), time: births.now, is_current: true };
        }
        tails.reset(self.tails_before(count));
        work
    }

    fn tails_before(&self, segment: usize) -> &[Id] {
        segment.checked_sub(1).map_or(&[], |last| &self.0[last].tails)
    }
}
