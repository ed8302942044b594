//! The kernel for values that land far apart: search for many at once, then store them in turn.
//!
//! The searches see the tails as they were before the batch. Tails only fall, so no slot they find
//! is too far right, and the bet is that few values are pushed further by others of their batch.

use super::locate::{GROUP, Reach};
use super::{CHUNK, Lane, Pass, Simd};
use core::hint::cold_path;

impl<L: Lane> Pass<'_, L> {
    /// Places values until too many have been pushed, or one is pushed into slot `limit`. Returns
    /// whether the bet held.
    #[inline(always)]
    pub(super) fn scattered<S: Simd<L>>(
        &mut self,
        simd: S,
        mut reach: Reach,
        limit: usize,
    ) -> bool {
        simd.run(
            #[inline(always)]
            || {
                let (mut probes, mut found) = ([L::MAX; CHUNK + GROUP], [L::MAX; CHUNK]);
                self.write_probes(&mut probes);
                let batch =
                    ((reach.high - reach.low) / (32 * GROUP)).clamp(1, CHUNK / GROUP) * GROUP;
                let (first, mut pushes) = (self.done, 0);
                while self.done < self.values.len() {
                    let count = batch.min(self.values.len() - self.done);
                    let probes = &probes[self.done - first..][..count.next_multiple_of(GROUP)];
                    self.tails.locate(simd, reach, probes, &mut found);

                    let values = &self.values[self.done..][..count];
                    let ranks = &mut self.ranks[self.done..][..count];
                    let allowed = 6 + (self.done - first + count) / 8;
                    let open = limit.min(self.tails.slots.len());
                    let slots = &mut self.tails.slots[..open];
                    let placed =
                        store(slots, values, self.bias, &found, ranks, &mut pushes, allowed);
                    let highest = self.tails.note(&ranks[..placed]);
                    reach.high = reach.high.max(highest).min(limit - 1);
                    self.done += placed;
                    if placed < count {
                        return pushes <= allowed;
                    }
                }
                true
            },
        )
    }
}

/// Stores values at or just past the slots `found` for them, until `pushes` exceeds `allowed` or
/// one lands past the end of `slots`. Returns how many it stored.
#[inline(never)]
fn store<L: Lane>(
    slots: &mut [L],
    values: &[L],
    bias: L,
    found: &[L],
    ranks: &mut [u32],
    pushes: &mut usize,
    allowed: usize,
) -> usize {
    let (found, ranks) = (&found[..values.len()], &mut ranks[..values.len()]);
    for (index, &value) in values.iter().enumerate() {
        let mut slot = found[index].slot();
        if slots.get(slot).is_none_or(|&tail| tail < value + bias) {
            cold_path();
            let Some(pushed) = push(slots, slot, value + bias) else { return index };
            *pushes += pushed - slot;
            if *pushes > allowed {
                return index;
            }
            slot = pushed;
        }
        (slots[slot], ranks[index]) = (value, slot as u32 + 1);
    }
    values.len()
}

/// The first slot from `slot` on whose tail is not less than `probe`.
#[inline(always)]
fn push<L: Lane>(slots: &[L], slot: usize, probe: L) -> Option<usize> {
    Some(slot + slots.get(slot..)?.iter().position(|&tail| tail >= probe)?)
}
