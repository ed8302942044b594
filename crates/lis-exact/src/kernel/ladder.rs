//! The choice of kernel.
//!
//! ```text
//! if the chunk fills consecutive slots, or all lands in one slot:  store it at once
//! else:                                                            climb the ladder
//! ```
//!
//! The kernels form a ladder, from the cheapest, which assumes most about the input, to the
//! dearest, which assumes nothing. Each stops when its assumption has failed too often, and the
//! next takes over at that value. A chunk starts on the rung that finished the one before, and now
//! and then on the lowest. So the choice follows the data, and never changes the result.

use super::chunk::{CHUNK, Chunk, Kernel};
use super::extremes::extremes;
use super::simd::{Lane, Simd};
use core::hint::select_unpredictable;

/// Chunks on one rung before the lower rungs are tried again. Such a try wastes part of a chunk if
/// the input has not changed, so the wait doubles after each one that fails.
const RETRY_AFTER: u8 = 8;

/// The wait stops growing at 64 chunks: failed tries then cost next to nothing, and a change in
/// the input is still noticed within 16,384 values.
const MOST_DOUBLINGS: u8 = 3;

/// The most tails that the kernels take on: they hold slots in 32-bit lanes, and may look a few
/// chunks past the last tail. Tests lower it to where they can reach it.
const MAX_TAILS: usize = if cfg!(test) { 3 << 19 } else { i32::MAX as usize - 4 * CHUNK };

/// Which kernel has been working, and for how many chunks.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ladder {
    rung: Kernel,
    /// Chunks since the rung was reached or the lower ones were tried.
    age: u8,
    /// How often the wait has doubled.
    doublings: u8,
}

impl<L: Lane> Chunk<'_, L> {
    /// Places the chunk and returns the kernel that finished it.
    pub(super) fn run<S: Simd<L>>(&mut self, simd: S, ladders: &mut [Ladder]) -> Kernel {
        simd.run(
            #[inline(always)]
            || {
                self.tails.reserve(self.values.len());
                if self.tails.len > MAX_TAILS {
                    return self.one_by_one();
                }
                let (least, greatest) = extremes(self.values).expect("a chunk is not empty");
                if self.bias != L::from(0) && greatest == L::MAX {
                    return self.around_maxima(simd, ladders);
                }
                self.all_at_once(least, greatest).unwrap_or_else(
                    #[inline(always)]
                    || self.climb(simd, ladders, least, greatest),
                )
            },
        )
    }

    /// Places values in `least..=greatest` and returns the kernel that placed the last. The first
    /// ladder is this chunk's own; any second is for the upper part of a split.
    #[inline(always)]
    fn climb<S: Simd<L>>(
        &mut self,
        simd: S,
        ladders: &mut [Ladder],
        least: L,
        greatest: L,
    ) -> Kernel {
        let (ladder, inner) = ladders.split_first_mut().expect("a chunk has a ladder");
        ladder.age += 1;
        let before = ladder.rung;
        if ladder.age == RETRY_AFTER << ladder.doublings {
            let doublings = (ladder.doublings + 1).min(MOST_DOUBLINGS);
            *ladder = Ladder { doublings, ..Ladder::default() };
        }
        loop {
            let next = match ladder.rung {
                Kernel::Follow => {
                    self.follow();
                    if S::KEEPS_STATE_IN_VECTORS { Kernel::FrameOf2 } else { Kernel::Scattered }
                }
                Kernel::FrameOf2 if S::KEEPS_STATE_IN_VECTORS => {
                    self.frame::<_, 2>(simd.for_frames(), least, greatest);
                    Kernel::FrameOf4
                }
                Kernel::FrameOf4 if S::KEEPS_STATE_IN_VECTORS => {
                    self.frame::<_, 4>(simd.for_frames(), least, greatest);
                    Kernel::FrameOf8
                }
                Kernel::FrameOf8 if S::KEEPS_STATE_IN_VECTORS => {
                    self.frame::<_, 8>(simd.for_frames(), least, greatest);
                    Kernel::Scattered
                }
                Kernel::Scattered => {
                    self.scattered(simd, self.reach(least, greatest), usize::MAX);
                    Kernel::Split
                }
                Kernel::Split => {
                    let suits = !inner.is_empty()
                        && self.split(simd, self.reach(least, greatest), |mut upper| {
                            upper.run(simd, inner);
                        });
                    if suits && self.done < self.values.len() {
                        self.crowded(simd, self.reach(least, greatest));
                    }
                    Kernel::Crowded
                }
                _ => {
                    self.crowded(simd, self.reach(least, greatest));
                    Kernel::Crowded
                }
            };
            if self.done == self.values.len() {
                if ladder.rung != before {
                    (ladder.age, ladder.doublings) = (0, 0);
                }
                return ladder.rung;
            }
            ladder.rung = next;
        }
    }

    /// Places a chunk that holds `L::MAX`, in an order that allows ties. That value has no threshold
    /// and needs none: it extends the longest chain, and its slot holds it already.
    fn around_maxima<S: Simd<L>>(&mut self, simd: S, ladders: &mut [Ladder]) -> Kernel {
        let (mut others, mut ranks, mut count) = ([L::MAX; CHUNK], [0; CHUNK], 0);
        for &value in self.values {
            others[count % CHUNK] = value;
            count += usize::from(value != L::MAX);
        }
        let mut len = self.tails.len as u32;
        if count > 0 {
            self.part(&others[..count], &mut ranks).run(simd, ladders);
        }
        let mut next = 0;
        for (&value, rank) in self.values.iter().zip(self.ranks.iter_mut()) {
            *rank = select_unpredictable(value == L::MAX, len + 1, ranks[next % CHUNK]);
            next += usize::from(value != L::MAX);
            len = len.max(*rank);
        }
        self.tails.len = len as usize;
        Kernel::OneByOne
    }

    /// The textbook loop, for any number of tails. It has no use for the tree.
    fn one_by_one(&mut self) -> Kernel {
        self.tails.levels.clear();
        for (&value, rank) in self.values.iter().zip(self.ranks.iter_mut()) {
            let is_last = self.bias != L::from(0) && value == L::MAX;
            let slot = if is_last { self.tails.len } else { self.tails.slot_of(value + self.bias) };
            self.tails.slots[slot] = value;
            self.tails.len = self.tails.len.max(slot + 1);
            *rank = (slot + 1) as u32;
        }
        Kernel::OneByOne
    }
}
