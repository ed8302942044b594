//! The elements grouped by level: the length of the longest chain that ends in each.
//!
//! Within a level, indices rise and keys fall. So of the elements of a level that come before a
//! given one, the last has the least key: if any can precede it in a chain, that one can.

use super::free_set::FreeSet;
use super::pool::Pool;
use crate::huge_pages;
use lis_exact::Order;
use prefetch_index::prefetch_index;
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
    /// Where each level starts, from the empty level 0 up.
    starts: Vec<u32>,
    top: usize,
    strict: bool,
}

impl Layers {
    /// Regroups the elements of `pool` up to level `highest`, reusing the memory. Those above are
    /// lumped together, which is faster.
    pub(super) fn fill(&mut self, pool: &Pool, highest: usize, order: Order) {
        (self.top, self.strict) = (pool.top, order.is_strict());
        // Entry `level + 1` is the level's next free place, and so finishes as its end.
        self.starts.clear();
        self.starts.resize(self.top + 3, 0);
        let next = &mut self.starts[..];
        pool.levels.iter().for_each(|&level| next[level as usize + 1] += 1);
        let mut total = 0;
        next.iter_mut().for_each(|count| total += std::mem::replace(count, total));
        huge_pages::ensure_capacity(&mut self.nodes, pool.len());
        self.nodes.resize(pool.len(), Node::default());
        let nodes = &mut self.nodes[..];
        for ((&key, &index), &level) in pool.keys.iter().zip(&pool.indices).zip(&pool.levels) {
            let level = (level as usize).min(highest + 1);
            let place = next[level + 1];
            // There are too many levels for the processor to foresee each one's next cache line,
            // which is four nodes on.
            prefetch_index(&*nodes, place as usize + 4);
            nodes[place as usize] = Node { key, index, below: next[level] };
            next[level + 1] = place + 1;
        }
    }

    /// The highest level, which is the length of the longest chain.
    pub(super) fn top(&self) -> usize {
        self.top
    }

    /// The place of the node with `index`, which is on `level`.
    pub(super) fn place_of(&self, level: usize, index: u32) -> usize {
        let span = self.span(level);
        span.start + self.nodes[span].partition_point(|node| node.index < index)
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
