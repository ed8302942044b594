//! A chain that was longest once, and a bound on how far the longest may have grown since.
//!
//! Any chain consists of old elements and of fresh ones, inserted since. So it is no longer than
//! the old longest chain plus the longest chain of fresh elements. When the bounds drift apart, two
//! things are cheaper than a rebuild: solving the fresh elements, which may lower the upper bound,
//! and solving the [`corridor`] around the chain, which may raise the lower one.

use super::index_set::IndexSet;
use super::view::View;
use super::{corridor, cost};
use crate::tolerance::Tolerance;

/// A corridor is worth solving if it holds at most one element in this many.
const ELEMENTS_PER_CORRIDOR_ELEMENT: usize = 6;

/// Once mending has cost this many rebuilds, one is due. There the other method gets its chance.
const MAX_MENDING: u64 = 4;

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
    /// The elements near the chain when it was first mended, and all inserted since.
    corridor: Option<IndexSet>,
    tightening_work: u64,
    mending_work: u64,
}

impl Witness {
    /// Starts from the indices of a longest chain.
    pub(super) fn new(longest: &[usize]) -> Self {
        Self {
            chain: IndexSet::from_sorted(longest),
            old_len: longest.len(),
            fresh: IndexSet::from_sorted(&[]),
            fresh_bound: 0,
            loose: false,
            corridor: None,
            tightening_work: 0,
            mending_work: 0,
        }
    }

    pub(super) fn lower(&self) -> usize {
        self.chain.len()
    }

    /// The bound, for a sequence that now has `len` elements.
    pub(super) fn upper(&self, len: usize) -> usize {
        self.old_len.min(len - self.fresh.len()) + self.fresh_bound
    }

    /// The work spent so far on putting off a rebuild.
    pub(super) fn work(&self) -> u64 {
        self.tightening_work + self.mending_work
    }

    pub(super) fn indices(&self) -> Vec<usize> {
        self.chain.to_vec()
    }

    pub(super) fn insert(&mut self, index: usize) {
        self.chain.insert(index, false);
        self.fresh.insert(index, true);
        if let Some(corridor) = &mut self.corridor {
            corridor.insert(index, true);
        }
        self.fresh_bound += 1;
        self.loose = true;
    }

    pub(super) fn remove(&mut self, index: usize) {
        self.chain.remove(index);
        self.fresh.remove(index);
        if let Some(corridor) = &mut self.corridor {
            corridor.remove(index);
        }
        self.fresh_bound = self.fresh_bound.min(self.fresh.len());
    }

    /// Tries to bring the bounds within the tolerance for less than a rebuild, and says if they are.
    pub(super) fn restore<T: Ord>(&mut self, view: &View<'_, T>, tolerance: Tolerance) -> bool {
        let len = view.sequence.len();
        let holds =
            |witness: &Self, room| tolerance.accepts(witness.lower(), witness.upper(len) + room);
        if holds(self, 0) {
            return true;
        }
        let slack = tolerance.slack(self.lower());
        if slack == 0 {
            return false;
        }
        self.tighten(view);
        if holds(self, 0) {
            return true;
        }
        // Mending is for a chain that has lost members, and must leave room for more edits.
        self.old_len > self.lower() + slack / 4 && self.mend(view) && holds(self, slack / 8)
    }

    /// Solves the fresh elements, unless that has by now cost as much as half a rebuild.
    fn tighten<T: Ord>(&mut self, view: &View<'_, T>) {
        let work = self.tightening_work + cost::subset(self.fresh.len(), view.sequence.len());
        if self.loose && 2 * work <= cost::rebuild(view.sequence.len()) {
            self.fresh_bound = view.longest_among(&self.fresh.to_vec()).len();
            (self.loose, self.tightening_work) = (false, work);
        }
    }

    /// Takes the longest chain of the corridor, if that is cheap, and says whether it was.
    fn mend<T: Ord>(&mut self, view: &View<'_, T>) -> bool {
        let len = view.sequence.len();
        let limit = len / ELEMENTS_PER_CORRIDOR_ELEMENT;
        if self.corridor.is_none() && 4 * self.lower() <= limit {
            let near = corridor::around(view, &self.chain.to_vec(), limit);
            self.corridor = near.map(|near| IndexSet::from_sorted(&near));
            self.mending_work += cost::scan(len);
        }
        let affordable = self.mending_work < MAX_MENDING * cost::rebuild(len);
        let Some(corridor) = self.corridor.as_ref().filter(|_| affordable) else { return false };
        self.mending_work += cost::subset(corridor.len(), len);
        self.chain = IndexSet::from_sorted(&view.longest_among(&corridor.to_vec()));
        true
    }
}
