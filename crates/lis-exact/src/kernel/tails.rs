//! The sorted tails, and the search tree over them.
//!
//! The tails are the leaves, a cache line to a node. Each level above holds the last entry of
//! every node of the level below. A level is only built once a search needs it.

use super::Lane;
use super::row::Row;
use alloc::vec::Vec;
use core::ops::Range;

/// Slots that the kernels may read past the last one that a chunk can fill.
const PADDING: usize = 128;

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
        tails.make_room(0);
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
        if self.len > 1 << 16 { *self = Self::EMPTY } else { self.clear() }
    }

    /// Makes room for `count` more tails, on every level.
    #[inline(always)]
    pub(super) fn make_room(&mut self, count: usize) {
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

    /// Takes note of values that were stored with these ranks, and returns the highest.
    #[inline(always)]
    pub(super) fn note(&mut self, ranks: &[u32]) -> usize {
        let mut highest = 0;
        for &rank in ranks {
            highest = highest.max(rank);
        }
        let highest = highest as usize;
        self.len = self.len.max(highest);
        for ranks in ranks.chunks(64) {
            let mut ends_node = 0u64;
            for (bit, &rank) in ranks.iter().enumerate() {
                ends_node |= u64::from(rank % L::NODE as u32 == 0) << bit;
            }
            while ends_node != 0 {
                self.refresh_one(ranks[ends_node.trailing_zeros() as usize] as usize - 1);
                ends_node &= ends_node - 1;
            }
        }
        highest
    }

    /// Brings the tree up to date with a change to `slot`, the last of its node.
    #[inline(always)]
    fn refresh_one(&mut self, mut slot: usize) {
        let tail = self.slots[slot];
        for level in &mut self.levels {
            slot /= L::NODE;
            level[slot] = tail;
            if slot % L::NODE != L::NODE - 1 {
                break;
            }
        }
    }

    /// The level at `height` above the leaves.
    #[inline(always)]
    pub(super) fn level(&self, height: usize) -> &[L] {
        if height == 0 { &self.slots } else { &self.levels[height - 1] }
    }

    /// The number of tails less than `probe`. The top, where most values land, is tried first.
    #[inline(always)]
    pub(super) fn slot_of(&self, probe: L) -> usize {
        let tails = &self.slots[..self.len];
        for depth in [1, 65] {
            if let Some(floor) = self.len.checked_sub(depth)
                && tails[floor] < probe
            {
                return floor + 1 + tails[floor + 1..].partition_point(|&tail| tail < probe);
            }
        }
        tails.partition_point(|&tail| tail < probe)
    }
}
