//! Chains with an element on every level, by depth-first search.
//!
//! A node is entered once: it either joins a chain or is a dead end for good. So the search takes
//! linear time in all, and when it ends every chain left is shorter than the number of levels.

use super::free_set::FreeSet;
use super::layers::Layers;
use crate::huge_pages;

pub(super) struct TightSearch {
    unvisited: FreeSet,
    /// The places of the chain under way, from the top level down.
    path: Vec<u32>,
}

impl TightSearch {
    pub(super) fn new(layers: &Layers) -> Self {
        Self { unvisited: FreeSet::full(layers.nodes.len()), path: Vec::new() }
    }

    /// The next chain, whose places are taken out of `free`.
    pub(super) fn next_chain(&mut self, layers: &Layers, free: &mut FreeSet) -> Option<Vec<usize>> {
        let top = layers.top();
        self.path.clear();
        while self.path.len() < top {
            let level = layers.span(top - self.path.len());
            let next = match self.path.last() {
                None => Some(self.unvisited.last_in(level)?),
                Some(&place) => {
                    let node = layers.nodes[place as usize];
                    layers.predecessor(&self.unvisited, level.start..node.below as usize, node.key)
                }
            };
            match next {
                Some(place) => {
                    self.unvisited.remove(place);
                    self.path.push(place as u32);
                }
                None => drop(self.path.pop()),
            }
        }
        let take = |&place: &u32| {
            free.remove(place as usize);
            layers.nodes[place as usize].index as usize
        };
        Some(huge_pages::collect(self.path.iter().rev().map(take)))
    }
}
