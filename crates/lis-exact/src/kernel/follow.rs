//! The kernel for nearly sorted values, ties and falling stretches included: bet that a value
//! lands one slot above the one before if it may follow it, and in the same slot if not.

use super::{Lane, Pass};
use core::hint::select_unpredictable;

/// How far down a lost bet is followed slot by slot.
const NEAR: usize = 8;

impl<L: Lane> Pass<'_, L> {
    /// Places values until the bet has been lost too often.
    #[inline(never)]
    pub(super) fn follow(&mut self) {
        let (first, mut cost, mut slot) = (self.done, 0, self.tails.len);
        while self.done < self.values.len() && cost <= 8 + (self.done - first) / 8 {
            let probe = self.values[self.done] + self.bias;
            let slots = &self.tails.slots[..];
            let start = if slot >= NEAR && slots[slot - NEAR] < probe && probe <= slots[slot] {
                slot - slots[..slot].iter().rev().take_while(|&&tail| probe <= tail).count()
            } else {
                self.tails.slot_of(probe)
            };
            // A long jump costs cache misses as well as a wrong branch.
            cost += if self.done > first && start.abs_diff(slot) > 1024 { 3 } else { 1 };
            let (values, ranks) = (&self.values[self.done..], &mut self.ranks[self.done..]);
            self.done += place(&mut self.tails.slots, start, self.bias, values, ranks);
            let end = self.ranks[self.done - 1] as usize;
            self.tails.len = self.tails.len.max(end);
            self.tails.refresh(start..end);
            slot = end - 1;
        }
    }
}

/// Places the first value in `slot`, and others while the bet holds. Returns how many it placed.
#[inline(always)]
fn place<L: Lane>(
    slots: &mut [L],
    mut slot: usize,
    bias: L,
    values: &[L],
    ranks: &mut [u32],
) -> usize {
    let (mut before, mut below) = (values[0], if slot > 0 { slots[slot - 1] } else { L::MIN });
    (slots[slot], ranks[0]) = (before, slot as u32 + 1);
    let ranks = &mut ranks[..values.len()];
    for index in 1..values.len() {
        let (value, probe) = (values[index], values[index] + bias);
        below = select_unpredictable(before < probe, before, below);
        slot += usize::from(before < probe);
        if probe <= below || slots[slot] < probe {
            return index;
        }
        (slots[slot], ranks[index], before) = (value, slot as u32 + 1, value);
    }
    values.len()
}
