//! Slow, plain answers and the settings that the property tests share.

use dynlis::Order;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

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

/// Whether a chain of `found` elements honours the contract when the longest has `longest`.
pub(crate) fn within(epsilon: f64, found: usize, longest: usize) -> bool {
    found == longest || (found < longest && (longest - found) as f64 <= epsilon * found as f64)
}
