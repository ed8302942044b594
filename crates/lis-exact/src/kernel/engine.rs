//! The choice of instruction set.

use super::{Outcome, Pass, portable::Portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};

/// A set of vector instructions. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2, on x86-64.
    Avx2,
    /// AVX-512F, on x86-64.
    Avx512,
}

/// A back end that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    /// Arrays with as many lanes as AVX-512 has, so that any machine tests those widths.
    #[cfg(test)]
    Arrays512,
}

/// Defines the entry to the kernels for one lane type. It is not generic, so the kernels are
/// compiled once, here, and not in each crate that calls them.
macro_rules! entry {
    ($name:ident, $lane:ty, $registers:literal) => {
        pub(crate) fn $name(self, pass: &mut Pass<'_, $lane>) -> Outcome {
            match self {
                Self::Portable => pass.run::<_, 4>(Portable::<4>),
                #[cfg(target_arch = "x86_64")]
                Self::Avx2(simd) => simd.run(
                    #[inline(always)]
                    || pass.run::<_, $registers>(simd),
                ),
                #[cfg(target_arch = "x86_64")]
                Self::Avx512(simd) => simd.run(
                    #[inline(always)]
                    || pass.run::<_, 4>(simd),
                ),
                #[cfg(test)]
                Self::Arrays512 => pass.run::<_, 4>(Portable::<{ 64 / size_of::<$lane>() }>),
            }
        }
    };
}

impl Engine {
    pub(crate) fn new(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Portable => Some(Self::Portable),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            _ => None,
        }
    }

    /// The widest back end there is.
    pub(crate) fn widest() -> Self {
        Self::new(Backend::Avx512).or_else(|| Self::new(Backend::Avx2)).unwrap_or(Self::Portable)
    }

    /// Runs `work`, letting the compiler vectorise what is inlined into it for this back end.
    #[inline(always)]
    pub(crate) fn vectorised<R>(self, work: impl FnOnce() -> R) -> R {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(work),
            _ => work(),
        }
    }

    entry!(run_narrow, i32, 4);
    entry!(run_wide, i64, 8);
}
