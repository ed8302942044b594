//! The values of a list together with the order that its chains follow, and exact answers for any
//! selection of them.

use super::storage::sequence::{Id, Sequence};
use crate::compare::Compare;
use crate::huge_pages;
use lis_exact::{Order, Solver};
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Elements<T, C> {
    pub(super) sequence: Sequence<T>,
    pub(super) order: Order,
    pub(super) compare: C,
}

/// Some elements, laid out for `lis-exact`.
struct Selection<'a, T> {
    /// Of the elements that are not skipped.
    keys: Keys<'a, T>,
    /// The offsets of the others, ascending.
    skipped: Vec<usize>,
}

enum Keys<'a, T> {
    Ordinals(Vec<u64>),
    Values(Vec<&'a T>),
}

impl<T, C> Elements<T, C> {
    pub(super) fn len(&self) -> usize {
        self.sequence.len()
    }
}

impl<T, C: Compare<T>> Elements<T, C> {
    /// Whether the element joins no chain.
    #[inline]
    pub(super) fn skips(&self, id: Id) -> bool {
        self.compare.skips(self.sequence.value(id))
    }

    /// Whether a chain may have the value of `later` after that of `earlier`.
    #[inline]
    pub(super) fn allows(&self, earlier: Id, later: Id) -> bool {
        self.allows_in(self.order, earlier, later)
    }

    /// As `allows`, for a chain in `order`.
    #[inline]
    pub(super) fn allows_in(&self, order: Order, earlier: Id, later: Id) -> bool {
        order.allows(self.compare.compare(self.sequence.value(earlier), self.sequence.value(later)))
    }

    /// The length of a longest chain in `range`.
    pub(super) fn height_in(&self, range: Range<usize>) -> usize {
        let mut solver = Solver::new(self.order);
        match self.select(range.len(), self.sequence.ids_in(range)).keys {
            Keys::Ordinals(ordinals) => solver.len(&ordinals),
            Keys::Values(values) => solver.len_by(&values, |a, b| self.compare.compare(a, b)),
        }
    }

    /// The indices of one longest chain.
    pub(super) fn longest(&self) -> Vec<usize> {
        self.longest_of(self.len(), self.sequence.ids_in(0..self.len()))
    }

    /// The indices of one longest chain in `range`.
    pub(super) fn longest_in(&self, range: Range<usize>) -> Vec<usize> {
        let mut chain = self.longest_of(range.len(), self.sequence.ids_in(range.clone()));
        chain.iter_mut().for_each(|offset| *offset += range.start);
        chain
    }

    /// The indices of one longest chain among the elements at `indices`, which ascend.
    pub(super) fn longest_among(&self, indices: &[usize]) -> Vec<usize> {
        let ids = self.sequence.ids_at(indices);
        let mut chain = self.longest_of(ids.len(), ids.iter().copied());
        chain.iter_mut().for_each(|offset| *offset = indices[*offset]);
        chain
    }

    /// The level of every element, or 0 for one that is skipped.
    pub(super) fn levels(&self) -> Vec<u32> {
        self.levels_of(self.order, self.len(), self.sequence.ids_in(0..self.len()))
    }

    /// The levels that `ids` get when patience sorting in `order` goes on from `tails`.
    ///
    /// Tails are all the state that patience sorting has, and sorting the tails themselves
    /// restores it. So they are simply put in front.
    pub(super) fn levels_after(&self, order: Order, tails: &[Id], ids: &[Id]) -> Vec<u32> {
        let all = tails.iter().chain(ids).copied();
        let mut levels = self.levels_of(order, tails.len() + ids.len(), all);
        levels.drain(..tails.len());
        levels
    }

    /// The offsets of one longest chain among `count` ids.
    fn longest_of(&self, count: usize, ids: impl Iterator<Item = Id> + Clone) -> Vec<usize> {
        let Selection { keys, skipped } = self.select(count, ids);
        let mut solver = Solver::new(self.order);
        let mut chain = match keys {
            Keys::Ordinals(ordinals) => solver.indices(&ordinals),
            Keys::Values(values) => solver.indices_by(&values, |a, b| self.compare.compare(a, b)),
        };
        if !skipped.is_empty() {
            let mut passed = 0;
            for offset in &mut chain {
                while skipped.get(passed).is_some_and(|&gap| gap <= *offset + passed) {
                    passed += 1;
                }
                *offset += passed;
            }
        }
        chain
    }

    fn levels_of(
        &self,
        order: Order,
        count: usize,
        ids: impl Iterator<Item = Id> + Clone,
    ) -> Vec<u32> {
        let Selection { keys, skipped } = self.select(count, ids);
        let (mut solver, mut levels) = (Solver::new(order), huge_pages::buffer(count));
        match keys {
            Keys::Ordinals(ordinals) => {
                solver.ranks_into(&ordinals, &mut levels).expect("a list is short enough");
            }
            Keys::Values(values) => {
                let ranks = solver.ranks_by(&values, |a, b| self.compare.compare(a, b));
                levels.extend(ranks.into_iter().map(|rank| rank as u32));
            }
        }
        // Opens a gap for each skipped element, last first, so that every level moves once.
        let mut end = levels.len();
        levels.resize(count, 0);
        for (earlier_gaps, &gap) in skipped.iter().enumerate().rev() {
            let start = gap - earlier_gaps;
            levels.copy_within(start..end, gap + 1);
            (levels[gap], end) = (0, start);
        }
        levels
    }

    fn select(&self, count: usize, ids: impl Iterator<Item = Id> + Clone) -> Selection<'_, T> {
        let values = ids.map(|id| self.sequence.value(id));
        let first = values.clone().find(|value| !self.compare.skips(value));
        let mut skipped = Vec::new();
        let kept = values.enumerate().filter_map(|(offset, value)| {
            if self.compare.skips(value) {
                skipped.push(offset);
                return None;
            }
            Some(value)
        });
        // `for_each` runs one tight loop per leaf, which `extend` does not.
        let keys = if first.is_some_and(|value| self.compare.ordinal(value).is_some()) {
            let mut ordinals = huge_pages::buffer(count);
            kept.for_each(|value| ordinals.push(self.compare.ordinal(value).unwrap_or_default()));
            Keys::Ordinals(ordinals)
        } else {
            let mut values = huge_pages::buffer(count);
            kept.for_each(|value| values.push(value));
            Keys::Values(values)
        };
        Selection { keys, skipped }
    }
}

/// What one patience pass over a whole list finds: enough to start on level lists or a witness.
pub(super) struct Solution {
    /// As `Elements::levels` gives them.
    pub(super) levels: Vec<u32>,
    pub(super) height: usize,
}

impl Solution {
    pub(super) fn of<T, C: Compare<T>>(elements: &Elements<T, C>) -> Self {
        let levels = elements.levels();
        Self { height: levels.iter().copied().max().unwrap_or(0) as usize, levels }
    }

    /// The indices of one longest chain. The last element of a level that comes before an element
    /// of the level above can always precede it.
    pub(super) fn longest(&self) -> Vec<usize> {
        let mut chain = vec![0; self.height];
        let mut end = self.levels.len();
        for (level, index) in (1..self.height as u32 + 1).zip(&mut chain).rev() {
            end = self.levels[..end].iter().rposition(|&found| found == level).unwrap_or(0);
            *index = end;
        }
        chain
    }
}
