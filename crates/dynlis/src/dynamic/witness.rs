//! A chain that was longest once, and a bound on how far the longest may have grown since.
//!
//! Any chain consists of old elements and of fresh ones, inserted since. So it is no longer than
//! the old longest chain plus the longest chain of fresh elements.

use super::cost;
use super::index_set::IndexSet;
use super::view::View;

#[derive(Clone)]
pub(super) struct Witness {
    /// What is left of the chain.
    chain: IndexSet,
    /// Its length at the start.
    old_len: usize,
    fresh: IndexSet,
    /// No chain of fresh elements is longer.
    fresh_bound: usize,
    /// Whether an element was inserted since the fresh ones were last solved.
    loose: bool,
    /// The work spent on solving them.
    work: u64,
}

impl Witness {
    /// Starts from the indices of a longest chain.
    pub(super) fn new(longest: &[usize]) -> Self {
        let (chain, fresh) = (IndexSet::from_sorted(longest), IndexSet::from_sorted(&[]));
        Self { chain, old_len: longest.len(), fresh, fresh_bound: 0, loose: false, work: 0 }
    }

    pub(super) fn lower(&self) -> usize {
        self.chain.len()
    }

    /// The bound, for a sequence that now has `len` elements.
    pub(super) fn upper(&self, len: usize) -> usize {
        self.old_len.min(len - self.fresh.len()) + self.fresh_bound
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(super) fn indices(&self) -> Vec<usize> {
        self.chain.to_vec()
    }

    pub(super) fn insert(&mut self, index: usize) {
        self.chain.insert(index, false);
        self.fresh.insert(index, true);
        self.fresh_bound += 1;
        self.loose = true;
    }

    pub(super) fn remove(&mut self, index: usize) {
        self.chain.remove(index);
        self.fresh.remove(index);
        self.fresh_bound = self.fresh_bound.min(self.fresh.len());
    }

    /// Solves the fresh elements, unless that has by now cost as much as half a rebuild.
    pub(super) fn tighten<T: Ord>(&mut self, view: &View<'_, T>) {
        let work = self.work + cost::recount(self.fresh.len());
        if self.loose && 2 * work <= cost::rebuild(view.sequence.len()) {
            self.fresh_bound = view.longest_len_among(&self.fresh.to_vec());
            (self.loose, self.work) = (false, work);
        }
    }
}
