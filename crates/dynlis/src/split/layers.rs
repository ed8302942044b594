//! The elements grouped by level: the length of the longest chain that ends in each.
//!
//! Within a level, indices rise and keys fall. So of the elements of a level that come before a
//! given one, the last has the least key: if any can precede it in a chain, that one can.

use super::free_set::FreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub(super) key: u64,
    pub(super) index: u32,
    /// Where the nodes of the level below that come before this one end.
    pub(super) below: u32,
}

#[derive(Default)]
pub(super) struct Layers {
    /// Level by level from 1 up, each in order of index.
    pub(super) nodes: Vec<Node>,
    /// Where each level starts, from the empty level 0 to one past the top.
    starts: Vec<u32>,
    strict: bool,
}

impl Layers {
    /// Regroups the elements with the given keys, indices and levels, reusing the memory.
    pub(super) fn fill(&mut self, keys: &[u64], indices: &[u32], levels: &[usize], strict: bool) {
        let top = levels.iter().copied().max().unwrap_or(0);
        self.strict = strict;
        // Entry `level + 1` is the level's next free place, and so finishes as its end.
        let next = &mut self.starts;
        next.clear();
        next.resize(top + 2, 0);
        levels.iter().for_each(|&level| next[level + 1] += 1);
        let mut total = 0;
        next.iter_mut().for_each(|count| total += std::mem::replace(count, total));
        self.nodes.resize(keys.len(), Node::default());
        for ((&key, &index), &level) in keys.iter().zip(indices).zip(levels) {
            self.nodes[next[level + 1] as usize] = Node { key, index, below: next[level] };
            next[level + 1] += 1;
        }
    }

    /// The highest level, which is the length of the longest chain.
    pub(super) fn top(&self) -> usize {
        self.starts.len() - 2
    }

    /// The places in `nodes` of one level.
    #[inline]
    pub(super) fn span(&self, level: usize) -> Range<usize> {
        self.starts[level] as usize..self.starts[level + 1] as usize
    }

    /// The last free place in `earlier`, a prefix of a level, if its node can precede `key`.
    #[inline]
    pub(super) fn predecessor(
        &self,
        free: &FreeSet,
        earlier: Range<usize>,
        key: u64,
    ) -> Option<usize> {
        let place = free.last_in(earlier)?;
        let found = self.nodes[place].key;
        ((found < key) | (!self.strict & (found == key))).then_some(place)
    }
}
