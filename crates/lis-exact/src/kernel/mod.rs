//! Patience sorting of one chunk, by whichever kernel suits it.
//!
//! `tails[k]` is the least value that ends a chain of `k + 1` values. Each value goes to the
//! first slot whose tail it may not follow, and that slot plus one is its rank. One fact lets the
//! kernels work out of turn:
//!
//! - Tails only fall, so a slot found on out-of-date tails is never too far right.
//!
//! ```text
//! survey the chunk
//! if it is one chain above all the tails, or all lands in one slot:  store it at once
//! else if most of it lands far below the top:                        search for every value
//! else:
//!     place values by `window` until one lands below it, and search for the rest
//! ```

/// Whether the processor has a feature: asked at run time with `std`, else as compiled.
#[cfg(target_arch = "x86_64")]
macro_rules! has_feature {
    ($name:tt) => {{
        #[cfg(feature = "std")]
        let present = std::is_x86_feature_detected!($name);
        #[cfg(not(feature = "std"))]
        let present = cfg!(target_feature = $name);
        present
    }};
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod engine;
mod portable;
mod search;
mod simd;
mod window;

pub use engine::Backend;
pub(crate) use engine::Engine;
pub(crate) use simd::Lane;
use simd::Simd;

/// The most values in a chunk: a position in it fits a byte.
pub(crate) const CHUNK: usize = 256;
/// Slots that the kernels may read past the last one that a chunk can fill.
pub(crate) const PADDING: usize = 64;

/// Positions in a chunk.
type Picks = [u8; CHUNK];

const EVERY_PICK: Picks = {
    let (mut picks, mut pick) = ([0; CHUNK], 0);
    while pick < CHUNK {
        picks[pick] = pick as u8;
        pick += 1;
    }
    picks
};

/// How a chunk was placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// Each value went one slot higher than the one before.
    Chain,
    /// Every value went to the same slot.
    OneSlot,
    Windowed,
    Searched,
    OneByOne,
}

/// One chunk and the tails that it goes onto.
pub(crate) struct Pass<'a, L> {
    /// `len` sorted tails, then `L::MAX` in at least `count + PADDING` slots.
    pub(crate) tails: &'a mut [L],
    pub(crate) len: usize,
    pub(crate) strict: bool,
    pub(crate) chunk: &'a [L; CHUNK],
    /// How many values of `chunk` are in use; at least one.
    pub(crate) count: usize,
    /// Receives each value's rank, modulo 2³².
    pub(crate) ranks: &'a mut [u32; CHUNK],
}

/// What one vectorised look at a chunk tells.
struct Survey<L> {
    least: L,
    greatest: L,
    /// Values that may not follow the one before them.
    breaks: usize,
    /// Values that would now land below the window.
    deep: usize,
}

impl<L: Lane> Pass<'_, L> {
    /// Places the chunk, with `R` vectors for the window.
    #[inline(always)]
    fn run<S: Simd<L>, const R: usize>(&mut self, simd: S) -> Outcome {
        let count = self.count;
        let base = self.len.saturating_sub(R * S::LANES * 3 / 4);
        let Survey { least, greatest, breaks, deep } = self.survey(base);
        if !self.strict && greatest == L::MAX {
            self.place_one_by_one();
            return Outcome::OneByOne;
        }
        if breaks == 0 && (self.len == 0 || self.tails[self.len - 1] < self.probe(least)) {
            self.tails[self.len..][..count].copy_from_slice(&self.chunk[..count]);
            for (rank, step) in self.ranks[..count].iter_mut().zip(1..) {
                *rank = (self.len as u32).wrapping_add(step);
            }
            self.len += count;
            return Outcome::Chain;
        }
        if breaks == count - 1 {
            let slot = self.slot_of(least);
            if self.probe(greatest) <= self.tails[slot] {
                self.tails[slot] = least;
                self.ranks[..count].fill((slot + 1) as u32);
                self.len = self.len.max(slot + 1);
                return Outcome::OneSlot;
            }
        }
        let (outcome, picks) = if deep > 0 || (base > 0 && self.probe(least) <= self.tails[base]) {
            (Outcome::Searched, &EVERY_PICK[..count])
        } else {
            let done = self.window::<S, R>(simd, base);
            (Outcome::Windowed, &EVERY_PICK[done..count])
        };
        if !picks.is_empty() {
            self.search(simd, picks, least, greatest);
        }
        outcome
    }

    #[inline(always)]
    fn survey(&self, base: usize) -> Survey<L> {
        let (values, floor) = (&self.chunk[..self.count], self.tails[base]);
        let (mut least, mut greatest, mut deep) = (values[0], values[0], 0u32);
        for &value in values {
            least = least.min(value);
            greatest = greatest.max(value);
            deep += u32::from(value < floor);
        }
        let pairs = values.iter().zip(&values[1..]);
        let breaks: u32 = match self.strict {
            true => pairs.map(|(earlier, later)| u32::from(earlier >= later)).sum(),
            false => pairs.map(|(earlier, later)| u32::from(earlier > later)).sum(),
        };
        Survey {
            least,
            greatest,
            breaks: breaks as usize,
            deep: if base == 0 { 0 } else { deep as usize },
        }
    }

    /// The number that a tail must be less than for `value` to follow it. With it one comparison
    /// serves strict and non-strict orders alike, but for `L::MAX` in the latter.
    #[inline(always)]
    fn probe(&self, value: L) -> L {
        value + L::from(!self.strict)
    }

    #[inline(always)]
    fn slot_of(&self, value: L) -> usize {
        let probe = self.probe(value);
        self.tails[..self.len].partition_point(|&tail| tail < probe)
    }

    /// The textbook loop, for a non-strict chunk that holds `L::MAX`, which has no probe.
    fn place_one_by_one(&mut self) {
        for (&value, rank) in self.chunk[..self.count].iter().zip(self.ranks.iter_mut()) {
            let slot = match self.tails[..self.len].last() {
                Some(&top) if top > value => {
                    self.tails[..self.len].partition_point(|&tail| tail <= value)
                }
                _ => self.len,
            };
            self.tails[slot] = value;
            self.len = self.len.max(slot + 1);
            *rank = (slot + 1) as u32;
        }
    }
}
