//! The number types.

/// A primitive integer of at most 64 bits, `f32` or `f64`.
pub trait Key: Copy + Send + Sync + sealed::Sealed {
    /// A number that compares as the value does. NaN has none; both zeros have the same one.
    fn ordinal(self) -> Option<u64>;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! integers {
    ($($t:ty)*) => {$(
        impl sealed::Sealed for $t {}
        impl Key for $t {
            #[inline]
            fn ordinal(self) -> Option<u64> {
                Some(if <$t>::MIN == 0 { self as u64 } else { self as u64 ^ (1 << 63) })
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl sealed::Sealed for f64 {}
impl Key for f64 {
    #[inline]
    fn ordinal(self) -> Option<u64> {
        let bits = (self + 0.0).to_bits();
        (!self.is_nan()).then_some(if bits >> 63 == 0 { bits | 1 << 63 } else { !bits })
    }
}

impl sealed::Sealed for f32 {}
impl Key for f32 {
    #[inline]
    fn ordinal(self) -> Option<u64> {
        f64::from(self).ordinal()
    }
}
