//! Vectors as plain arrays, left to the compiler.

use super::simd::{Lane, Simd};
use core::array::from_fn;

/// Arrays of `N` lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable<const N: usize>;

impl<L: Lane, const N: usize> Simd<L> for Portable<N> {
    type Vector = [L; N];
    type Mask = [bool; N];
    const LANES: usize = N;

    #[inline(always)]
    fn load(self, from: &[L]) -> [L; N] {
        let from = &from[..N];
        from_fn(|lane| from[lane])
    }

    #[inline(always)]
    fn splat(self, value: L) -> [L; N] {
        [value; N]
    }

    #[inline(always)]
    fn less(self, left: [L; N], right: [L; N]) -> [bool; N] {
        from_fn(|lane| left[lane] < right[lane])
    }

    #[inline(always)]
    fn replace(self, old: [L; N], new: [L; N], wanted: [bool; N], barred: [bool; N]) -> [L; N] {
        from_fn(|lane| if wanted[lane] & !barred[lane] { new[lane] } else { old[lane] })
    }

    #[inline(always)]
    fn carry(self, mask: [bool; N], first: bool) -> [bool; N] {
        from_fn(|lane| if lane == 0 { first } else { mask[lane - 1] })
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
