//! The search for many values at once, down the tree in step.
//!
//! ```text
//! count the root's entries below each value                   many values in one vector
//! for each level under it: count within each value's node     one node in one vector
//! ```
//!
//! The searches do not depend on each other, so their cache misses overlap. The root is the lowest
//! level on which few entries span all the slots in reach.

use super::{Lane, Pass, Simd, Tails};

/// Values are searched for in multiples of this many.
pub(super) const GROUP: usize = 16;

/// The slots, both included, between which values can land.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) low: usize,
    pub(super) high: usize,
}

impl<L: Lane> Pass<'_, L> {
    #[inline(always)]
    pub(super) fn reach(&self, least: L, greatest: L) -> Reach {
        let slot_of = |value| self.tails.slot_of(value + self.bias);
        Reach { low: slot_of(least), high: slot_of(greatest) }
    }

    /// Writes the probes of the values still to place, and fills up their last group.
    #[inline(always)]
    pub(super) fn write_probes(&self, probes: &mut [L]) {
        let values = &self.values[self.done..];
        probes[values.len() / GROUP * GROUP..][..GROUP].fill(values[0] + self.bias);
        for (probe, &value) in probes.iter_mut().zip(values) {
            *probe = value + self.bias;
        }
    }
}

impl<L: Lane> Tails<L> {
    /// Finds for each probe the number of tails less than it, which is in `reach`.
    #[inline(always)]
    pub(super) fn locate<S: Simd<L>>(
        &mut self,
        simd: S,
        reach: Reach,
        probes: &[L],
        found: &mut [L],
    ) {
        let (Reach { mut low, mut high }, mut height) = (reach, 0);
        while high - low > S::ROOT {
            (low, high, height) = (low / L::NODE, high / L::NODE, height + 1);
        }
        self.grow_to(height.max(1));
        let root = &self.level(height)[low..high];
        for (probes, found) in probes.chunks_exact(GROUP).zip(found.chunks_exact_mut(GROUP)) {
            let mut counts = [simd.splat(L::from_slot(low)); 4];
            let counts = &mut counts[..GROUP / S::LANES];
            for &entry in root {
                for (count, probes) in counts.iter_mut().zip(probes.chunks_exact(S::LANES)) {
                    *count = simd.tally(*count, simd.less(simd.splat(entry), simd.load(probes)));
                }
            }
            for (&count, found) in counts.iter().zip(found.chunks_exact_mut(S::LANES)) {
                simd.store(count, found);
            }
        }
        for height in (0..height).rev() {
            descend(simd, L::nodes(self.level(height)), probes, found);
        }
    }
}

/// Turns each node's index into that of the entry in it which the probe leads to.
#[inline(always)]
fn descend<L: Lane, S: Simd<L>>(simd: S, nodes: &[L::Node], probes: &[L], found: &mut [L]) {
    for (probes, found) in probes.chunks_exact(4).zip(found.chunks_exact_mut(4)) {
        for (&probe, found) in probes.iter().zip(found) {
            let node = found.slot();
            let entry = node * L::NODE + simd.count_less(nodes[node].as_ref(), probe);
            *found = L::from_slot(entry);
        }
    }
}
