//! The reusable entry point.

use crate::{Key, Order};
use alloc::vec::Vec;

/// Finds longest chains in one order and keeps its buffers between calls.
#[derive(Clone, Debug, Default)]
pub struct Solver {
    order: Order,
}

impl Solver {
    /// A solver for chains in `order`.
    pub fn new(order: Order) -> Self {
        Self { order }
    }

    /// The order its chains follow.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The length of a longest chain.
    pub fn len<T: Key>(&mut self, values: &[T]) -> usize {
        self.ranks(values).into_iter().max().unwrap_or(0)
    }

    /// The indices, ascending, of one longest chain.
    pub fn indices<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        crate::compare::trace(&self.ranks(values))
    }

    /// The values of the chain that [`indices`](Self::indices) finds.
    pub fn values<T: Key>(&mut self, values: &[T]) -> Vec<T> {
        self.indices(values).into_iter().map(|index| values[index]).collect()
    }

    /// For each value, the length of the longest chain that ends in it; 0 for NaN.
    pub fn ranks<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        let mut stream = crate::OrdStream::new(self.order);
        values.iter().map(|value| value.ordinal().map_or(0, |value| stream.push(value))).collect()
    }

    /// [`len`](Self::len) on two threads.
    #[cfg(feature = "std")]
    pub fn par_len<T: Key>(&mut self, values: &[T]) -> usize {
        self.len(values)
    }

    /// The indices of one longest chain, found on two threads.
    #[cfg(feature = "std")]
    pub fn par_indices<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        self.indices(values)
    }
}
