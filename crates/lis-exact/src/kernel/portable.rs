//! Vectors as plain arrays, left to the compiler.

use super::simd::{FrameOps, Lane, Simd};
use core::array::from_fn;

/// Arrays of `N` lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable<const N: usize>;

impl<L: Lane, const N: usize> Simd<L> for Portable<N> {
    type Vector = [L; N];
    type Mask = [bool; N];
    type ForFrames = Self;
    const LANES: usize = N;
    const KEEPS_STATE_IN_VECTORS: bool = N > 4;
    // Four lanes get no vector instructions to speak of, so a large root does not pay.
    const ROOT: usize = if N > 4 { 2 * N + 8 } else { 3 };

    #[inline(never)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn for_frames(self) -> Self::ForFrames {
        self
    }

    #[inline(always)]
    fn load(self, from: &[L]) -> [L; N] {
        let from = &from[..N];
        from_fn(|lane| from[lane])
    }

    #[inline(always)]
    fn store(self, vector: [L; N], to: &mut [L]) {
        to[..N].copy_from_slice(&vector);
    }

    #[inline(always)]
    fn tally(self, counts: [L; N], mask: [bool; N]) -> [L; N] {
        from_fn(|lane| counts[lane] + L::from(i32::from(mask[lane])))
    }

    #[inline(always)]
    fn splat(self, value: L) -> [L; N] {
        [value; N]
    }

    #[inline(always)]
    fn add(self, left: [L; N], right: [L; N]) -> [L; N] {
        from_fn(|lane| left[lane] + right[lane])
    }

    #[inline(always)]
    fn less(self, left: [L; N], right: [L; N]) -> [bool; N] {
        from_fn(|lane| left[lane] < right[lane])
    }

    #[inline(always)]
    fn bits(self, mask: [bool; N]) -> u16 {
        (0..N).map(|lane| u16::from(mask[lane]) << lane).sum()
    }

    #[inline(always)]
    fn compress(self, vector: [L; N], bits: u16, to: &mut [L]) {
        let (to, mut count) = (&mut to[..N], 0);
        for (lane, value) in vector.into_iter().enumerate() {
            to[count % N] = value;
            count += usize::from(bits >> lane & 1);
        }
    }

    #[inline(always)]
    fn count_less(self, node: &[L], threshold: L) -> usize {
        let (node, quarter) = (&node[..L::NODE], L::NODE / 4);
        let first = quarter * (1..4).filter(|part| node[part * quarter - 1] < threshold).count();
        first + (0..quarter - 1).filter(|step| node[first + step] < threshold).count()
    }

    #[inline(always)]
    fn rank_in(self, slots: [L; N], lane: usize) -> ([L; N], u32) {
        let rank = slots[lane] + L::from(1);
        ([rank; N], rank.into() as u32)
    }

    #[inline(always)]
    fn raise(self, slots: [L; N], floor: [L; N], mask: [bool; N]) -> [L; N] {
        from_fn(|lane| if mask[lane] { slots[lane].max(floor[lane]) } else { slots[lane] })
    }
}

impl<L: Lane, const N: usize> FrameOps<L> for Portable<N> {
    #[inline(always)]
    fn less_shifted(self, left: [L; N], right: [L; N]) -> [bool; N] {
        from_fn(|lane| lane == 0 || left[lane - 1] < right[lane])
    }

    #[inline(always)]
    fn replace(self, old: [L; N], new: [L; N], wanted: [bool; N], lower: [bool; N]) -> [L; N] {
        from_fn(|lane| if wanted[lane] & !lower[lane] { new[lane] } else { old[lane] })
    }

    #[inline(always)]
    fn slide(self, vector: [L; N]) -> [L; N] {
        from_fn(|lane| vector.get(lane + N / 4).copied().unwrap_or(L::MAX))
    }

    #[inline(always)]
    fn count<const M: usize>(self, masks: [[bool; N]; M]) -> usize {
        masks.as_flattened().iter().map(|&flag| u32::from(flag)).sum::<u32>() as usize
    }
}
