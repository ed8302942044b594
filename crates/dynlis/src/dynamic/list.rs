//! The list itself, and the calls that read it.

use super::elements::Elements;
use super::iter::Iter;
use super::storage::sequence::Sequence;
use super::tracker::Tracker;
use crate::compare::{ByOrd, Compare};
use crate::error::Error;
use crate::tolerance::Tolerance;
use lis_exact::Order;
use std::ops::RangeInclusive;

/// A list that can be edited at any index, and always knows a nearly longest chain of its values.
///
/// After every call, `lis_len() ≤ LIS ≤ (1 + ε) · lis_len()`, where LIS is the length of the
/// longest chain. Nothing is random, so this holds even when each edit is chosen after looking at
/// the answers, and the same calls give the same answers on every machine.
///
/// ```
/// let mut list = dynlis::DynLis::from_vec(vec![3u64, 1, 2], 0.1)?;
/// list.insert(1, 7);
/// assert_eq!(list.remove(0), 3);
/// assert_eq!(list, [7, 1, 2]);
/// assert_eq!(list.lis_len(), 2);
/// assert_eq!(list.longest(), [1, 2]);
/// # Ok::<(), dynlis::Error>(())
/// ```
///
/// `C` is how values are [compared](Compare), and follows from the constructor:
/// [`from_floats`](Self::from_floats) gives a `DynLis<f64, ByFloat>`, for instance.
/// [`Builder`](crate::Builder) has all the settings, and the
/// [crate's front page](crate#cost-of-an-edit) gives the costs.
///
/// If the comparison is not a total order, panics, or changes while the values are in the list,
/// later answers are unspecified and calls may panic.
#[derive(Clone)]
pub struct DynLis<T, C = ByOrd> {
    pub(super) elements: Elements<T, C>,
    pub(super) tracker: Tracker,
    pub(super) work: u64,
}

impl<T, C: Compare<T>> DynLis<T, C> {
    /// The ascending indices of a chain of [`lis_len`](Self::lis_len) elements.
    ///
    /// This takes time about in proportion to the chain's length.
    #[must_use]
    pub fn longest(&self) -> Vec<usize> {
        self.tracker.longest(&self.elements.sequence)
    }

    /// Makes the bounds meet, so that the answers are exact until the next edit, and returns the
    /// length of the longest chain. This takes O(n log n) time unless they meet already.
    pub fn make_exact(&mut self) -> usize {
        if self.lis_len() < *self.lis_bounds().end() {
            self.work += self.tracker.restart(&self.elements);
        }
        self.lis_len()
    }

    /// Replaces the contents.
    pub(super) fn refill(&mut self, values: Vec<T>) {
        self.elements.sequence = Sequence::from_vec(values);
        self.work += self.elements.sequence.take_work() + self.tracker.restart(&self.elements);
    }
}

impl<T, C> DynLis<T, C> {
    pub(super) fn empty(tolerance: Tolerance, order: Order, bounded: bool, compare: C) -> Self {
        let elements = Elements { sequence: Sequence::from_vec(Vec::new()), order, compare };
        Self { elements, tracker: Tracker::new(tolerance, bounded), work: 0 }
    }

    /// The length of a chain that is at least 1/(1 + ε) of the longest, in constant time.
    pub fn lis_len(&self) -> usize {
        self.tracker.bounds(self.len()).0
    }

    /// A range that is certain to hold the length of the longest chain, in constant time. It starts
    /// at [`lis_len`](Self::lis_len) and ends at no more than 1 + ε times that.
    pub fn lis_bounds(&self) -> RangeInclusive<usize> {
        let (lower, upper) = self.tracker.bounds(self.len());
        lower..=upper
    }

    /// The tolerance ε.
    pub fn epsilon(&self) -> f64 {
        self.tracker.tolerance().epsilon()
    }

    /// The order that chains follow.
    pub fn order(&self) -> Order {
        self.elements.order
    }

    /// Whether every single edit has a bound on its work: see
    /// [`Builder::bounded`](crate::Builder::bounded).
    pub fn is_bounded(&self) -> bool {
        self.tracker.is_bounded()
    }

    /// The work that building and editing the list has taken so far, in steps.
    ///
    /// A step is one binary search of the kind that patience sorting makes for each value, so a
    /// pass over the list takes [`len`](Self::len) steps. Other operations count with fixed weights
    /// that follow their time. The count is the same on every machine, but may change in a release.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.elements.sequence.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `index`, if there is one, in O(log n) time.
    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len()).then(|| self.elements.sequence.value_at(index))
    }

    /// The first value, if there is one.
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// The last value, if there is one.
    pub fn last(&self) -> Option<&T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The values, first to last.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(&self.elements.sequence)
    }

    /// A copy of the values, first to last.
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.iter().cloned().collect()
    }

    /// The values, first to last.
    pub fn into_vec(self) -> Vec<T> {
        self.elements.sequence.into_vec()
    }

    /// Removes all the values.
    pub fn clear(&mut self) {
        self.take_sequence();
    }

    /// Empties the list and returns its values.
    pub(super) fn take_all(&mut self) -> Vec<T> {
        self.take_sequence().into_vec()
    }

    fn take_sequence(&mut self) -> Sequence<T> {
        self.tracker = Tracker::new(self.tracker.tolerance(), self.is_bounded());
        std::mem::replace(&mut self.elements.sequence, Sequence::from_vec(Vec::new()))
    }

    /// Refuses an index that is not below `end`.
    pub(super) fn check_index(&self, index: usize, end: usize) -> Result<(), Error> {
        if index < end { Ok(()) } else { Err(Error::Index { index, len: self.len() }) }
    }
}
