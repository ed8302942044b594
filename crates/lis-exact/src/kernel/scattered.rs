//! The kernel for values that land far apart: search for many at once, then store them in turn.
//!
//! The searches see the tails as they were before the batch. Tails only fall, so no slot that they
//! find is too high. It is too low if an earlier value of the batch has taken it, and the value is
//! then pushed up slot by slot. The kernel assumes that this is rare.

use super::chunk::{CHUNK, Chunk};
use super::extremes::extremes;
use super::locate::{GROUP, Reach};
use super::simd::{Lane, Simd};
use super::tails::Tails;
use core::hint::cold_path;

/// A batch has one value for this many slots in reach. Larger batches overlap more cache misses,
/// but with evenly spread values about one in twice this many meets another in its slot.
const SLOTS_PER_VALUE: usize = 32;

/// It stops after more than one push in this many values. A push is a mispredicted branch; any
/// more often, and the kernel that has no such branch wins.
const VALUES_PER_PUSH: usize = 8;

/// Pushes that are allowed on top of that, so that bad luck in one small batch does not stop it.
const SPARE_PUSHES: usize = 6;

impl<L: Lane> Chunk<'_, L> {
    /// Places values until too many have been pushed, or one is pushed into slot `limit`. Returns
    /// whether pushes were rare enough.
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
                let (mut thresholds, mut found) = ([L::MAX; CHUNK + GROUP], [L::MAX; CHUNK]);
                self.write_thresholds(&mut thresholds);
                let batch = ((reach.high - reach.low) / (SLOTS_PER_VALUE * GROUP))
                    .clamp(1, CHUNK / GROUP)
                    * GROUP;
                let (first, mut spare_pushes) = (self.done, SPARE_PUSHES);
                while self.done < self.values.len() {
                    let count = batch.min(self.values.len() - self.done);
                    let thresholds =
                        &thresholds[self.done - first..][..count.next_multiple_of(GROUP)];
                    self.tails.locate(simd, reach, thresholds, &mut found);

                    let values = &self.values[self.done..][..count];
                    let ranks = &mut self.ranks[self.done..][..count];
                    spare_pushes += count / VALUES_PER_PUSH;
                    let placed = store(
                        self.tails,
                        limit,
                        values,
                        thresholds,
                        &found,
                        ranks,
                        &mut spare_pushes,
                    );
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
    thresholds: &[L],
    found: &[L],
    ranks: &mut [u32],
    spare_pushes: &mut usize,
) -> usize {
    let (mut writer, count) = (tails.writer(limit), values.len());
    let (thresholds, found, ranks) = (&thresholds[..count], &found[..count], &mut ranks[..count]);
    for index in 0..count {
        let mut slot = found[index].slot();
        let Some(tail) = writer.get(slot) else { return index };
        if tail < thresholds[index] {
            cold_path();
            while writer.get(slot).is_some_and(|tail| tail < thresholds[index]) && *spare_pushes > 0
            {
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
