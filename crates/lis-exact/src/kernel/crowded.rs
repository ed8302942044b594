//! The kernel that assumes nothing: values of a batch may push each other at no extra cost.
//!
//! ```text
//! for each batch of values:
//!     search for them all, on the tails as they were before the batch
//!     for each value in turn:
//!         its slot is now final: store it
//!         move every value that may follow it to at least the next slot     in vectors
//! ```

use super::chunk::{CHUNK, Chunk};
use super::locate::{GROUP, MOST_VECTORS, Reach};
use super::simd::{Lane, Simd};
use super::tails::Writer;
use core::hint::{black_box, select_unpredictable};

impl<L: Lane> Chunk<'_, L> {
    /// Places all the values that are left.
    #[inline(always)]
    pub(super) fn crowded<S: Simd<L>>(&mut self, simd: S, mut reach: Reach) {
        simd.run(
            #[inline(always)]
            || {
                let (mut thresholds, mut found) = ([L::MAX; CHUNK + GROUP], [L::MAX; GROUP]);
                self.write_thresholds(&mut thresholds);
                let values = self.values[self.done..].chunks(GROUP);
                let ranks = self.ranks[self.done..].chunks_mut(GROUP);
                for ((values, ranks), thresholds) in values.zip(ranks).zip(thresholds.as_chunks().0)
                {
                    let thresholds: &[L; GROUP] = thresholds;
                    // If the compiler sees that the batch has a fixed size, it unrolls the search
                    // into more state than the registers hold. `black_box` hides the size.
                    self.tails.locate(
                        simd,
                        reach,
                        black_box(thresholds),
                        black_box(&mut found[..]),
                    );
                    let mut writer = self.tails.writer(usize::MAX);
                    let highest = match (values.first_chunk(), ranks.first_chunk_mut()) {
                        (Some(values), Some(ranks)) if S::KEEPS_STATE_IN_VECTORS => {
                            store_by_vectors(simd, &mut writer, values, thresholds, &found, ranks)
                        }
                        _ => store_by_steps(&mut writer, values, thresholds, &found, ranks),
                    };
                    reach.high = reach.high.max(highest);
                }
                self.tails.len = self.tails.len.max(reach.high);
                self.done = self.values.len();
            },
        );
    }
}

/// Stores a whole batch and returns its highest rank.
#[inline(always)]
fn store_by_vectors<L: Lane, S: Simd<L>>(
    simd: S,
    writer: &mut Writer<'_, L>,
    values: &[L; GROUP],
    thresholds: &[L; GROUP],
    found: &[L; GROUP],
    ranks: &mut [u32; GROUP],
) -> usize {
    let mut highest = 0;
    let vectors = GROUP / S::LANES;
    // For each value: its slot as far as the pushes so far have moved it, and its threshold.
    let (mut pending, mut later) =
        ([simd.splat(L::MAX); MOST_VECTORS], [simd.splat(L::MAX); MOST_VECTORS]);
    for vector in 0..vectors {
        pending[vector] = simd.load(&found[vector * S::LANES..]);
        later[vector] = simd.load(&thresholds[vector * S::LANES..]);
    }
    for own in 0..vectors {
        for lane in 0..S::LANES {
            let index = own * S::LANES + lane;
            let (floor, rank) = simd.rank_in(pending[own], lane);
            for vector in own..vectors {
                let follows = simd.less(simd.splat(values[index]), later[vector]);
                pending[vector] = simd.raise(pending[vector], floor, follows);
            }
            writer.set(rank as usize - 1, values[index]);
            (ranks[index], highest) = (rank, highest.max(rank as usize));
        }
    }
    highest
}

/// The same without vectors: each value starts past the one before, if it may follow it, and
/// steps up until it finds its slot.
#[inline(always)]
fn store_by_steps<L: Lane>(
    writer: &mut Writer<'_, L>,
    values: &[L],
    thresholds: &[L],
    found: &[L],
    ranks: &mut [u32],
) -> usize {
    let mut highest = 0;
    let (mut before, mut next) = (L::MAX, 0);
    for (((&value, &threshold), found), rank) in values.iter().zip(thresholds).zip(found).zip(ranks)
    {
        let mut slot = found.slot().max(select_unpredictable(before < threshold, next, 0));
        while writer.get(slot).is_some_and(|tail| tail < threshold) {
            slot += 1;
        }
        (before, next) = (value, slot + 1);
        writer.set(slot, value);
        (*rank, highest) = (next as u32, highest.max(next));
    }
    highest
}
