//! Patience sorting of one chunk, by whichever kernel suits it.
//!
//! Tail `k` is the least value that ends a chain of `k + 1` values. Each value goes to the first
//! slot whose tail it may not follow, and that slot plus one is its rank.
//!
//! ```text
//! survey the chunk
//! if it fills consecutive slots, or all lands in one slot:  store it at once
//! else:                                                     climb the ladder of kernels
//! ```

/// Whether the processor has some features: asked at run time with `std`, else as compiled.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! has_features {
    ($($name:tt),*) => {{
        #[cfg(feature = "std")]
        let present = $(std::is_x86_feature_detected!($name))&&*;
        #[cfg(not(feature = "std"))]
        let present = cfg!(all($(target_feature = $name),*));
        present
    }};
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod crowded;
mod engine;
mod extremes;
mod follow;
mod ladder;
mod locate;
mod portable;
mod row;
mod scattered;
mod short;
mod simd;
mod split;
mod tails;
mod window;

use core::hint::select_unpredictable;
pub use engine::Backend;
pub(crate) use engine::{Engine, Entry};
pub(crate) use extremes::extremes;
pub(crate) use ladder::{Kernel, Ladder};
pub(crate) use short::SHORT;
pub(crate) use simd::Lane;
use simd::{Simd, Window};
pub(crate) use tails::Tails;

/// The most values in a chunk.
pub(crate) const CHUNK: usize = 256;
/// The most tails that the kernels take on: they hold slots in 32-bit lanes. Tests lower it to
/// where they can reach it.
const MAX_TAILS: usize = if cfg!(test) { 3 << 19 } else { i32::MAX as usize - 4 * CHUNK };

/// One chunk and the tails that it goes onto.
pub(crate) struct Pass<'a, L> {
    tails: &'a mut Tails<L>,
    /// What a value needs added to be its *probe*, the number that a tail must be less than for
    /// the value to follow it. With probes one comparison serves strict and other orders alike.
    bias: L,
    values: &'a [L],
    ranks: &'a mut [u32],
    /// How many values have been placed.
    done: usize,
}

impl<'a, L: Lane> Pass<'a, L> {
    /// `values` holds 1 to `CHUNK` values. `ranks` receives their ranks, modulo 2³².
    #[inline]
    pub(crate) fn new(
        tails: &'a mut Tails<L>,
        strict: bool,
        values: &'a [L],
        ranks: &'a mut [u32],
    ) -> Self {
        let (bias, ranks) = (L::from(i32::from(!strict)), &mut ranks[..values.len()]);
        Self { tails, bias, values, ranks, done: 0 }
    }

    /// A pass of some of the values over the same tails.
    fn part<'b>(&'b mut self, values: &'b [L], ranks: &'b mut [u32]) -> Pass<'b, L> {
        Pass::new(self.tails, self.bias == L::from(0), values, ranks)
    }

    /// Places the chunk and returns the kernel that finished it.
    fn run<S: Simd<L>>(&mut self, simd: S, ladders: &mut [Ladder]) -> Kernel {
        simd.run(
            #[inline(always)]
            || {
                self.tails.make_room(self.values.len());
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

    /// How many values may not follow the one before them.
    #[inline(always)]
    fn breaks(&self) -> usize {
        let mut breaks = 0u32;
        for (&earlier, &later) in self.values.iter().zip(&self.values[1..]) {
            breaks += u32::from(earlier >= later + self.bias);
        }
        breaks as usize
    }

    #[inline(always)]
    fn all_at_once(&mut self, least: L, greatest: L) -> Option<Kernel> {
        let count = self.values.len();
        let ends = (self.values[0], self.values[count - 1]);
        if ends != (least, greatest) && ends != (greatest, least) {
            return None;
        }
        let breaks = self.breaks();
        if breaks != 0 && breaks != count - 1 {
            return None;
        }
        let start = self.tails.slot_of(least + self.bias);
        let slots = &mut self.tails.slots[start..][..count];
        let (kernel, end) = if breaks == 0 {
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

    /// Places a chunk that holds `L::MAX`, in an order that allows ties. That value has no probe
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
