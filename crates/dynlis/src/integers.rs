//! Recognises primitive integers behind `T: Ord`, so that they take `lis-exact`'s fast path.

use castaway::cast;
use lis_exact::Key;

/// A number that compares as `value` does, if `T` is a primitive integer of at most 64 bits.
///
/// The casts depend on `T` alone and are resolved by the compiler.
#[inline]
pub(crate) fn ordinal<T>(value: &T) -> Option<u64> {
    macro_rules! try_types {
        ($($integer:ty)*) => {$(
            if let Ok(integer) = cast!(value, &$integer) {
                return integer.ordinal();
            }
        )*};
    }
    try_types!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);
    None
}
