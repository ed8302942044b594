//! The kernel for values that land anywhere: several binary searches in step.
//!
//! ```text
//! for each batch of values:
//!     halve every value's range of slots, level by level, on the tails as they were
//!     finish each search with one vector comparison
//!     in turn, move each value right past tails that the batch has lowered, and store it
//! ```
//!
//! The searches do not depend on each other, so their cache misses overlap.
#![allow(unsafe_code)]

use super::{Lane, Pass, Simd};
use core::hint::{cold_path, select_unpredictable};

const BATCH: usize = 8;

impl<L: Lane> Pass<'_, L> {
    /// Places the values at `picks`, which lie in `least..=greatest`.
    #[inline(always)]
    pub(super) fn search<S: Simd<L>>(&mut self, simd: S, picks: &[u8], least: L, greatest: L) {
        let (start, mut end) = (self.slot_of(least), self.slot_of(greatest));
        let (chunk, bias, mut len) = (self.chunk, self.probe(L::from(false)), self.len);
        let (tails, ranks) = (&mut *self.tails, &mut *self.ranks);
        let (mut last_value, mut last_rank) = (least, 0);
        for batch in picks.chunks(BATCH) {
            let mut probes = [least; BATCH];
            match batch.first_chunk::<BATCH>() {
                Some(full) => probes = full.map(|pick| chunk[usize::from(pick)] + bias),
                None => probes
                    .iter_mut()
                    .zip(batch)
                    .for_each(|(probe, &pick)| *probe = chunk[usize::from(pick)] + bias),
            }
            let slots = locate(simd, &tails[start..], end - start, &probes);
            for (&pick, slot) in batch.iter().zip(slots) {
                let value = chunk[usize::from(pick)];
                let probe = value + bias;
                let mut slot =
                    (start + slot).max(select_unpredictable(last_value < probe, last_rank, 0));
                while tails[slot] < probe {
                    cold_path();
                    slot += 1;
                    end = end.max(slot);
                }
                tails[slot] = value;
                (last_value, last_rank) = (value, slot + 1);
                ranks[usize::from(pick)] = last_rank as u32;
                len = len.max(last_rank);
            }
        }
        self.len = len;
    }
}

/// For each probe, a count of tails less than it that is exact if it is at most `size`.
#[inline(always)]
fn locate<L: Lane, S: Simd<L>>(
    simd: S,
    tails: &[L],
    mut size: usize,
    probes: &[L; BATCH],
) -> [usize; BATCH] {
    let leaf = 2 * S::LANES;
    let tails = &tails[..size + leaf];
    let mut slots = [0; BATCH];
    while size > leaf {
        let half = size / 2;
        for (slot, &probe) in slots.iter_mut().zip(probes) {
            // SAFETY: `slot + size` never grows, so it stays at most the first `size`.
            let tail = unsafe { *tails.get_unchecked(*slot + half) };
            *slot = select_unpredictable(tail < probe, *slot + half, *slot);
        }
        size -= half;
    }
    for (slot, &probe) in slots.iter_mut().zip(probes) {
        // SAFETY: `slot` is at most the first `size`, and `tails` is `leaf` longer than that.
        let near = unsafe { tails.get_unchecked(*slot..*slot + leaf) };
        let probe = simd.splat(probe);
        *slot += simd.count([
            simd.less(simd.load(near), probe),
            simd.less(simd.load(&near[S::LANES..]), probe),
        ]);
    }
    slots
}
