//! What the two sampling baselines share.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeSet;

/// `count` of `0..end`, or all if there are no more: uniform, distinct and in order.
pub(super) fn choose(rng: &mut Xoshiro256PlusPlus, end: u64, count: u64) -> BTreeSet<u64> {
    // Floyd's algorithm.
    let mut chosen = BTreeSet::new();
    for last in end.saturating_sub(count)..end {
        if !chosen.insert(rng.random_range(0..=last)) {
            chosen.insert(last);
        }
    }
    chosen
}

/// A sum over `sampled` of `all` units, scaled up to all of them.
pub(super) fn scaled(sum: u64, sampled: u64, all: u64) -> u64 {
    (u128::from(sum) * u128::from(all) / u128::from(sampled)) as u64
}
