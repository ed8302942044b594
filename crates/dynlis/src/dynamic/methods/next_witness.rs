//! A rebuild that is done a little at a time, while the list goes on changing.
//!
//! First a *scan* sorts the elements onto tails from front to back, and links each to its
//! predecessor. Then a *trace* follows the links back from the last tail, and collects the chain.
//!
//! An edit ahead of the scan needs no care: the scan will find the list as it is by then. Behind
//! it, each edit parts the bounds of the new witness by one at most:
//!
//! - An inserted element is fresh, as for any witness.
//! - A removed element keeps its link, so the trace passes through it and leaves it out.
//! - If it is a tail, its value is needed and gone, so its level is closed up. Each higher tail
//!   then ends a chain that is one shorter, which still exists. No chain can be more than one
//!   longer than the tails now say, so the upper bound counts the levels that were closed.

use super::witness::Witness;
use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::rope::Rope;
use crate::dynamic::storage::sequence::{Id, NO_ID};
use crate::dynamic::storage::slab::Slab;

/// By id: the element before it in a chain, or `NO_ID`. The caller keeps it from one rebuild to the
/// next, since allocating it would take too long for one edit. While a rebuild runs, the ids of
/// removed elements must not be used again.
pub(crate) type Links = Slab<Id>;

#[derive(Clone)]
pub(crate) struct NextWitness {
    witness: Witness,
    /// In a rope, so that closing a level does not shift all those above.
    tails: Rope<Id>,
    height: usize,
    closed_levels: usize,
    /// Once the scan is over: the next element to trace, and at most how many are left.
    trace: Option<(Id, usize)>,
}

impl NextWitness {
    pub(crate) fn new() -> Self {
        let (witness, tails) = (Witness::new(&[]), Rope::default());
        Self { witness, tails, height: 0, closed_levels: 0, trace: None }
    }

    pub(crate) fn is_scanning(&self) -> bool {
        self.trace.is_none()
    }

    /// At most how many elements are left to trace, if no chain of the list exceeds `upper`.
    pub(crate) fn untraced(&self, upper: usize) -> usize {
        self.trace.map_or(upper, |(_, left)| left)
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.trace.is_some_and(|(next, _)| next == NO_ID)
    }

    /// The result, once it is finished.
    pub(crate) fn into_witness(self) -> Witness {
        self.witness
    }

    /// The steps that dropping it takes.
    pub(crate) fn drop_work(&self) -> u64 {
        self.witness.drop_work() + self.tails.chunks() as u64
    }

    /// Follows an insertion, as `Witness::insert` does.
    pub(crate) fn insert(&mut self, index: usize, is_fresh: bool) -> u64 {
        self.witness.insert(index, is_fresh)
    }

    /// Follows a removal that is about to be made, and returns the steps taken.
    pub(crate) fn remove<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
    ) -> u64 {
        self.witness.remove(index);
        let (sequence, id) = (&elements.sequence, elements.sequence.id_at(index));
        if !self.is_scanning() || elements.skips(id) {
            return 0;
        }
        // Tails are sorted by value, and those of equal value by their order in the list.
        let at = self.tails.partition_point(|&tail| {
            let ties = elements.allows(tail, id) == elements.allows(id, tail);
            if ties { sequence.label(tail) < sequence.label(id) } else { elements.allows(tail, id) }
        });
        if self.tails.get(at) == Some(&id) {
            self.tails.remove(at);
            self.height -= 1;
            self.closed_levels += 1;
        }
        cost::level_move(self.tails.search_depth())
    }

    /// Scans the next elements, and returns the steps taken.
    pub(crate) fn scan<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        links: &mut Links,
        ids: &[Id],
    ) -> u64 {
        let singly = cost::place_singly(ids.len(), self.height + ids.len());
        let together = cost::place_together(ids.len(), self.height);
        if singly <= together {
            ids.iter().filter(|&&id| !elements.skips(id)).for_each(|&id| {
                links[id] = self.place(elements, id);
            });
            return singly;
        }
        let mut tails: Vec<Id> = self.tails.iter().copied().collect();
        for (&id, level) in ids.iter().zip(elements.levels_after(elements.order, &tails, ids)) {
            let Some(slot) = (level as usize).checked_sub(1) else { continue };
            links[id] = slot.checked_sub(1).map_or(NO_ID, |below| tails[below]);
            match tails.get_mut(slot) {
                Some(tail) => *tail = id,
                None => tails.push(id),
            }
        }
        (self.height, self.tails) = (tails.len(), Rope::new(tails.into_iter()));
        together
    }

    /// Makes `id` a tail, and returns its predecessor.
    fn place<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, id: Id) -> Id {
        let last = self.tails.last().copied();
        if last.is_none_or(|last| elements.allows(last, id)) {
            self.tails.push(id);
            self.height += 1;
            return last.unwrap_or(NO_ID);
        }
        let at = self.tails.partition_point(|&tail| elements.allows(tail, id));
        *self.tails.at_mut(at) = id;
        self.tails.before(at).copied().unwrap_or(NO_ID)
    }

    /// Ends the scan, which has reached the end of the list.
    pub(crate) fn begin_trace(&mut self) {
        let bound = self.height + self.closed_levels;
        self.witness.set_old_bound(bound);
        self.trace = Some((self.tails.last().copied().unwrap_or(NO_ID), bound));
    }

    /// Follows up to `count` links, and returns the steps taken.
    pub(crate) fn trace<T, C>(
        &mut self,
        elements: &Elements<T, C>,
        links: &Links,
        count: u64,
    ) -> u64 {
        let Some((next, left)) = &mut self.trace else { return 0 };
        let (mut members, mut followed) = (Vec::new(), 0);
        while followed < count && *next != NO_ID {
            members.extend(Some(*next).filter(|&id| elements.sequence.contains(id)));
            (*next, followed) = (links[*next], followed + 1);
        }
        *left = left.saturating_sub(followed as usize);
        let indices = elements.sequence.indices_of(members.into_iter().rev());
        let upkeep: u64 = indices.into_iter().map(|index| self.witness.add_member(index)).sum();
        followed * cost::CHAIN_MEMBER + upkeep
    }
}
