//! The kernel for a chunk that only rises or only falls.
//!
//! A rising chunk fills consecutive slots if no old tail in them lets a value go further: one copy.
//! A falling chunk all lands in one slot if its first value does: one store.

use super::chunk::{Chunk, Kernel};
use super::simd::Lane;

impl<L: Lane> Chunk<'_, L> {
    /// How many values may not follow the one before them.
    #[inline(always)]
    fn descents(&self) -> usize {
        let mut descents = 0u32;
        for (&earlier, &later) in self.values.iter().zip(&self.values[1..]) {
            descents += u32::from(earlier >= later + self.bias);
        }
        descents as usize
    }

    /// Places the whole chunk, whose values lie in `least..=greatest`, or else none of it.
    #[inline(always)]
    pub(super) fn all_at_once(&mut self, least: L, greatest: L) -> Option<Kernel> {
        let count = self.values.len();
        let ends = (self.values[0], self.values[count - 1]);
        if ends != (least, greatest) && ends != (greatest, least) {
            return None;
        }
        let descents = self.descents();
        if descents != 0 && descents != count - 1 {
            return None;
        }
        let start = self.tails.slot_of(least + self.bias);
        let slots = &mut self.tails.slots[start..][..count];
        let (kernel, end) = if descents == 0 {
            let mut fits = true;
            for (&tail, &value) in slots.iter().zip(self.values) {
                fits &= value + self.bias <= tail;
            }
            fits.then(|| slots.copy_from_slice(self.values))?;
            for (step, rank) in self.ranks.iter_mut().enumerate() {
                *rank = (start + step + 1) as u32;
            }
            (Kernel::Chain, start + count)
        } else {
            (greatest + self.bias <= slots[0]).then(|| slots[0] = least)?;
            self.ranks.fill((start + 1) as u32);
            (Kernel::OneSlot, start + 1)
        };
        self.tails.len = self.tails.len.max(end);
        self.tails.refresh(start..end);
        Some(kernel)
    }
}
