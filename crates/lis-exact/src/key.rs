//! The number types, and their map to unsigned codes of the same order.

/// A primitive integer of at most 64 bits, `f32` or `f64`.
pub trait Key: Copy + Send + Sync + Coded {
    /// A number that compares as the value does. NaN has none; both zeros have the same one.
    fn ordinal(self) -> Option<u64>;

    /// The value with this [`ordinal`](Self::ordinal); a zero comes back unsigned.
    ///
    /// A number that is no value's ordinal gives the nearest value, so the result is never NaN
    /// and never falls as `ordinal` grows.
    ///
    /// ```
    /// use lis_exact::Key;
    ///
    /// assert_eq!(f32::from_ordinal((-1.5f32).ordinal().unwrap()), -1.5);
    /// assert_eq!((u8::from_ordinal(300), f64::from_ordinal(0)), (255, f64::NEG_INFINITY));
    /// ```
    fn from_ordinal(ordinal: u64) -> Self;
}

pub(crate) use sealed::Coded;

mod sealed {
    pub trait Coded: Sized {
        /// Whether a code may need more than 32 bits.
        const WIDE: bool = size_of::<Self>() > 4;

        /// Whether a value can be missing.
        const HAS_GAPS: bool = false;

        /// Like the ordinal, but no wider than the type, and arbitrary for a missing value.
        fn to_code(self) -> u64;

        fn from_code(code: u64) -> Self;

        #[inline(always)]
        fn lacks_code(&self) -> bool {
            false
        }
    }
}

macro_rules! integers {
    ($($int:ty: $unsigned:ty),*) => {$(
        impl Key for $int {
            #[inline]
            fn ordinal(self) -> Option<u64> {
                Some(if Self::MIN == 0 { self as u64 } else { self as u64 ^ (1 << 63) })
            }

            #[inline]
            fn from_ordinal(ordinal: u64) -> Self {
                if Self::MIN == 0 {
                    ordinal.min(Self::MAX as u64) as Self
                } else {
                    i64::from_code(ordinal).clamp(Self::MIN as i64, Self::MAX as i64) as Self
                }
            }
        }

        impl Coded for $int {
            #[inline(always)]
            fn to_code(self) -> u64 {
                (self ^ Self::MIN) as $unsigned as u64
            }

            #[inline(always)]
            fn from_code(code: u64) -> Self {
                code as Self ^ Self::MIN
            }
        }
    )*};
}
integers!(u8: u8, u16: u16, u32: u32, u64: u64, usize: usize);
integers!(i8: u8, i16: u16, i32: u32, i64: u64, isize: usize);

macro_rules! floats {
    ($($float:ty: $bits:ty),*) => {$(
        impl Key for $float {
            #[inline]
            fn ordinal(self) -> Option<u64> {
                (!self.is_nan()).then(|| f64::from(self).to_code())
            }

            #[inline]
            fn from_ordinal(ordinal: u64) -> Self {
                // The codes beyond the infinities are those of NaN.
                let (least, greatest) = (f64::NEG_INFINITY.to_code(), f64::INFINITY.to_code());
                f64::from_code(ordinal.clamp(least, greatest)) as Self
            }
        }

        // The magnitude is added to or taken from the middle code, so the two zeros meet there.
        impl Coded for $float {
            const HAS_GAPS: bool = true;

            #[inline(always)]
            fn to_code(self) -> u64 {
                let (bits, middle) = (self.to_bits(), <$bits>::MAX / 2 + 1);
                u64::from(if bits < middle { bits | middle } else { bits.wrapping_neg() })
            }

            #[inline(always)]
            fn from_code(code: u64) -> Self {
                let (code, middle) = (code as $bits, <$bits>::MAX / 2 + 1);
                Self::from_bits(if code < middle { code.wrapping_neg() } else { code ^ middle })
            }

            #[inline(always)]
            fn lacks_code(&self) -> bool {
                self.is_nan()
            }
        }
    )*};
}
floats!(f32: u32, f64: u64);
