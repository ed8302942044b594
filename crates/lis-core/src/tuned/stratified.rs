//! Stratified draws.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

/// `count` independent draws from `0..end`, in order. Each comes from its own equal share of the
/// range, so a draw picked at random is exactly uniform.
pub(crate) fn spread(rng: &mut Xoshiro256PlusPlus, end: u64, count: u64) -> Vec<u64> {
    let draw = |index: u64| {
        let point = u128::from(index) * u128::from(end) + u128::from(rng.random_range(0..end));
        (point / u128::from(count)) as u64
    };
    (0..count).map(draw).collect()
}
