//! A greedy walk down the levels, which skips those that have nothing to offer it.

use super::free_set::FreeSet;
use super::layers::{Layers, Node};
use crate::search::gallop;
use prefetch_index::prefetch_index;
use std::ops::Range;

pub(super) struct Walk {
    /// The level that it sets out from.
    pub(super) level: usize,
    /// The last node taken, but with `below` moved on to the next level to look at. There it is
    /// only a lower bound.
    pub(super) head: Node,
    /// How many more levels it may skip.
    pub(super) skips_left: usize,
    /// Whether it takes the earlier of two nodes. Keeping to one side takes it away from the nodes
    /// that other walks compete for.
    pub(super) keeps_early: bool,
    /// The indices taken.
    pub(super) chain: Vec<usize>,
    /// Which of its batch's pivots it belongs to.
    pub(super) pivot: usize,
}

/// Runs the walks side by side, level by level, and returns those that reach the bottom.
pub(super) fn descend(layers: &Layers, free: &mut FreeSet, mut waiting: Vec<Walk>) -> Vec<Walk> {
    waiting.sort_by_key(|walk| walk.level);
    let mut level = waiting.last().map_or(0, |walk| walk.level);
    let mut walks = Vec::with_capacity(waiting.len());
    while level > 1 && walks.len() + waiting.len() > 0 {
        walks.extend(std::iter::from_fn(|| waiting.pop_if(|walk| walk.level == level)));
        level -= 1;
        let span = layers.span(level);
        walks.retain_mut(|walk| {
            let goes_on = walk.step(layers, span.clone(), free);
            // The nodes for its next step arrive while the other walks take theirs.
            prefetch_index(&layers.nodes, (walk.head.below as usize).saturating_sub(2));
            prefetch_index(&layers.nodes, walk.head.below as usize + 1);
            goes_on
        });
    }
    walks.append(&mut waiting);
    walks
}

impl Walk {
    /// Takes a node of the level at `span` or skips that level, and says if it could do either.
    #[inline]
    fn step(&mut self, layers: &Layers, span: Range<usize>, free: &mut FreeSet) -> bool {
        let Node { key, index, below } = self.head;
        let known = span.start.max(below as usize);
        let unknown = &layers.nodes[known..span.end];
        let end = known + gallop(unknown.len(), |ahead| unknown[ahead].index < index);
        let Some(mut place) = layers.predecessor(free, span.start..end, key) else {
            self.head.below = if end > span.start { layers.nodes[end - 1].below } else { 0 };
            let may_skip = self.skips_left > 0;
            self.skips_left -= usize::from(may_skip);
            return may_skip;
        };
        if self.keeps_early {
            place = layers.predecessor(free, span.start..place, key).unwrap_or(place);
        }
        free.remove(place);
        self.head = layers.nodes[place];
        self.chain.push(self.head.index as usize);
        true
    }
}
