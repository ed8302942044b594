//! Recognises primitive integers behind `T: Ord`, so that they take `lis-exact`'s fast path.

use crate::huge_pages;
use castaway::cast;
use lis_exact::Key;

/// The values as numbers that compare as they do, if they are primitive integers of at most 64
/// bits.
pub(crate) fn ordinals<'a, T: 'a>(
    values: impl ExactSizeIterator<Item = &'a T>,
) -> Option<Vec<u64>> {
    let mut values = values.peekable();
    ordinal(*values.peek()?)?;
    let mut ordinals = huge_pages::buffer(values.len());
    values.for_each(|value| ordinals.push(ordinal(value).unwrap_or_default()));
    Some(ordinals)
}

/// The casts depend on `T` alone and are resolved by the compiler.
#[inline]
fn ordinal<T>(value: &T) -> Option<u64> {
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
