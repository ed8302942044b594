//! The kernel for nearly sorted values, ties and falling stretches included.
//!
//! It guesses that a value lands one slot above the value before if it may follow that, and in the
//! same slot if not. Two comparisons confirm a guess. After a miss it searches, and guesses again.

use super::chunk::Chunk;
use super::simd::Lane;
use core::hint::select_unpredictable;

/// After a miss, a slot up to this far below the guess is found by stepping down. Those tails
/// share a cache line or two, and a binary search would mispredict more branches.
const NEAR: usize = 8;

/// It stops after more than one miss in this many values. A miss is a mispredicted branch and a
/// search, which take about as long as this many values do in the next kernel.
const VALUES_PER_MISS: usize = 8;

/// Misses that are allowed on top of that, so that a few at the start of a chunk do not stop it.
const SPARE_MISSES: usize = 8;

/// A miss by more than this many slots, a page or two of tails, also misses the cache. It counts
/// as [`FAR_MISS`] misses, so that noise goes to the kernels whose cache misses overlap.
const FAR: usize = 1024;
const FAR_MISS: usize = 3;

impl<L: Lane> Chunk<'_, L> {
    /// Places values until it has missed too often.
    #[inline(never)]
    pub(super) fn follow(&mut self) {
        let (first, mut misses, mut slot) = (self.done, 0, self.tails.len);
        while self.done < self.values.len()
            && misses <= SPARE_MISSES + (self.done - first) / VALUES_PER_MISS
        {
            let threshold = self.values[self.done] + self.bias;
            let slots = &self.tails.slots[..];
            let start =
                if slot >= NEAR && slots[slot - NEAR] < threshold && threshold <= slots[slot] {
                    slot - slots[..slot].iter().rev().take_while(|&&tail| threshold <= tail).count()
                } else {
                    self.tails.slot_of(threshold)
                };
            misses += if self.done > first && start.abs_diff(slot) > FAR { FAR_MISS } else { 1 };
            let (values, ranks) = (&self.values[self.done..], &mut self.ranks[self.done..]);
            self.done += place(&mut self.tails.slots, start, self.bias, values, ranks);
            let end = self.ranks[self.done - 1] as usize;
            self.tails.len = self.tails.len.max(end);
            self.tails.refresh(start..end);
            slot = end - 1;
        }
    }
}

/// Places the first value in `slot`, and others until a guess misses. Returns how many it placed.
#[inline(always)]
fn place<L: Lane>(
    slots: &mut [L],
    mut slot: usize,
    bias: L,
    values: &[L],
    ranks: &mut [u32],
) -> usize {
    // `before` is the last value placed, and `below` the tail in the slot under it.
    let (mut before, mut below) = (values[0], if slot > 0 { slots[slot - 1] } else { L::MIN });
    (slots[slot], ranks[0]) = (before, slot as u32 + 1);
    let ranks = &mut ranks[..values.len()];
    for index in 1..values.len() {
        let (value, threshold) = (values[index], values[index] + bias);
        below = select_unpredictable(before < threshold, before, below);
        slot += usize::from(before < threshold);
        if threshold <= below || slots[slot] < threshold {
            return index;
        }
        (slots[slot], ranks[index], before) = (value, slot as u32 + 1, value);
    }
    values.len()
}
