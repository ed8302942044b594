//! The choice of instruction set.

use super::chunk::{Chunk, Kernel};
use super::ladder::Ladder;
use super::portable::Portable;
use super::short;
use super::simd::Lane;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::{avx2::Avx2, avx512::Avx512, simd::Simd};

/// A set of vector instructions. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2, on x86-64.
    Avx2,
    /// AVX-512 F, BW, DQ and VL, on x86-64.
    Avx512,
}

/// A back end that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(Avx512),
    /// Arrays with as many lanes as AVX-512 has, so that any machine tests those widths.
    #[cfg(test)]
    Arrays512,
}

/// Evaluates `$work` with `$simd` bound to the engine's instructions for lanes of type `$lane`.
macro_rules! dispatch {
    ($engine:expr, $lane:ty, |$simd:ident| $work:expr) => {
        match $engine {
            Engine::Portable => {
                let $simd = Portable::<4>;
                $work
            }
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Engine::Avx2($simd) => $work,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Engine::Avx512($simd) => $work,
            #[cfg(test)]
            Engine::Arrays512 => {
                let $simd = Portable::<{ <$lane>::NODE }>;
                $work
            }
        }
    };
}

/// The ways into the kernels for one lane type. They are not generic, so the kernels are compiled
/// once, here, and not in each crate that calls them.
pub(crate) trait Entry: Lane {
    /// Places a chunk and returns the kernel that finished it.
    fn place(engine: Engine, chunk: Chunk<'_, Self>, ladders: &mut [Ladder; 2]) -> Kernel;

    /// Ranks a whole short sequence and returns the highest rank, unless it declines.
    fn rank_short(
        engine: Engine,
        strict: bool,
        values: &[Self],
        ranks: &mut [u32],
    ) -> Option<usize>;
}

macro_rules! entries {
    ($($lane:ty),*) => {$(
        impl Entry for $lane {
            fn place(engine: Engine, mut chunk: Chunk<'_, Self>, ladders: &mut [Ladder; 2]) -> Kernel {
                dispatch!(engine, $lane, |simd| chunk.run(simd, ladders))
            }

            fn rank_short(
                engine: Engine,
                strict: bool,
                values: &[Self],
                ranks: &mut [u32],
            ) -> Option<usize> {
                dispatch!(engine, $lane, |simd| short::rank(simd, strict, values, ranks))
            }
        }
    )*};
}
entries!(i32, i64);

impl Engine {
    #[inline]
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Portable => Some(Self::Portable),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
            _ => None,
        }
    }

    /// The widest back end there is.
    #[inline]
    pub(crate) fn widest() -> Self {
        Self::new(Backend::Avx512).or_else(|| Self::new(Backend::Avx2)).unwrap_or(Self::Portable)
    }

    /// Starts loading `values` into the cache, where there is an instruction for it.
    #[inline(always)]
    #[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), expect(unused_variables))]
    pub(crate) fn prefetch<T>(values: &[T]) {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        super::avx2::prefetch(values);
    }

    /// Runs `work`, letting the compiler vectorise what is inlined into it for this back end.
    #[inline(always)]
    pub(crate) fn vectorised<R>(self, work: impl FnOnce() -> R) -> R {
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(simd) => Simd::<i32>::run(simd, work),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx512(simd) => Simd::<i32>::run(simd, work),
            _ => work(),
        }
    }
}
