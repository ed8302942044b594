//! The children of a node, as a function of the seed alone.
//!
//! A tree that is not stored must give the same children whenever it is asked, and in time that
//! follows those with a small score factor. So the factors are drawn one octave at a time: 1, then
//! 2 to 3, then 4 to 7. Each octave has its own generator, and claims each child independently with
//! probability P(factor in this octave | factor in no lower one). A child belongs to the lowest
//! octave that claims it, which makes its factor uniform.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// The `children` whose factor, uniform from 1 to `range`, is at most `most`: ascending, and each
/// with that factor. `generator` gives the node's generator for an octave.
pub(crate) fn children(
    children: Range<u64>,
    range: u64,
    most: u64,
    generator: impl Fn(u32) -> Xoshiro256PlusPlus,
) -> Vec<(u64, u64)> {
    let mut claimed = Vec::new();
    for octave in 0..most.min(range).checked_ilog2().map_or(0, |last| last + 1) {
        let (low, high) = (1 << octave, range.min((2 << octave) - 1));
        let log_miss = libm::log1p(-((high - low + 1) as f64) / (range - low + 1) as f64);
        let mut rng = generator(octave);
        let mut child = children.start.saturating_add(misses(log_miss, &mut rng));
        while child < children.end {
            claimed.push((child, rng.random_range(low..=high)));
            child = (child + 1).saturating_add(misses(log_miss, &mut rng));
        }
    }
    claimed.sort_unstable();
    claimed.dedup_by_key(|&mut (child, _)| child);
    claimed.retain(|&(_, factor)| factor <= most);
    claimed
}

/// A geometric draw: the trials that miss before one hits, where each misses with probability
/// e^`log_miss`.
pub(crate) fn misses(log_miss: f64, rng: &mut Xoshiro256PlusPlus) -> u64 {
    (libm::log(1.0 - rng.random::<f64>()) / log_miss) as u64
}
