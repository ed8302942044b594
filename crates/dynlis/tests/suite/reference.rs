//! Slow, plain answers and the settings that the property tests share.

use dynlis::Order;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

pub(crate) fn orders() -> impl Strategy<Value = Order> {
    prop::sample::select(Order::ALL.to_vec())
}

pub(crate) fn epsilons() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![0.0, 0.05, 0.1, 0.3, 1.0, 4.0, f64::INFINITY])
}

/// The longest chain among `len` elements, by trying every pair.
pub(crate) fn quadratic_len(len: usize, precedes: impl Fn(usize, usize) -> bool) -> usize {
    let mut ending_at = Vec::with_capacity(len);
    for later in 0..len {
        let before = (0..later).filter(|&earlier| precedes(earlier, later));
        ending_at.push(1 + before.map(|earlier| ending_at[earlier]).max().unwrap_or(0));
    }
    ending_at.into_iter().max().unwrap_or(0)
}

/// The longest chain in `order`, by textbook patience sorting.
pub(crate) fn patience_len(values: impl IntoIterator<Item = i64>, order: Order) -> usize {
    let mut tails: Vec<i64> = Vec::new();
    for value in values {
        let pile = tails.partition_point(|tail| order.allows(tail.cmp(&value)));
        match tails.get_mut(pile) {
            Some(tail) => *tail = value,
            None => tails.push(value),
        }
    }
    tails.len()
}

/// How many kinds of sequence [`shaped_value`] knows.
pub(crate) const SHAPES: usize = 10;

/// The value at `index` in one of several kinds of sequence, with few levels or many, wide or
/// narrow.
pub(crate) fn shaped_value(shape: usize, index: usize, rng: &mut Xoshiro256PlusPlus) -> i64 {
    let index = index as i64;
    match shape {
        0 => rng.random(),
        1 => rng.random_range(0..4),
        2 => index,
        3 => -index,
        4 => index + rng.random_range(0..40),
        5 => index % 3 * 1_000_000 + index,
        6 => index / 2500 * 5000 - index,
        7 => rng.random_range(0..30) - index / 4,
        // Sorted and then rotated, again every 1,500 values.
        8 => (index + 500) % 1500,
        // Random values in falling pieces.
        _ => rng.random_range(0..10_000) - index / 400 * 10_000,
    }
}

/// Whether a chain of `found` elements honours the contract when the longest has `longest`.
pub(crate) fn within(epsilon: f64, found: usize, longest: usize) -> bool {
    found == longest || (found < longest && (longest - found) as f64 <= epsilon * found as f64)
}
