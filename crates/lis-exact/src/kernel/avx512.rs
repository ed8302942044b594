//! 512-bit vectors.
#![allow(unsafe_code)]

use super::simd::{Lane, Simd};
use core::arch::x86_64::*;

/// Proof that the processor has AVX-512F and POPCNT.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        (has_feature!("avx512f") && has_feature!("popcnt")).then_some(Self(()))
    }

    /// Runs `work`; whatever is inlined into it may use these instructions.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(work) }
    }
}

impl<L: Lane> Simd<L> for Avx512 {
    type Vector = __m512i;
    type Mask = u16;
    const LANES: usize = 64 / size_of::<L>();

    #[inline(always)]
    fn load(self, from: &[L]) -> __m512i {
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm512_loadu_si512(from[..<Self as Simd<L>>::LANES].as_ptr().cast()) }
    }

    #[inline(always)]
    fn splat(self, value: L) -> __m512i {
        self.load(&[value; 16])
    }

    #[inline(always)]
    fn less(self, left: __m512i, right: __m512i) -> u16 {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_cmplt_epi32_mask(left, right),
                _ => _mm512_cmplt_epi64_mask(left, right).into(),
            }
        }
    }

    #[inline(always)]
    fn replace(self, old: __m512i, new: __m512i, wanted: u16, barred: u16) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_mask_mov_epi32(old, wanted & !barred, new),
                _ => _mm512_mask_mov_epi64(old, (wanted & !barred) as u8, new),
            }
        }
    }

    #[inline(always)]
    fn carry(self, mask: u16, first: bool) -> u16 {
        mask << 1 | u16::from(first)
    }

    #[inline(always)]
    fn slide(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_alignr_epi64::<2>(self.splat(L::MAX), vector) }
    }

    #[inline(always)]
    fn count<const N: usize>(self, masks: [u16; N]) -> usize {
        masks.iter().map(|mask| mask.count_ones() as usize).sum()
    }
}
