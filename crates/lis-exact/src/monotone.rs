//! Sequences that are in order, or against it, from end to end. They need no tails at all.

use crate::kernel::Engine;
use crate::key::Key;
use crate::order::Order;
use core::ops::Range;

/// Pairs compared between two looks at the result: several vectors, so that the branch is rare.
const STRIDE: usize = 64;

/// The indices of a longest chain if every value may follow the one before it, or none may.
/// A tiny sequence is not worth the look.
#[inline]
pub(crate) fn chain<T: Key>(engine: Engine, order: Order, values: &[T]) -> Option<Range<usize>> {
    if values.len() <= crate::short::TINY {
        return None;
    }
    let (first, second, last) = (&values[0], &values[1], values.last()?);
    let allows = |a: &T, b: &T| order.allows(a.to_code().cmp(&b.to_code()));
    let follows = allows(first, second);
    if first.lacks_code() || allows(second, last) != follows {
        return None;
    }
    let chain = if follows { 0 } else { values.len() - 1 }..values.len();
    let (flip, strict) = (order.flip(), order.is_strict());
    let throughout = engine.vectorised(
        #[inline(always)]
        || match (strict, follows) {
            (true, true) => every_pair(values, flip, |a, b| a < b),
            (false, true) => every_pair(values, flip, |a, b| a <= b),
            (true, false) => every_pair(values, !flip, |a, b| a <= b),
            (false, false) => every_pair(values, !flip, |a, b| a < b),
        },
    );
    throughout.then_some(chain)
}

#[inline(always)]
fn every_pair<T: Key>(values: &[T], flip: u64, holds: impl Fn(u64, u64) -> bool) -> bool {
    let height = |value: &T| {
        if T::WIDE { value.to_code() ^ flip } else { u64::from((value.to_code() ^ flip) as u32) }
    };
    for (earlier, later) in values.chunks(STRIDE).zip(values[1..].chunks(STRIDE)) {
        let mut all = true;
        for (a, b) in earlier.iter().zip(later) {
            all &= holds(height(a), height(b)) & !b.lacks_code();
        }
        if !all {
            return false;
        }
    }
    true
}
