//! Greedy splitting of a sequence into chains.

mod encoding;
mod free_set;
mod layers;
mod peeler;
mod pool;
mod spread;
mod tight;
mod walk;

use crate::error::{Error, check_len};
use crate::tolerance::Tolerance;
use lis_exact::Order;
use peeler::Peeler;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

/// Splits `values` into strictly increasing chains, each given as ascending indices.
///
/// Each chain is at least 1/(1 + `epsilon`) as long as the longest one among the values that no
/// earlier chain took, and the first is a longest one. [`Splitter`] has more options.
///
/// ```
/// let chains: Vec<Vec<usize>> = dynlis::chains(&[1, 8, 2, 9, 3, 0], 0.0)?.collect();
/// assert_eq!(chains, [vec![0, 2, 4], vec![1, 3], vec![5]]);
/// # Ok::<(), dynlis::Error>(())
/// ```
///
/// # Errors
/// If `epsilon` is negative or NaN, or there are more than [`MAX_LEN`](crate::MAX_LEN) values.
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

    /// Yields only chains of at least `min_len` elements, and stops when no such chain is left.
    #[must_use]
    pub fn min_len(self, min_len: usize) -> Self {
        Self { min_len: min_len.max(1), ..self }
    }

    /// Splits `values`.
    ///
    /// # Errors
    /// As for [`chains`].
    pub fn chains<'a, T: Ord>(&self, values: &'a [T]) -> Result<Chains<'a, T>, Error> {
        let tolerance = Tolerance::new(self.epsilon)?;
        check_len(values.len())?;
        let keys = encoding::rising_keys(values, self.order);
        let peeler = Peeler::new(keys, self.order.is_strict(), tolerance, self.min_len);
        Ok(Chains { peeler, origins: None, values: PhantomData })
    }

    /// Splits `values`, which consist of consecutive blocks of the given lengths. A chain takes at
    /// most one element from each block.
    ///
    /// ```
    /// let blocks = [1, 2, /**/ 3, /**/ 0, 4];
    /// let mut chains = dynlis::Splitter::new(0.0).block_chains(&blocks, [2, 1, 2])?;
    /// assert_eq!(chains.next().map(|chain| chain.len()), Some(3));
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`chains`], and if the lengths do not add up to the number of values.
    pub fn block_chains<'a, T: Ord>(
        &self,
        values: &'a [T],
        block_lens: impl IntoIterator<Item = usize>,
    ) -> Result<Chains<'a, T>, Error> {
        let tolerance = Tolerance::new(self.epsilon)?;
        check_len(values.len())?;
        let block_lens: Vec<usize> = block_lens.into_iter().collect();
        let total = block_lens.iter().copied().fold(0, usize::saturating_add);
        if total != values.len() {
            return Err(Error::BlockLengths { total, len: values.len() });
        }
        let keys = encoding::rising_keys(values, self.order);
        let (keys, origins) = encoding::flatten_blocks(keys, &block_lens, self.order.is_strict());
        let peeler = Peeler::new(keys, true, tolerance, self.min_len);
        Ok(Chains { peeler, origins: Some(origins), values: PhantomData })
    }
}

/// A lazy iterator of disjoint chains, each a list of ascending indices.
///
/// Unless ε is 0, a chain may be longer than the one before it.
pub struct Chains<'a, T> {
    peeler: Peeler,
    /// For each of the peeler's indices, the caller's, where the two differ.
    origins: Option<Vec<u32>>,
    values: PhantomData<&'a [T]>,
}

impl<T> Iterator for Chains<'_, T> {
    type Item = Vec<usize>;

    #[inline]
    fn next(&mut self) -> Option<Vec<usize>> {
        let mut chain = self.peeler.next_chain()?;
        if let Some(origins) = &self.origins {
            chain.iter_mut().for_each(|index| *index = origins[*index] as usize);
        }
        Some(chain)
    }
}

impl<T> FusedIterator for Chains<'_, T> {}

impl<T> fmt::Debug for Chains<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chains").finish_non_exhaustive()
    }
}
