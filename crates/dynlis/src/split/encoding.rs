//! Reduces every type, order and block structure to rising chains of `u64` keys.

use crate::{huge_pages, integers};
use lis_exact::Order;
use std::cmp::Reverse;

/// Keys that rise where the values follow `order`, and tie where they tie.
pub(super) fn rising_keys<T: Ord>(values: &[T], order: Order) -> Vec<u64> {
    let mut keys = match values.first().and_then(integers::ordinal) {
        Some(_) => huge_pages::collect(values.iter().map(|v| integers::ordinal(v).unwrap_or(0))),
        None => ranks(values),
    };
    if !order.is_rising() {
        keys.iter_mut().for_each(|key| *key = !*key);
    }
    keys
}

/// For each value, the number of distinct smaller ones.
fn ranks<T: Ord>(values: &[T]) -> Vec<u64> {
    let mut sorted: Vec<u32> = (0..values.len() as u32).collect();
    sorted.sort_by_key(|&index| &values[index as usize]);
    let mut ranks = vec![0; values.len()];
    let ties = sorted.chunk_by(|&a, &b| values[a as usize].cmp(&values[b as usize]).is_eq());
    for (rank, tied) in (0..).zip(ties) {
        tied.iter().for_each(|&index| ranks[index as usize] = rank);
    }
    ranks
}

/// Keys whose strictly rising chains are the chains with at most one element per block, and the
/// index that each came from. Every block is put in falling order.
pub(super) fn flatten_blocks(
    mut keys: Vec<u64>,
    block_lens: &[usize],
    strict: bool,
) -> (Vec<u64>, Vec<u32>) {
    if !strict {
        break_ties_by_position(&mut keys);
    }
    let mut origins: Vec<u32> = (0..keys.len() as u32).collect();
    let mut start = 0;
    for &len in block_lens {
        origins[start..start + len].sort_by_key(|&index| Reverse(keys[index as usize]));
        start += len;
    }
    (origins.iter().map(|&index| keys[index as usize]).collect(), origins)
}

/// Makes the keys distinct, so that of two equal ones the later is the greater.
fn break_ties_by_position(keys: &mut [u64]) {
    let mut sorted: Vec<(u64, u32)> = keys.iter().copied().zip(0..).collect();
    sorted.sort_unstable();
    for (rank, (_, index)) in (0..).zip(sorted) {
        keys[index as usize] = rank;
    }
}
