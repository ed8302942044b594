//! A chain that was longest once, and a bound on how far the longest may have grown since.
//!
//! Any chain consists of *old* elements and of *fresh* ones, inserted since. So it is no longer
//! than the old longest chain plus the longest chain of fresh elements. When the bounds drift
//! apart, two repairs are cheaper than a rebuild. *Tightening* solves the fresh elements, which may
//! lower the upper bound. *Mending* solves the [`corridor`] around the chain, which may raise the
//! lower one.

use super::corridor;
use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::index_set::IndexSet;
use crate::tolerance::Tolerance;

/// A corridor may hold one element in this many. Solving it then costs a quarter of a rebuild, by
/// `cost::subset`; a larger one would save too little for the weaker result.
const ELEMENTS_PER_CORRIDOR_ELEMENT: usize = 6;

/// A corridor is seldom less than this many times as large as its chain, so for a longer chain the
/// scan that finds it is not even made.
const CORRIDOR_PER_MEMBER: usize = 4;

/// Mending stops once it has cost this many rebuilds. Only a rebuild lets the tracker change to
/// another method, so one must come now and then.
const MAX_MENDING_REBUILDS: u64 = 4;

#[derive(Clone)]
pub(crate) struct Witness {
    /// What is left of the chain.
    chain: IndexSet,
    /// No chain of old elements is longer.
    old_bound: usize,
    fresh: IndexSet,
    /// No chain of fresh elements is longer.
    fresh_bound: usize,
    /// Whether a fresh element has come since the last tightening.
    may_tighten: bool,
    /// The elements near the chain when it was first mended, and all inserted since.
    corridor: Option<IndexSet>,
    tightening_work: u64,
    mending_work: u64,
}

impl Witness {
    /// Starts from the indices of a longest chain.
    pub(crate) fn new(longest: &[usize]) -> Self {
        Self {
            chain: IndexSet::from_sorted(longest),
            old_bound: longest.len(),
            fresh: IndexSet::from_sorted(&[]),
            fresh_bound: 0,
            may_tighten: false,
            corridor: None,
            tightening_work: 0,
            mending_work: 0,
        }
    }

    /// For a witness that is built piecemeal: adds the element at `index` to the chain, and returns
    /// the steps spent on upkeep.
    pub(super) fn add_member(&mut self, index: usize) -> u64 {
        self.chain.add(index)
    }

    /// For a witness that is built piecemeal: states that no chain of old elements is longer.
    pub(super) fn set_old_bound(&mut self, bound: usize) {
        self.old_bound = bound;
    }

    pub(crate) fn lower(&self) -> usize {
        self.chain.len()
    }

    /// The upper bound, for a sequence that now has `len` elements.
    pub(crate) fn upper(&self, len: usize) -> usize {
        self.old_bound.min(len - self.fresh.len()) + self.fresh_bound
    }

    /// The steps spent so far on repairs.
    pub(crate) fn repair_work(&self) -> u64 {
        self.tightening_work + self.mending_work
    }

    /// The steps that dropping it takes.
    pub(crate) fn drop_work(&self) -> u64 {
        (self.chain.stretches() + self.fresh.stretches()) as u64
    }

    pub(crate) fn indices(&self) -> Vec<usize> {
        self.chain.to_vec()
    }

    /// Follows an insertion, and returns the steps spent on upkeep. An element is not fresh if it
    /// joins no chain, or if the bound on the old elements is yet to be found and will cover it.
    pub(crate) fn insert(&mut self, index: usize, is_fresh: bool) -> u64 {
        self.fresh_bound += usize::from(is_fresh);
        self.may_tighten |= is_fresh;
        self.chain.insert(index, false)
            + self.fresh.insert(index, is_fresh)
            + self.corridor.as_mut().map_or(0, |corridor| corridor.insert(index, is_fresh))
    }

    pub(crate) fn remove(&mut self, index: usize) {
        self.chain.remove(index);
        self.fresh.remove(index);
        if let Some(corridor) = &mut self.corridor {
            corridor.remove(index);
        }
        self.fresh_bound = self.fresh_bound.min(self.fresh.len());
    }

    /// Tries to restore the contract for less than a rebuild, and says whether it holds.
    pub(crate) fn repair<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        tolerance: Tolerance,
    ) -> bool {
        let len = elements.len();
        let holds = |witness: &Self, margin| {
            tolerance.accepts(witness.lower(), witness.upper(len) + margin)
        };
        if holds(self, 0) {
            return true;
        }
        let slack = tolerance.slack(self.lower());
        if slack == 0 {
            return false;
        }
        // All the tightening of one witness may cost half of the rebuild that it puts off.
        self.tighten(elements, (cost::rebuild(len) / 2).saturating_sub(self.tightening_work));
        if holds(self, 0) {
            return true;
        }
        // Mending can only win back members that the chain has lost, so it needs a loss of some
        // size. It must also free some slack, or the next few edits would call for it again.
        let (least_loss, least_freed) = (slack / 4, slack / 8);
        self.old_bound > self.lower() + least_loss
            && self.mend(elements)
            && holds(self, least_freed)
    }

    /// Solves the fresh elements if that takes at most `limit` steps, and returns those taken.
    pub(crate) fn tighten<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        limit: u64,
    ) -> u64 {
        let work = cost::subset(self.fresh.len(), elements.len());
        if !self.may_tighten || work > limit {
            return 0;
        }
        self.fresh_bound = elements.longest_among(&self.fresh.to_vec()).len();
        self.may_tighten = false;
        self.tightening_work += work;
        work
    }

    /// Takes the longest chain of the corridor, if that is cheap, and says whether it was.
    fn mend<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) -> bool {
        let len = elements.len();
        let limit = len / ELEMENTS_PER_CORRIDOR_ELEMENT;
        if self.corridor.is_none() && CORRIDOR_PER_MEMBER * self.lower() <= limit {
            let near = corridor::around(elements, &self.chain.to_vec(), limit);
            self.corridor = near.map(|near| IndexSet::from_sorted(&near));
            self.mending_work += cost::scan(len);
        }
        let affordable = self.mending_work < MAX_MENDING_REBUILDS * cost::rebuild(len);
        let Some(corridor) = self.corridor.as_ref().filter(|_| affordable) else { return false };
        self.mending_work += cost::subset(corridor.len(), len);
        self.chain = IndexSet::from_sorted(&elements.longest_among(&corridor.to_vec()));
        true
    }
}
