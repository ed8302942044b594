//! The sequence together with the order that its chains follow.

use super::iter::Iter;
use super::sequence::{Id, Sequence};
use crate::{Order, integers};
use lis_exact::Solver;

pub(super) struct View<'a, T> {
    pub(super) sequence: &'a Sequence<T>,
    pub(super) order: Order,
}

impl<T: Ord> View<'_, T> {
    /// Whether a chain may have the value of `later` after that of `earlier`.
    #[inline]
    pub(super) fn allows(&self, earlier: Id, later: Id) -> bool {
        self.order.allows(self.sequence.value(earlier).cmp(self.sequence.value(later)))
    }

    /// The indices of one longest chain.
    pub(super) fn longest(&self) -> Vec<usize> {
        self.longest_of(Iter::new(self.sequence))
    }

    /// For each element, the length of the longest chain that ends in it.
    pub(super) fn levels(&self) -> Vec<usize> {
        self.solve(Iter::new(self.sequence), Solver::ranks, |solver, values| {
            solver.ranks_by(values, Ord::cmp)
        })
    }

    /// The indices of one longest chain among the elements at `indices`, which ascend.
    pub(super) fn longest_among(&self, indices: &[usize]) -> Vec<usize> {
        let ids = self.sequence.ids_at(indices);
        let mut chain = self.longest_of(ids.iter().map(|&id| self.sequence.value(id)));
        chain.iter_mut().for_each(|place| *place = indices[*place]);
        chain
    }

    fn longest_of<'v>(
        &'v self,
        values: impl ExactSizeIterator<Item = &'v T> + Clone,
    ) -> Vec<usize> {
        self.solve(values, Solver::indices, |solver, values| solver.indices_by(values, Ord::cmp))
    }

    fn solve<'v, R>(
        &self,
        values: impl ExactSizeIterator<Item = &'v T> + Clone,
        on_integers: impl FnOnce(&mut Solver, &[u64]) -> R,
        on_others: impl FnOnce(&mut Solver, &[&T]) -> R,
    ) -> R
    where
        T: 'v,
    {
        let mut solver = Solver::new(self.order);
        match integers::ordinals(values.clone()) {
            Some(ordinals) => on_integers(&mut solver, &ordinals),
            None => on_others(&mut solver, &values.collect::<Vec<&T>>()),
        }
    }
}
