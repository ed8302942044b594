//! Patience sorting of elements from one end of the list, with undo.

use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::sequence::{Id, NO_ID};
use lis_exact::Order;

/// What one element did to the tails.
#[derive(Clone, Copy)]
struct Undo {
    /// The level whose tail it became, or 0 if it is skipped.
    level: u32,
    /// The tail that it replaced, or `NO_ID` if it opened the level.
    replaced: Id,
}

#[derive(Clone)]
pub(super) struct Tails {
    /// The order that chains follow in the direction of reading.
    order: Order,
    /// The tail of level k is at k − 1.
    ids: Vec<Id>,
    /// By id: the element before it in a longest chain that ends in it. That depends only on what
    /// was read earlier, so it holds for as long as those elements stay as they are.
    links: Vec<Id>,
    /// One entry for each element pushed since `reset`.
    history: Vec<Undo>,
}

impl Tails {
    pub(super) fn new(order: Order, id_count: usize) -> Self {
        Self { order, ids: Vec::new(), links: vec![0; id_count], history: Vec::new() }
    }

    pub(super) fn ids(&self) -> &[Id] {
        &self.ids
    }

    /// Goes on from the tails `ids`, with nothing to undo.
    pub(super) fn reset(&mut self, ids: &[Id]) {
        ids.clone_into(&mut self.ids);
        self.history.clear();
    }

    /// The length of the longest chain that the element `id` may extend.
    pub(super) fn longest_before<T, C: Compare<T>>(
        &self,
        elements: &Elements<T, C>,
        id: Id,
    ) -> usize {
        self.ids.partition_point(|&tail| elements.allows_in(self.order, tail, id))
    }

    /// Reads one element and returns its level, which is 0 if it is skipped.
    pub(super) fn push<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, id: Id) -> usize {
        let level = if elements.skips(id) { 0 } else { self.longest_before(elements, id) + 1 };
        self.put(id, level);
        level
    }

    /// Reads `ids` in turn, and returns the steps taken.
    pub(super) fn push_all<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        ids: &[Id],
    ) -> u64 {
        let (count, height) = (ids.len(), self.ids.len());
        // Reading can lengthen the tails, and with them each later search.
        let singly = cost::place_singly(count, height + count);
        let together = cost::place_together(count, height);
        if singly <= together {
            ids.iter().for_each(|&id| _ = self.push(elements, id));
        } else {
            let levels = elements.levels_after(self.order, &self.ids, ids);
            self.history.reserve(count);
            ids.iter().zip(levels).for_each(|(&id, level)| self.put(id, level as usize));
        }
        cost::travel(count, height)
    }

    /// Forgets the last element read, and returns the level that it had.
    pub(super) fn pop(&mut self) -> usize {
        let Undo { level, replaced } = self.history.pop().expect("only what was pushed is popped");
        match (level, replaced) {
            (0, _) => {}
            (_, NO_ID) => _ = self.ids.pop(),
            _ => self.ids[level as usize - 1] = replaced,
        }
        level as usize
    }

    /// The chain of `len` elements that ends in the tail of that level, last read first.
    pub(super) fn chain(&self, len: usize) -> impl Iterator<Item = Id> {
        std::iter::successors(self.tail(len), |&id| Some(self.links[id as usize])).take(len)
    }

    /// The tail of `level`, if there is such a level.
    pub(super) fn tail(&self, level: usize) -> Option<Id> {
        self.ids.get(level.checked_sub(1)?).copied()
    }

    #[inline]
    fn put(&mut self, id: Id, level: usize) {
        let mut replaced = NO_ID;
        if level > 0 {
            if id as usize >= self.links.len() {
                self.links.resize(id as usize + 1, 0);
            }
            // A first member links to itself; `chain` stops there by counting.
            self.links[id as usize] = self.tail(level - 1).unwrap_or(id);
            match self.ids.get_mut(level - 1) {
                Some(tail) => replaced = std::mem::replace(tail, id),
                None => self.ids.push(id),
            }
        }
        self.history.push(Undo { level: level as u32, replaced });
    }
}
