//! 256-bit vectors.
#![allow(unsafe_code)]

use super::simd::{Lane, Simd};
use core::arch::x86_64::*;

/// Proof that the processor has AVX2 and POPCNT.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        (has_feature!("avx2") && has_feature!("popcnt")).then_some(Self(()))
    }

    /// Runs `work`; whatever is inlined into it may use these instructions.
    #[inline(always)]
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(work) }
    }
}

impl<L: Lane> Simd<L> for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;
    const LANES: usize = 32 / size_of::<L>();

    #[inline(always)]
    fn load(self, from: &[L]) -> __m256i {
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm256_loadu_si256(from[..<Self as Simd<L>>::LANES].as_ptr().cast()) }
    }

    #[inline(always)]
    fn splat(self, value: L) -> __m256i {
        self.load(&[value; 8])
    }

    #[inline(always)]
    fn less(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_cmpgt_epi32(right, left),
                _ => _mm256_cmpgt_epi64(right, left),
            }
        }
    }

    #[inline(always)]
    fn replace(self, old: __m256i, new: __m256i, wanted: __m256i, barred: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe { _mm256_blendv_epi8(old, new, _mm256_andnot_si256(barred, wanted)) }
    }

    #[inline(always)]
    fn carry(self, mask: __m256i, first: bool) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            let below =
                _mm256_permute2x128_si256::<0x02>(mask, _mm256_set1_epi32(-i32::from(first)));
            match size_of::<L>() {
                4 => _mm256_alignr_epi8::<12>(mask, below),
                _ => _mm256_alignr_epi8::<8>(mask, below),
            }
        }
    }

    #[inline(always)]
    fn slide(self, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            let above = _mm256_permute2x128_si256::<0x21>(vector, self.splat(L::MAX));
            _mm256_alignr_epi8::<8>(above, vector)
        }
    }

    #[inline(always)]
    fn count<const N: usize>(self, masks: [__m256i; N]) -> usize {
        let mut bits = 0;
        for group in masks.chunks(4) {
            // SAFETY: `self` proves the features.
            bits += unsafe {
                let halved = _mm256_packs_epi32(group[0], group[1]);
                match *group {
                    [_, _, c, d] => {
                        let quartered = _mm256_packs_epi16(halved, _mm256_packs_epi32(c, d));
                        4 * _mm256_movemask_epi8(quartered).count_ones()
                    }
                    _ => 2 * _mm256_movemask_epi8(halved).count_ones(),
                }
            } as usize;
        }
        bits / size_of::<L>()
    }
}
