//! 256-bit vectors.
#![allow(unsafe_code)]

use super::features::has_features;
use super::simd::{CACHE_LINE, FrameOps, Lane, Simd};
use core::arch::x86_64::*;

/// Proof that the processor has AVX2 and POPCNT.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        has_features!("avx2", "popcnt").then_some(Self(()))
    }
}

impl<L: Lane> Simd<L> for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;
    type ForFrames = Self;
    const LANES: usize = 32 / size_of::<L>();

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,popcnt")]
        fn enabled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `self` proves the features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn for_frames(self) -> Self::ForFrames {
        self
    }

    #[inline(always)]
    fn load(self, from: &[L]) -> __m256i {
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm256_loadu_si256(from[..<Self as Simd<L>>::LANES].as_ptr().cast()) }
    }

    #[inline(always)]
    fn store(self, vector: __m256i, to: &mut [L]) {
        let to = &mut to[..<Self as Simd<L>>::LANES];
        // SAFETY: `self` proves the features, and the slice is as long as the vector.
        unsafe { _mm256_storeu_si256(to.as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn tally(self, counts: __m256i, mask: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_sub_epi32(counts, mask),
                _ => _mm256_sub_epi64(counts, mask),
            }
        }
    }

    #[inline(always)]
    fn splat(self, value: L) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_set1_epi32(value.into() as i32),
                _ => _mm256_set1_epi64x(value.into()),
            }
        }
    }

    #[inline(always)]
    fn add(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_add_epi32(left, right),
                _ => _mm256_add_epi64(left, right),
            }
        }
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
    fn bits(self, mask: __m256i) -> u16 {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u16,
                _ => _mm256_movemask_pd(_mm256_castsi256_pd(mask)) as u16,
            }
        }
    }

    #[inline(always)]
    fn compress(self, vector: __m256i, bits: u16, to: &mut [L]) {
        let sources = const { &compressions(size_of::<L>() / 4) }[usize::from(bits as u8)];
        // SAFETY: `self` proves the features.
        let packed = unsafe {
            _mm256_permutevar8x32_epi32(vector, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(sources)))
        };
        self.store(packed, to);
    }

    #[inline(always)]
    fn count_less(self, node: &[L], threshold: L) -> usize {
        let (threshold, low, high) =
            (self.splat(threshold), self.load(node), self.load(&node[L::NODE / 2..]));
        let masks = [Simd::<L>::less(self, low, threshold), Simd::<L>::less(self, high, threshold)];
        FrameOps::<L>::count(self, masks)
    }

    #[inline(always)]
    fn rank_in(self, slots: __m256i, lane: usize) -> (__m256i, u32) {
        let lane = lane as i64;
        // SAFETY: `self` proves the features.
        unsafe {
            let halves = match size_of::<L>() {
                4 => _mm256_set1_epi32(lane as i32),
                _ => _mm256_set1_epi64x((2 * lane + 1) << 32 | (2 * lane)),
            };
            let slot = _mm256_permutevar8x32_epi32(slots, halves);
            let rank = _mm256_add_epi32(slot, self.splat(L::from(1)));
            (rank, _mm256_cvtsi256_si32(rank) as u32)
        }
    }

    #[inline(always)]
    fn raise(self, slots: __m256i, floor: __m256i, mask: __m256i) -> __m256i {
        // SAFETY: `self` proves the features. A slot fits the low half of a wide lane.
        unsafe { _mm256_max_epi32(slots, _mm256_and_si256(floor, mask)) }
    }
}

impl<L: Lane> FrameOps<L> for Avx2 {
    #[inline(always)]
    fn less_shifted(self, left: __m256i, right: __m256i) -> __m256i {
        let mask = Simd::<L>::less(self, left, right);
        // SAFETY: `self` proves the features.
        unsafe {
            let below = _mm256_permute2x128_si256::<0x02>(mask, _mm256_set1_epi32(-1));
            match size_of::<L>() {
                4 => _mm256_alignr_epi8::<12>(mask, below),
                _ => _mm256_alignr_epi8::<8>(mask, below),
            }
        }
    }

    #[inline(always)]
    fn replace(self, old: __m256i, new: __m256i, wanted: __m256i, lower: __m256i) -> __m256i {
        // SAFETY: `self` proves the features.
        unsafe {
            match size_of::<L>() {
                4 => _mm256_blendv_epi8(old, _mm256_min_epi32(old, new), wanted),
                _ => _mm256_blendv_epi8(old, new, _mm256_andnot_si256(lower, wanted)),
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
        let mut bytes = 0;
        for group in masks.chunks(4) {
            // SAFETY: `self` proves the features.
            bytes += unsafe {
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
        bytes / size_of::<L>()
    }
}

/// For each set of lanes that are `words` 32-bit words wide, the indices of its words, a byte each.
const fn compressions(words: usize) -> [i64; 256] {
    let (mut table, mut set) = ([0; 256], 0);
    while set < 256 {
        let mut word = 8;
        while word > 0 {
            word -= 1;
            if set >> (word / words) & 1 == 1 {
                table[set] = table[set] << 8 | word as i64;
            }
        }
        set += 1;
    }
    table
}

/// Starts loading `values` into the cache.
#[inline(always)]
pub(super) fn prefetch<T>(values: &[T]) {
    for line in values.chunks(CACHE_LINE / size_of::<T>()) {
        // SAFETY: every x86-64 processor has this hint, and it cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(line.as_ptr().cast()) };
    }
}
