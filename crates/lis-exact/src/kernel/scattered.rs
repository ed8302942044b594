//! The kernel for values that land far apart: search for many at once, then store them in turn.
//!
//! The searches see the tails as they were before the batch. Tails only fall, so no slot they find
//! is too far right, and the bet is that few values are pushed further by others of their batch.

use super::locate::{GROUP, Reach};
use super::{CHUNK, Lane, Pass, Simd, Tails, extremes};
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
                let (first, mut spare_pushes) = (self.done, 6);
                while self.done < self.values.len() {
                    let count = batch.min(self.values.len() - self.done);
                    let probes = &probes[self.done - first..][..count.next_multiple_of(GROUP)];
                    self.tails.locate(simd, reach, probes, &mut found);

                    let values = &self.values[self.done..][..count];
                    let ranks = &mut self.ranks[self.done..][..count];
                    spare_pushes += count / 8;
                    let placed =
                        store(self.tails, limit, values, probes, &found, ranks, &mut spare_pushes);
                    let highest = extremes(&ranks[..placed]).map_or(0, |(_, rank)| rank as usize);
                    self.tails.len = self.tails.len.max(highest);
                    reach.high = reach.high.max(highest).min(limit - 1);
                    self.done += placed;
                    if placed < count {
                        return spare_pushes > 0;
                    }
                }
                true
            },
        )
    }
}

/// Stores values at or just past the slots `found` for them, until there are no spare pushes or
/// one reaches slot `limit`. Returns how many it stored.
#[inline(never)]
fn store<L: Lane>(
    tails: &mut Tails<L>,
    limit: usize,
    values: &[L],
    probes: &[L],
    found: &[L],
    ranks: &mut [u32],
    spare_pushes: &mut usize,
) -> usize {
    let (mut writer, count) = (tails.writer(limit), values.len());
    let (probes, found, ranks) = (&probes[..count], &found[..count], &mut ranks[..count]);
    for index in 0..count {
        let mut slot = found[index].slot();
        let Some(tail) = writer.get(slot) else { return index };
        if tail < probes[index] {
            cold_path();
            while writer.get(slot).is_some_and(|tail| tail < probes[index]) && *spare_pushes > 0 {
                (slot, *spare_pushes) = (slot + 1, *spare_pushes - 1);
            }
            if *spare_pushes == 0 || slot >= limit {
                return index;
            }
        }
        writer.set(slot, values[index]);
        ranks[index] = slot as u32 + 1;
    }
    count
}
