//! Greedy splitting of a sequence into chains.

use crate::{Error, Order};

/// Splits `values` into strictly increasing chains, each given as ascending indices.
///
/// Each chain is at least 1/(1 + `epsilon`) as long as the longest one among the values that no
/// earlier chain took. [`Splitter`] has more options.
pub fn chains<T: Ord>(values: &[T], epsilon: f64) -> Result<Chains<'_, T>, Error> {
    Splitter::new(epsilon).chains(values)
}

/// The options of a split into chains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Splitter {
    epsilon: f64,
    order: Order,
    min_len: usize,
}

impl Splitter {
    /// A full split into strictly increasing chains with tolerance `epsilon`.
    pub fn new(epsilon: f64) -> Self {
        Self { epsilon, order: Order::Increasing, min_len: 1 }
    }

    /// Sets the order that the values of a chain are in.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Stops before the first chain of fewer than `min_len` elements. What is left then has no
    /// chain longer than (1 + ε)(`min_len` − 1).
    #[must_use]
    pub fn min_len(self, min_len: usize) -> Self {
        Self { min_len: min_len.max(1), ..self }
    }

    /// Splits `values`.
    pub fn chains<'a, T: Ord>(&self, values: &'a [T]) -> Result<Chains<'a, T>, Error> {
        if self.epsilon.is_nan() || self.epsilon < 0.0 {
            return Err(Error::Epsilon(self.epsilon));
        }
        Ok(Chains { values, left: (0..values.len()).collect(), ends: Vec::new(), options: *self })
    }

    /// Splits `values`, which consist of consecutive blocks of the given lengths. A chain takes at
    /// most one element from each block.
    pub fn block_chains<'a, T: Ord>(
        &self,
        values: &'a [T],
        block_lens: impl IntoIterator<Item = usize>,
    ) -> Result<Chains<'a, T>, Error> {
        let mut chains = self.chains(values)?;
        let mut total = 0usize;
        for len in block_lens {
            total = total.saturating_add(len);
            chains.ends.push(total);
        }
        if total != values.len() {
            return Err(Error::BlockLengths { total, len: values.len() });
        }
        let mut start = 0;
        for &end in &chains.ends {
            chains.left[start..end].sort_by(|&a, &b| {
                let ordering = values[b].cmp(&values[a]);
                if self.order.is_rising() { ordering } else { ordering.reverse() }
            });
            start = end;
        }
        Ok(chains)
    }
}

/// A lazy iterator of disjoint chains, each a list of ascending indices.
#[derive(Debug)]
pub struct Chains<'a, T> {
    values: &'a [T],
    left: Vec<usize>,
    ends: Vec<usize>,
    options: Splitter,
}

impl<T: Ord> Chains<'_, T> {
    fn precedes(&self, a: usize, b: usize) -> bool {
        let block = |i| self.ends.partition_point(|&end| end <= i);
        match self.values[a].cmp(&self.values[b]) {
            std::cmp::Ordering::Equal => {
                !self.options.order.is_strict() && (self.ends.is_empty() || block(a) != block(b))
            }
            ordering => ordering.is_lt() == self.options.order.is_rising(),
        }
    }
}

impl<T: Ord> Iterator for Chains<'_, T> {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        let mut tails: Vec<usize> = Vec::new();
        let mut levels = Vec::with_capacity(self.left.len());
        for &index in &self.left {
            let level = tails.partition_point(|&tail| self.precedes(tail, index));
            match tails.get_mut(level) {
                Some(tail) => *tail = index,
                None => tails.push(index),
            }
            levels.push(level);
        }
        if tails.len() < self.options.min_len {
            return None;
        }
        let mut chain = Vec::new();
        for (index, level) in self.left.iter_mut().zip(levels).rev() {
            if level + chain.len() + 1 == tails.len() {
                chain.push(std::mem::replace(index, usize::MAX));
            }
        }
        self.left.retain(|&index| index != usize::MAX);
        chain.reverse();
        Some(chain)
    }
}
