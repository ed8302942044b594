//! The kernel that makes no bet: values of a batch may push each other along at no extra cost.
//!
//! ```text
//! for each batch of values:
//!     search for them all, on the tails as they were before the batch
//!     for each value in turn:
//!         its slot is now final: store it
//!         move every value that may follow it to at least the next slot     in vectors
//! ```

use super::locate::{GROUP, Reach};
use super::tails::Writer;
use super::{CHUNK, Lane, Pass, Simd};
use core::hint::{black_box, select_unpredictable};

impl<L: Lane> Pass<'_, L> {
    /// Places all the values that are left.
    #[inline(always)]
    pub(super) fn crowded<S: Simd<L>>(&mut self, simd: S, mut reach: Reach) {
        simd.run(
            #[inline(always)]
            || {
                let (mut probes, mut found) = ([L::MAX; CHUNK + GROUP], [L::MAX; GROUP]);
                self.write_probes(&mut probes);
                let values = self.values[self.done..].chunks(GROUP);
                let ranks = self.ranks[self.done..].chunks_mut(GROUP);
                for ((values, ranks), probes) in values.zip(ranks).zip(probes.as_chunks().0) {
                    let probes: &[L; GROUP] = probes;
                    // Seen through, the search is unrolled into more state than registers hold.
                    self.tails.locate(simd, reach, black_box(probes), black_box(&mut found[..]));
                    let mut writer = self.tails.writer(usize::MAX);
                    let highest = match (values.first_chunk(), ranks.first_chunk_mut()) {
                        (Some(values), Some(ranks)) if S::HAS_REGISTERS => {
                            store_by_vectors(simd, &mut writer, values, probes, &found, ranks)
                        }
                        _ => store_by_steps(&mut writer, values, probes, &found, ranks),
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
    probes: &[L; GROUP],
    found: &[L; GROUP],
    ranks: &mut [u32; GROUP],
) -> usize {
    let mut highest = 0;
    let vectors = GROUP / S::LANES;
    let (mut pending, mut later) = ([simd.splat(L::MAX); 4], [simd.splat(L::MAX); 4]);
    for vector in 0..vectors {
        pending[vector] = simd.load(&found[vector * S::LANES..]);
        later[vector] = simd.load(&probes[vector * S::LANES..]);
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
/// steps right.
#[inline(always)]
fn store_by_steps<L: Lane>(
    writer: &mut Writer<'_, L>,
    values: &[L],
    probes: &[L],
    found: &[L],
    ranks: &mut [u32],
) -> usize {
    let mut highest = 0;
    let (mut before, mut next) = (L::MAX, 0);
    for (((&value, &probe), found), rank) in values.iter().zip(probes).zip(found).zip(ranks) {
        let mut slot = found.slot().max(select_unpredictable(before < probe, next, 0));
        while writer.get(slot).is_some_and(|tail| tail < probe) {
            slot += 1;
        }
        (before, next) = (value, slot + 1);
        writer.set(slot, value);
        (*rank, highest) = (next as u32, highest.max(next));
    }
    highest
}
