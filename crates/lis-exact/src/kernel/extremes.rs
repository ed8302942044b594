//! The least and the greatest of a short slice.

/// It looks at the whole blocks and then at a last block that overlaps them, so that no values are
/// left over for a scalar loop.
#[inline(always)]
pub(crate) fn extremes<T: Copy + Ord>(values: &[T]) -> Option<(T, T)> {
    /// Whole vectors on every back end.
    const BLOCK: usize = 16;
    let first = *values.first()?;
    Some(match values.last_chunk::<BLOCK>() {
        Some(last) => widen(widen((first, first), &values[..values.len() / BLOCK * BLOCK]), last),
        None => widen((first, first), values),
    })
}

#[inline(always)]
fn widen<T: Copy + Ord>((mut least, mut greatest): (T, T), values: &[T]) -> (T, T) {
    for &value in values {
        (least, greatest) = (least.min(value), greatest.max(value));
    }
    (least, greatest)
}
