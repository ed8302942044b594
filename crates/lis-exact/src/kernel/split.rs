//! The kernel for a trend among noise: values near the top are parted from those far below.
//!
//! A value above the tail just under some boundary slot lands at or past the boundary, whatever
//! happens below it. The others land below it, unless they push each other over. Until one does,
//! the two parts do not affect each other, so each goes to the kernel that suits it.

use super::chunk::{CHUNK, Chunk};
use super::locate::{GROUP, Reach};
use super::simd::{Lane, MOST_LANES, Simd};

/// How far the boundary lies below the highest slot in reach: a chunk's worth of slots, all that
/// a trend can fill, and the 64 of the largest frame, for the trend's own disorder.
const DEPTH: usize = CHUNK + 64;

/// With fewer slots in reach, too much of the noise lands above the boundary for a split to pay.
const LEAST_REACH: usize = 4 * DEPTH;

/// Some of the values of a chunk, and their positions in it.
struct Part<L> {
    values: [L; CHUNK + GROUP],
    positions: [L; CHUNK + GROUP],
    len: usize,
}

impl<L: Lane> Part<L> {
    const EMPTY: Self = Self { values: [L::MAX; _], positions: [L::MAX; _], len: 0 };

    /// Appends the lanes whose bit is set.
    #[inline(always)]
    fn append<S: Simd<L>>(&mut self, simd: S, values: S::Vector, positions: S::Vector, bits: u16) {
        simd.compress(values, bits, &mut self.values[self.len..]);
        simd.compress(positions, bits, &mut self.positions[self.len..]);
        self.len += bits.count_ones() as usize;
    }

    /// Writes each of the part's `ranks` to its position in `all`.
    #[inline(always)]
    fn spread(&self, ranks: &[u32], all: &mut [u32]) {
        for (position, &rank) in self.positions.iter().zip(ranks) {
            all[position.slot()] = rank;
        }
    }
}

impl<L: Lane> Chunk<'_, L> {
    /// Places values until one of the lower part is pushed over the boundary. `place_upper` must
    /// place all of the upper part. Returns whether the lower part suited the scattered kernel.
    #[inline(always)]
    pub(super) fn split<S: Simd<L>>(
        &mut self,
        simd: S,
        reach: Reach,
        place_upper: impl FnOnce(Chunk<'_, L>),
    ) -> bool {
        if reach.high - reach.low < LEAST_REACH {
            return false;
        }
        let boundary = (reach.high - DEPTH) / L::NODE * L::NODE;
        simd.run(
            #[inline(always)]
            || {
                let (mut lower, mut upper, mut ranks) = (Part::EMPTY, Part::EMPTY, [0; CHUNK]);
                self.divide(simd, self.tails.slots[boundary - 1], &mut lower, &mut upper);
                let (mut end, mut suits) = (self.values.len(), true);
                if lower.len > 0 {
                    let mut chunk = self.part(&lower.values[..lower.len], &mut ranks);
                    suits = chunk.scattered(simd, Reach { high: boundary - 1, ..reach }, boundary);
                    let placed = chunk.done;
                    lower.spread(&ranks[..placed], self.ranks);
                    if placed < lower.len {
                        // The upper part must stop at the same position.
                        end = lower.positions[placed].slot();
                        upper.len = end - self.done - placed;
                    }
                }
                if upper.len > 0 {
                    place_upper(self.part(&upper.values[..upper.len], &mut ranks));
                    upper.spread(&ranks[..upper.len], self.ranks);
                }
                self.done = end;
                suits
            },
        )
    }

    /// Sends the values that may follow `tail` to `upper`, and the others to `lower`.
    #[inline(always)]
    fn divide<S: Simd<L>>(&self, simd: S, tail: L, lower: &mut Part<L>, upper: &mut Part<L>) {
        let mut steps = [L::MAX; GROUP];
        for (lane, step) in steps.iter_mut().enumerate() {
            *step = L::from_slot(lane);
        }
        let (steps, tail, bias) = (simd.load(&steps), simd.splat(tail), simd.splat(self.bias));
        for first in (self.done..self.values.len()).step_by(S::LANES) {
            let rest = &self.values[first..];
            let (values, present) = if rest.len() >= S::LANES {
                (simd.load(rest), u16::MAX >> (MOST_LANES - S::LANES))
            } else {
                let mut spare = [L::MIN; GROUP];
                spare[..rest.len()].copy_from_slice(rest);
                (simd.load(&spare), (1 << rest.len()) - 1)
            };
            let positions = simd.add(steps, simd.splat(L::from_slot(first)));
            let follow = simd.bits(simd.less(tail, simd.add(values, bias)));
            upper.append(simd, values, positions, present & follow);
            lower.append(simd, values, positions, present & !follow);
        }
    }
}
