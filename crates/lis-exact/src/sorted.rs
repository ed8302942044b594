//! Turns any sequence and order into a permutation with the same chains.

use crate::key::Key;
use crate::order::Order;
use alloc::vec::Vec;

/// The indices of the values that are present, sorted so that a later value may follow an earlier
/// one exactly if its index comes later here. Equal values go last to first in a strict order.
pub(crate) fn indices<T: Key>(order: Order, values: &[T]) -> impl Iterator<Item = usize> {
    let flip_index = if order.is_strict() { usize::MAX } else { 0 };
    let mut sorted: Vec<(u64, usize)> = (values.iter().enumerate())
        .filter_map(|(index, value)| Some((value.ordinal()? ^ order.flip(), index ^ flip_index)))
        .collect();
    sorted.sort_unstable();
    sorted.into_iter().map(move |(_, index)| index ^ flip_index)
}
