//! Chains of any type, through a comparator.

use crate::{Order, Solver};
use alloc::vec::Vec;
use core::cmp::Ordering;

fn place<T>(tails: &mut Vec<T>, value: T, mut precedes: impl FnMut(&T, &T) -> bool) -> usize {
    let slot = tails.partition_point(|tail| precedes(tail, &value));
    match tails.get_mut(slot) {
        Some(tail) => *tail = value,
        None => tails.push(value),
    }
    slot + 1
}

pub(crate) fn trace(ranks: &[usize]) -> Vec<usize> {
    let mut wanted = ranks.iter().copied().max().unwrap_or(0);
    let mut chain = alloc::vec![0; wanted];
    for (index, &rank) in ranks.iter().enumerate().rev() {
        if rank == wanted && wanted > 0 {
            wanted -= 1;
            chain[wanted] = index;
        }
    }
    chain
}

impl Solver {
    /// The length of a longest chain under `compare`.
    pub fn len_by<T>(&mut self, items: &[T], compare: impl FnMut(&T, &T) -> Ordering) -> usize {
        self.ranks_by(items, compare).into_iter().max().unwrap_or(0)
    }

    /// The indices, ascending, of one longest chain under `compare`.
    pub fn indices_by<T>(
        &mut self,
        items: &[T],
        compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Vec<usize> {
        trace(&self.ranks_by(items, compare))
    }

    /// For each item, the length of the longest chain under `compare` that ends in it.
    pub fn ranks_by<T>(
        &mut self,
        items: &[T],
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Vec<usize> {
        let (order, mut tails) = (self.order(), Vec::new());
        items
            .iter()
            .map(|item| place(&mut tails, item, |a, b| order.allows(compare(a, b))))
            .collect()
    }

    /// The length of a longest chain of keys.
    pub fn len_by_key<'a, T, K: Ord>(
        &mut self,
        items: &'a [T],
        key: impl FnMut(&'a T) -> K,
    ) -> usize {
        self.len_by(&items.iter().map(key).collect::<Vec<K>>(), K::cmp)
    }

    /// The indices, ascending, of one longest chain of keys.
    pub fn indices_by_key<'a, T, K: Ord>(
        &mut self,
        items: &'a [T],
        key: impl FnMut(&'a T) -> K,
    ) -> Vec<usize> {
        self.indices_by(&items.iter().map(key).collect::<Vec<K>>(), K::cmp)
    }
}

/// A [`Stream`](crate::Stream) for any ordered type.
#[derive(Clone, Debug)]
pub struct OrdStream<T> {
    order: Order,
    tails: Vec<T>,
}

impl<T: Ord> OrdStream<T> {
    /// An empty stream.
    pub fn new(order: Order) -> Self {
        Self { order, tails: Vec::new() }
    }

    /// Takes the next value and returns the length of the longest chain that ends in it.
    pub fn push(&mut self, value: T) -> usize {
        place(&mut self.tails, value, |a, b| self.order.allows(a.cmp(b)))
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.tails.len()
    }

    /// Whether no value has been taken.
    pub fn is_empty(&self) -> bool {
        self.tails.is_empty()
    }

    /// For each length, the best value that ends a chain so long.
    pub fn tails(&self) -> &[T] {
        &self.tails
    }
}

impl<T: Ord> Extend<T> for OrdStream<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.push(value);
        }
    }
}
