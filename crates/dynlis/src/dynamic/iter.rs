//! Iteration over the values.

use super::storage::sequence::{Id, Leaf, Sequence};
use std::iter::{FlatMap, FusedIterator};
use std::{fmt, slice};

type Ids<'a> = FlatMap<slice::Iter<'a, Leaf>, &'a [Id], fn(&Leaf) -> &[Id]>;

/// The values of a [`DynLis`](crate::DynLis), in sequence order.
pub struct Iter<'a, T> {
    sequence: &'a Sequence<T>,
    ids: Ids<'a>,
    len: usize,
}

impl<'a, T> Iter<'a, T> {
    pub(super) fn new(sequence: &'a Sequence<T>) -> Self {
        let ids_of: fn(&Leaf) -> &[Id] = |leaf| &leaf.ids;
        Self { sequence, ids: sequence.leaves().iter().flat_map(ids_of), len: sequence.len() }
    }

    fn hand_out(&mut self, id: Id) -> &'a T {
        self.len -= 1;
        self.sequence.value(id)
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.ids.next().map(|&id| self.hand_out(id))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }

    fn nth(&mut self, skipped: usize) -> Option<&'a T> {
        self.len = self.len.saturating_sub(skipped);
        self.ids.nth(skipped).map(|&id| self.hand_out(id))
    }

    fn fold<B, F: FnMut(B, &'a T) -> B>(self, start: B, mut f: F) -> B {
        self.ids.fold(start, |folded, &id| f(folded, self.sequence.value(id)))
    }
}

impl<T> DoubleEndedIterator for Iter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.ids.next_back().map(|&id| self.hand_out(id))
    }
}

impl<T> ExactSizeIterator for Iter<'_, T> {}

impl<T> FusedIterator for Iter<'_, T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { ids: self.ids.clone(), ..*self }
    }
}

impl<T: fmt::Debug> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
