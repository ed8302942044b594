//! The sorted tails, and the search tree over them.
//!
//! The tails are the leaves, a cache line to a node. Each level above holds the last entry of
//! every node of the level below. A level is only built once a search needs it.

use super::row::Row;
use super::simd::Lane;
use alloc::vec::Vec;
use core::hint::cold_path;
use core::ops::Range;

/// Slots that the kernels may read past the last one that a chunk can fill: the largest frame
/// has 64, and looks a quarter further before it slides.
const PADDING: usize = 128;

/// How far below the top a search looks before it tries all the tails. Most values extend the
/// longest chain, and most others of a nearly sorted input land in the next 64 slots, which are in
/// the cache and take 6 halvings.
const SHALLOW_DEPTHS: [usize; 2] = [1, 1 + 64];

/// Up to this many tails, memory is worth more to the next call than to the allocator.
const MOST_KEPT: usize = 1 << 16;

#[derive(Clone, Debug)]
pub(crate) struct Tails<L> {
    /// `slots[k]` is the least value that ends a chain of `k + 1` values, or `L::MAX`.
    pub(crate) slots: Row<L>,
    /// The length of a longest chain.
    pub(crate) len: usize,
    /// The inner levels of the tree, lowest first.
    pub(super) levels: Vec<Row<L>>,
}

impl<L: Lane> Tails<L> {
    pub(crate) const EMPTY: Self = Self { slots: Row::EMPTY, len: 0, levels: Vec::new() };

    /// The tails `lanes`, which are sorted.
    pub(crate) fn from_sorted(lanes: impl ExactSizeIterator<Item = L>) -> Self {
        let mut tails = Self { len: lanes.len(), ..Self::EMPTY };
        tails.reserve(0);
        tails.slots.iter_mut().zip(lanes).for_each(|(slot, lane)| *slot = lane);
        tails
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.slots.clear();
        self.len = 0;
        self.levels.clear();
    }

    /// Clears it, and gives its memory back unless that is little.
    pub(crate) fn release(&mut self) {
        if self.len > MOST_KEPT { *self = Self::EMPTY } else { self.clear() }
    }

    /// Allocates slots for `count` more tails, on every level.
    #[inline(always)]
    pub(super) fn reserve(&mut self, count: usize) {
        let mut entries = self.len + count + PADDING;
        self.slots.pad(entries);
        for level in &mut self.levels {
            entries /= L::NODE;
            level.pad(entries + L::NODE);
        }
    }

    /// Builds inner levels until there are `height` of them.
    #[inline(always)]
    pub(super) fn grow_to(&mut self, height: usize) {
        while self.levels.len() < height {
            self.add_level();
        }
    }

    fn add_level(&mut self) {
        let (below, mut level) = (self.levels.last().unwrap_or(&self.slots), Row::EMPTY);
        level.pad(below.len() / L::NODE + L::NODE);
        for (entry, node) in level.iter_mut().zip(below.chunks_exact(L::NODE)) {
            *entry = node[L::NODE - 1];
        }
        self.levels.push(level);
    }

    /// Brings the tree up to date with changes to the slots in `changed`.
    #[inline(always)]
    pub(super) fn refresh(&mut self, mut changed: Range<usize>) {
        let mut below = &self.slots;
        for level in &mut self.levels {
            changed = changed.start / L::NODE..changed.end / L::NODE;
            if changed.is_empty() {
                return;
            }
            let nodes = &L::nodes(below)[changed.clone()];
            for (entry, node) in level[changed.clone()].iter_mut().zip(nodes) {
                *entry = node.as_ref()[L::NODE - 1];
            }
            below = level;
        }
    }

    /// A writer to the slots below `limit`, which ends a node. The tree must have an inner level.
    #[inline(always)]
    pub(super) fn writer(&mut self, limit: usize) -> Writer<'_, L> {
        let (lowest, higher) = self.levels.split_first_mut().expect("a search builds one level");
        let leaves = L::nodes_mut(&mut self.slots);
        let count = leaves.len().min(limit / L::NODE);
        Writer { leaves: &mut leaves[..count], lowest: &mut lowest[..count], higher }
    }

    /// The level at `height` above the leaves.
    #[inline(always)]
    pub(super) fn level(&self, height: usize) -> &[L] {
        if height == 0 { &self.slots } else { &self.levels[height - 1] }
    }

    /// The number of tails less than `threshold`. The top, where most values land, is tried first.
    #[inline(always)]
    pub(super) fn slot_of(&self, threshold: L) -> usize {
        let tails = &self.slots[..self.len];
        for depth in SHALLOW_DEPTHS {
            if let Some(floor) = self.len.checked_sub(depth)
                && tails[floor] < threshold
            {
                return floor + 1 + tails[floor + 1..].partition_point(|&tail| tail < threshold);
            }
        }
        tails.partition_point(|&tail| tail < threshold)
    }
}

/// Stores single tails and keeps the tree up to date, with no branch that is hard to predict.
pub(super) struct Writer<'a, L: Lane> {
    leaves: &'a mut [L::Node],
    lowest: &'a mut [L],
    higher: &'a mut [Row<L>],
}

impl<L: Lane> Writer<'_, L> {
    #[inline(always)]
    pub(super) fn get(&self, slot: usize) -> Option<L> {
        Some(self.leaves.get(slot / L::NODE)?.as_ref()[slot % L::NODE])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: usize, value: L) {
        let leaf = self.leaves[slot / L::NODE].as_mut();
        leaf[slot % L::NODE] = value;
        self.lowest[slot / L::NODE] = leaf[L::NODE - 1];
        // Only the last slot under a node of the lowest level shows on the levels above it.
        if (slot + 1).is_multiple_of(L::NODE * L::NODE) {
            cold_path();
            let mut entry = slot / L::NODE;
            for level in &mut *self.higher {
                entry /= L::NODE;
                level[entry] = value;
                if !(entry + 1).is_multiple_of(L::NODE) {
                    break;
                }
            }
        }
    }
}
