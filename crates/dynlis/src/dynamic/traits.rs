//! The standard traits of a list.

use super::iter::Iter;
use super::list::DynLis;
use crate::compare::{ByOrd, Compare};
use crate::error::or_panic;
use crate::tolerance::Tolerance;
use lis_exact::Order;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

/// An empty list that tracks strictly increasing chains exactly.
impl<T> Default for DynLis<T> {
    fn default() -> Self {
        Self::empty(Tolerance::default(), Order::Increasing, false, ByOrd)
    }
}

/// Prints the values, as `Vec` does.
impl<T: fmt::Debug, C> fmt::Debug for DynLis<T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<T, C> Index<usize> for DynLis<T, C> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        or_panic(self.check_index(index, self.len()));
        self.elements.sequence.value_at(index)
    }
}

/// Appends the values. However many they are, this costs a few rebuilds at most.
///
/// # Panics
/// If the list would have more than [`MAX_LEN`](crate::MAX_LEN) values.
impl<T, C: Compare<T>> Extend<T> for DynLis<T, C> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.append_all(values.into_iter().collect());
    }
}

impl<'a, T: Copy, C: Compare<T>> Extend<&'a T> for DynLis<T, C> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, values: I) {
        self.extend(values.into_iter().copied());
    }
}

/// A list that tracks strictly increasing chains exactly.
impl<T: Ord> FromIterator<T> for DynLis<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut list = Self::default();
        list.extend(values);
        list
    }
}

impl<T, C> From<DynLis<T, C>> for Vec<T> {
    fn from(list: DynLis<T, C>) -> Self {
        list.into_vec()
    }
}

impl<T, C> IntoIterator for DynLis<T, C> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'a, T, C> IntoIterator for &'a DynLis<T, C> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// Compares the values alone, and not ε or the order.
impl<T: PartialEq, C> PartialEq for DynLis<T, C> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Eq, C> Eq for DynLis<T, C> {}

impl<T: PartialEq, C> PartialEq<[T]> for DynLis<T, C> {
    fn eq(&self, other: &[T]) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: PartialEq, C, const N: usize> PartialEq<[T; N]> for DynLis<T, C> {
    fn eq(&self, other: &[T; N]) -> bool {
        *self == other[..]
    }
}

impl<T: PartialEq, C> PartialEq<Vec<T>> for DynLis<T, C> {
    fn eq(&self, other: &Vec<T>) -> bool {
        *self == other[..]
    }
}

impl<T: Hash, C> Hash for DynLis<T, C> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.iter().for_each(|value| value.hash(state));
    }
}
