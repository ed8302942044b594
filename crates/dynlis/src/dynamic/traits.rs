//! The standard traits of a list.

use super::{DynLis, Iter, or_panic};
use crate::Order;
use crate::tolerance::Tolerance;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

/// An empty list that tracks strictly increasing chains exactly.
impl<T> Default for DynLis<T> {
    fn default() -> Self {
        Self::empty(Tolerance::default(), Order::Increasing)
    }
}

/// Prints the values, as `Vec` does.
impl<T: fmt::Debug> fmt::Debug for DynLis<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

impl<T> Index<usize> for DynLis<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        or_panic(self.check_index(index, self.len()));
        self.sequence.value_at(index)
    }
}

/// Appends the values. However many they are, this costs a few rebuilds at most.
impl<T: Ord> Extend<T> for DynLis<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        self.append_all(values.into_iter().collect());
    }
}

impl<'a, T: Ord + Copy> Extend<&'a T> for DynLis<T> {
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

impl<T> From<DynLis<T>> for Vec<T> {
    fn from(list: DynLis<T>) -> Self {
        list.into_vec()
    }
}

impl<T> IntoIterator for DynLis<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a DynLis<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// Compares the values alone, and not ε or the order.
impl<T: PartialEq> PartialEq for DynLis<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Eq> Eq for DynLis<T> {}

impl<T: PartialEq> PartialEq<[T]> for DynLis<T> {
    fn eq(&self, other: &[T]) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: PartialEq, const N: usize> PartialEq<[T; N]> for DynLis<T> {
    fn eq(&self, other: &[T; N]) -> bool {
        *self == other[..]
    }
}

impl<T: PartialEq> PartialEq<Vec<T>> for DynLis<T> {
    fn eq(&self, other: &Vec<T>) -> bool {
        *self == other[..]
    }
}

impl<T: Hash> Hash for DynLis<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        self.iter().for_each(|value| value.hash(state));
    }
}
