//! The search for many values at once, down the tree in step.
//!
//! ```text
//! count the root's entries below each value                   many values in one vector
//! for each level under it: count within each value's node     one node in one vector
//! ```
//!
//! The searches do not depend on each other, so their cache misses overlap. The root is the lowest
//! level on which few entries span all the slots in reach.

use super::chunk::Chunk;
use super::simd::{Lane, MOST_LANES, Simd};
use super::tails::Tails;

/// Values are searched for in multiples of this many, which is whole vectors on every back end.
pub(super) const GROUP: usize = MOST_LANES;

/// The most vectors that a group takes: the narrowest have 4 lanes.
pub(super) const MOST_VECTORS: usize = GROUP / 4;

/// Searches in one turn of the loop that descends a level. Unrolling spares most of its branches.
const UNROLLED: usize = 4;

/// The slots, both included, between which values can land.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) low: usize,
    pub(super) high: usize,
}

impl<L: Lane> Chunk<'_, L> {
    /// Where values in `least..=greatest` land on the tails as they are now.
    #[inline(always)]
    pub(super) fn reach(&self, least: L, greatest: L) -> Reach {
        let slot_of = |value| self.tails.slot_of(value + self.bias);
        Reach { low: slot_of(least), high: slot_of(greatest) }
    }

    /// Writes the thresholds of the values still to place, and fills up their last group.
    #[inline(always)]
    pub(super) fn write_thresholds(&self, thresholds: &mut [L]) {
        let values = &self.values[self.done..];
        thresholds[values.len() / GROUP * GROUP..][..GROUP].fill(values[0] + self.bias);
        for (threshold, &value) in thresholds.iter_mut().zip(values) {
            *threshold = value + self.bias;
        }
    }
}

impl<L: Lane> Tails<L> {
    /// Finds for each threshold the number of tails less than it, which is in `reach`.
    #[inline(always)]
    pub(super) fn locate<S: Simd<L>>(
        &mut self,
        simd: S,
        reach: Reach,
        thresholds: &[L],
        found: &mut [L],
    ) {
        let (Reach { mut low, mut high }, mut height) = (reach, 0);
        while high - low > S::ROOT {
            (low, high, height) = (low / L::NODE, high / L::NODE, height + 1);
        }
        self.grow_to(height.max(1));
        let root = &self.level(height)[low..high];
        for (thresholds, found) in thresholds.chunks_exact(GROUP).zip(found.chunks_exact_mut(GROUP))
        {
            let mut counts = [simd.splat(L::from_slot(low)); MOST_VECTORS];
            let counts = &mut counts[..GROUP / S::LANES];
            for &entry in root {
                for (count, thresholds) in counts.iter_mut().zip(thresholds.chunks_exact(S::LANES))
                {
                    *count =
                        simd.tally(*count, simd.less(simd.splat(entry), simd.load(thresholds)));
                }
            }
            for (&count, found) in counts.iter().zip(found.chunks_exact_mut(S::LANES)) {
                simd.store(count, found);
            }
        }
        for height in (0..height).rev() {
            descend(simd, L::nodes(self.level(height)), thresholds, found);
        }
    }
}

/// Turns each node's index into that of the entry in it which the threshold leads to.
#[inline(always)]
fn descend<L: Lane, S: Simd<L>>(simd: S, nodes: &[L::Node], thresholds: &[L], found: &mut [L]) {
    for (thresholds, found) in
        thresholds.chunks_exact(UNROLLED).zip(found.chunks_exact_mut(UNROLLED))
    {
        for (&threshold, found) in thresholds.iter().zip(found) {
            let node = found.slot();
            let entry = node * L::NODE + simd.count_less(nodes[node].as_ref(), threshold);
            *found = L::from_slot(entry);
        }
    }
}
