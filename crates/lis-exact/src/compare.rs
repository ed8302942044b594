//! Chains of any type, through a comparator or a key.

use crate::solver::Solver;
use crate::textbook::{indices, rank};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Any type. If the comparator or the key is not a total order, the chain is unspecified, but its
/// indices are still ascending and in bounds, and nothing panics.
///
/// ```
/// let words = ["fig", "pear", "kiwi", "banana", "plum"];
/// let mut solver = lis_exact::Solver::default();
/// assert_eq!(solver.indices_by(&words, Ord::cmp), [0, 2, 4]);
/// assert_eq!(solver.indices_by_key(&words, |word| word.len()), [0, 2, 3]);
/// ```
impl Solver {
    /// The length of a longest chain under `compare`.
    pub fn len_by<T>(&mut self, items: &[T], mut compare: impl FnMut(&T, &T) -> Ordering) -> usize {
        rank(self.order(), items.iter(), |a, b| compare(a, b), |_| ())
    }

    /// The indices, ascending, of one longest chain under `compare`.
    pub fn indices_by<T>(
        &mut self,
        items: &[T],
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Vec<usize> {
        indices(self.order(), items.iter(), |a, b| compare(a, b))
    }

    /// For each item, the length of the longest chain under `compare` that ends in it.
    pub fn ranks_by<T>(
        &mut self,
        items: &[T],
        mut compare: impl FnMut(&T, &T) -> Ordering,
    ) -> Vec<usize> {
        let mut ranks = Vec::with_capacity(items.len());
        rank(self.order(), items.iter(), |a, b| compare(a, b), |rank| ranks.push(rank));
        ranks
    }

    /// The length of a longest chain of keys. `key` is called once for each item.
    pub fn len_by_key<'a, T, K: Ord>(
        &mut self,
        items: &'a [T],
        key: impl FnMut(&'a T) -> K,
    ) -> usize {
        rank(self.order(), items.iter().map(key), K::cmp, |_| ())
    }

    /// The indices, ascending, of one longest chain of keys. `key` is called once for each item.
    pub fn indices_by_key<'a, T, K: Ord>(
        &mut self,
        items: &'a [T],
        key: impl FnMut(&'a T) -> K,
    ) -> Vec<usize> {
        indices(self.order(), items.iter().map(key), K::cmp)
    }
}
