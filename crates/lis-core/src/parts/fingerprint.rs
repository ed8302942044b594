//! A hash that is the same on every machine and in every release.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

/// Folds the words through SplitMix64. It catches accidents, and is no defence against forgery.
pub(crate) fn fingerprint(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |hash, word| SplitMix64::seed_from_u64(hash ^ word).next_u64())
}
