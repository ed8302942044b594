//! 512-bit vectors.
#![allow(unsafe_code)]

use super::avx2::Avx2;
use super::features::has_features;
use super::simd::{Lane, Simd};
use core::arch::x86_64::*;

/// Proof that the processor has AVX-512 F, BW, DQ and VL, and what [`Avx2`] proves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(Avx2);

impl Avx512 {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        let present = has_features!("avx512f", "avx512bw", "avx512dq", "avx512vl");
        Avx2::detect().filter(|_| present).map(Self)
    }
}

impl<L: Lane> Simd<L> for Avx512 {
    type Vector = __m512i;
    type Mask = u16;
    // In a frame each value waits for the comparisons of the one before, and AVX-512's comparisons
    // into mask registers have a longer latency than those of AVX2.
    type ForFrames = Avx2;
    const LANES: usize = L::NODE;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn for_frames(self) -> Self::ForFrames {
        self.0
    }

    #[inline(always)]
    fn load(self, from: &[L]) -> __m512i {
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm512_loadu_si512(from[..L::NODE].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m512i, to: &mut [L]) {
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm512_storeu_si512(to[..L::NODE].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn tally(self, counts: __m512i, mask: u16) -> __m512i {
        let one = self.splat(L::from(1));
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_mask_add_epi32(counts, mask, counts, one),
                _ => _mm512_mask_add_epi64(counts, mask as u8, counts, one),
            }
        }
    }

    #[inline(always)]
    fn splat(self, value: L) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_set1_epi32(value.into() as i32),
                _ => _mm512_set1_epi64(value.into()),
            }
        }
    }

    #[inline(always)]
    fn add(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_add_epi32(left, right),
                _ => _mm512_add_epi64(left, right),
            }
        }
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
    fn bits(self, mask: u16) -> u16 {
        mask
    }

    // Compressing straight to memory is very slow on some processors.
    #[inline(always)]
    fn compress(self, vector: __m512i, bits: u16, to: &mut [L]) {
        // SAFETY: `self` proves the features.
        let packed = unsafe {
            match size_of::<L>() {
                4 => _mm512_mask_compress_epi32(vector, bits, vector),
                _ => _mm512_mask_compress_epi64(vector, bits as u8, vector),
            }
        };
        self.store(packed, to);
    }

    #[inline(always)]
    fn count_less(self, node: &[L], threshold: L) -> usize {
        Simd::<L>::less(self, self.load(node), self.splat(threshold)).count_ones() as usize
    }

    #[inline(always)]
    fn rank_in(self, slots: __m512i, lane: usize) -> (__m512i, u32) {
        let lane = self.splat(L::from(lane as i32));
        // SAFETY: `self` proves the features.
        unsafe {
            let slot = match size_of::<L>() {
                4 => _mm512_permutexvar_epi32(lane, slots),
                _ => _mm512_permutexvar_epi64(lane, slots),
            };
            let rank = _mm512_add_epi32(slot, self.splat(L::from(1)));
            (rank, _mm512_cvtsi512_si32(rank) as u32)
        }
    }

    #[inline(always)]
    fn raise(self, slots: __m512i, floor: __m512i, mask: u16) -> __m512i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm512_mask_max_epi32(slots, mask, slots, floor),
                _ => _mm512_mask_max_epi64(slots, mask as u8, slots, floor),
            }
        }
    }
}
