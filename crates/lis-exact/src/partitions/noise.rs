//! Partitions that look random, and a tighter bound for them.
//!
//! In random values, chains from a cut upwards and from below up to that cut seldom meet. A
//! profile then allows up to 0.41 L for a chain that enters and leaves at one cut, where the truth
//! is none, and every such partition adds that to the upper bound.
//!
//! Sorting the partition stably into k *layers* of heights keeps every chain, so the layers, taken
//! as partitions in turn, bound it too. That error falls to 0.41 L / √k. A chain through all the
//! layers is allowed √k L, but the whole sequence can rise through them only once.

use alloc::vec::Vec;

/// Heights that are sampled for each layer, so that the layers are about equally full.
const SAMPLES_PER_LAYER: usize = 32;

/// Whether a longest chain of this length is about what `count` random values have: 2 √count.
/// Sorted values never do, however few.
pub(super) fn looks_random(longest: u64, count: u64) -> bool {
    (count.isqrt()..count.min(4 * count.isqrt())).contains(&longest)
}

/// One or more `heights`, in at most `count` layers from the lowest up. None is empty.
pub(super) fn layers(heights: &[u64], count: usize) -> Vec<Vec<u64>> {
    let stride = heights.len().div_ceil(count.saturating_mul(SAMPLES_PER_LAYER));
    let mut sample: Vec<u64> = heights.iter().copied().step_by(stride).collect();
    sample.sort_unstable();
    let floors: Vec<u64> =
        sample.chunks(sample.len().div_ceil(count)).map(|part| part[0]).collect();
    let mut layers = alloc::vec![Vec::new(); floors.len()];
    for &height in heights {
        layers[floors[1..].iter().filter(|&&floor| floor <= height).count()].push(height);
    }
    layers.retain(|layer| !layer.is_empty());
    layers
}
