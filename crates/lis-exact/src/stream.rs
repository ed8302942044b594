//! Lengths of sequences that arrive in chunks.

use crate::{Key, Order};
use alloc::vec::Vec;

/// The length of a longest chain in a sequence that arrives in chunks, first to last.
#[derive(Clone, Debug)]
pub struct Stream<T: Key> {
    order: Order,
    tails: Vec<T>,
}

impl<T: Key> Stream<T> {
    /// An empty stream.
    pub fn new(order: Order) -> Self {
        Self { order, tails: Vec::new() }
    }

    /// Takes the values that follow all those taken so far.
    pub fn extend(&mut self, values: &[T]) {
        for &value in values.iter().filter(|value| value.ordinal().is_some()) {
            let slot = self
                .tails
                .partition_point(|tail| self.order.allows(tail.ordinal().cmp(&value.ordinal())));
            match self.tails.get_mut(slot) {
                Some(tail) => *tail = value,
                None => self.tails.push(value),
            }
        }
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.tails.len()
    }

    /// Whether no value but NaN has been taken.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// For each length, the best value that ends a chain so long.
    pub fn tails(&self) -> Vec<T> {
        self.tails.clone()
    }

    /// The length of a longest chain in this stream's values followed by those of `rest`, or
    /// `None` if the two were made for different orders.
    pub fn join(&self, rest: &BackStream<T>) -> Option<usize> {
        let mut all = self.clone();
        all.extend(&rest.heads());
        (self.order == rest.0.order.reversed()).then(|| all.len())
    }
}

/// A [`Stream`] whose chunks arrive last to first.
#[derive(Clone, Debug)]
pub struct BackStream<T: Key>(Stream<T>);

impl<T: Key> BackStream<T> {
    /// An empty stream for chains that follow `order` when read first to last.
    pub fn new(order: Order) -> Self {
        Self(Stream::new(order.reversed()))
    }

    /// Takes the values, first to last, that precede all those taken so far.
    pub fn prepend(&mut self, values: &[T]) {
        values.rchunks(1).for_each(|value| self.0.extend(value));
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether no value but NaN has been taken.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// For each length, longest first, the best value that starts a chain so long.
    pub fn heads(&self) -> Vec<T> {
        self.0.tails().into_iter().rev().collect()
    }
}
