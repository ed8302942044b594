//! Sequences so short that setting up the kernels would cost more than it saves.

use crate::{Key, Order};

/// The longest sequence handled here.
pub(crate) const MAX_VALUES: usize = 24;

/// Passes on each value's index and rank, and returns the length of a longest chain.
#[inline(always)]
pub(crate) fn rank<T: Key>(order: Order, values: &[T], ranked: impl FnMut(usize, u32)) -> usize {
    match order.is_strict() {
        true => rank_by(order.flip(), values, |tail, height| tail < height, ranked),
        false => rank_by(order.flip(), values, |tail, height| tail <= height, ranked),
    }
}

#[inline(always)]
fn rank_by<T: Key>(
    flip: u64,
    values: &[T],
    precedes: impl Fn(u64, u64) -> bool,
    mut ranked: impl FnMut(usize, u32),
) -> usize {
    let (mut tails, mut len) = ([u64::MAX; MAX_VALUES], 0);
    for (index, value) in values.iter().enumerate().filter(|(_, value)| !value.lacks_code()) {
        let height = value.to_code() ^ flip;
        let mut slot = len;
        while slot > 0 && !precedes(tails[slot - 1], height) {
            slot -= 1;
        }
        tails[slot] = height;
        len = len.max(slot + 1);
        ranked(index, slot as u32 + 1);
    }
    len
}

#[inline]
pub(crate) fn len<T: Key>(order: Order, values: &[T]) -> usize {
    rank(order, values, |_, _| ())
}

#[inline]
pub(crate) fn indices<T: Key>(order: Order, values: &[T]) -> alloc::vec::Vec<usize> {
    let mut ranks = [0; MAX_VALUES];
    let len = rank(order, values, |index, rank| ranks[index] = rank);
    crate::compare::trace_from(len, &ranks[..values.len()])
}
