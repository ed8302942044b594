//! A sequence under edits that always knows a nearly longest chain.

mod corridor;
mod cost;
mod edits;
mod index_set;
mod iter;
mod levels;
mod prefix_sums;
mod rope;
mod sequence;
mod tracker;
mod traits;
mod view;
mod witness;

pub use iter::Iter;

use crate::error::check_len;
use crate::tolerance::Tolerance;
use crate::{Error, Order};
use sequence::Sequence;
use std::ops::RangeInclusive;
use tracker::Tracker;
use view::View;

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
/// The [crate's front page](crate#cost-of-an-edit) gives the costs. If the values' `Ord` is not a total order,
/// panics, or changes while they are in the list, later answers are unspecified and calls may panic.
#[derive(Clone)]
pub struct DynLis<T> {
    sequence: Sequence<T>,
    order: Order,
    tracker: Tracker,
}

impl<T: Ord> DynLis<T> {
    /// An empty list that tracks strictly increasing chains. An `epsilon` of 0 makes it exact.
    ///
    /// # Errors
    /// If `epsilon` is negative or NaN.
    pub fn new(epsilon: f64) -> Result<Self, Error> {
        Self::from_vec(Vec::new(), epsilon)
    }

    /// A list of `values` that tracks strictly increasing chains, in O(n log n) time.
    ///
    /// # Errors
    /// If `epsilon` is negative or NaN, or there are more than [`MAX_LEN`](crate::MAX_LEN) values.
    pub fn from_vec(values: Vec<T>, epsilon: f64) -> Result<Self, Error> {
        Self::with_order(values, epsilon, Order::Increasing)
    }

    /// A list of `values` that tracks chains in `order`.
    ///
    /// ```
    /// use dynlis::{DynLis, Order};
    ///
    /// let list = DynLis::with_order(vec![3, 3, 2, 3, 1], 0.0, Order::NonDecreasing)?;
    /// assert_eq!(list.longest(), [0, 1, 3]);
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_vec`](Self::from_vec).
    pub fn with_order(values: Vec<T>, epsilon: f64, order: Order) -> Result<Self, Error> {
        let tolerance = Tolerance::new(epsilon)?;
        check_len(values.len())?;
        let mut list = Self::empty(tolerance, order);
        list.refill(values);
        Ok(list)
    }

    /// The ascending indices of a chain of [`lis_len`](Self::lis_len) elements.
    ///
    /// This takes time about in proportion to the chain's length.
    #[must_use]
    pub fn longest(&self) -> Vec<usize> {
        self.tracker.longest(&View { sequence: &self.sequence, order: self.order })
    }

    /// Makes the bounds meet, so that the answers are exact until the next edit, and returns the
    /// length of the longest chain. This takes O(n log n) time unless they meet already.
    pub fn make_exact(&mut self) -> usize {
        if self.lis_len() < *self.lis_bounds().end() {
            self.tracker.restart(&View { sequence: &self.sequence, order: self.order });
        }
        self.lis_len()
    }

    /// Replaces the contents.
    fn refill(&mut self, values: Vec<T>) {
        self.sequence = Sequence::from_vec(values);
        self.tracker.restart(&View { sequence: &self.sequence, order: self.order });
    }
}

impl<T> DynLis<T> {
    fn empty(tolerance: Tolerance, order: Order) -> Self {
        Self { sequence: Sequence::from_vec(Vec::new()), order, tracker: Tracker::new(tolerance) }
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
        self.order
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.sequence.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `index`, if there is one, in O(log n) time.
    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len()).then(|| self.sequence.value_at(index))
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
        Iter::new(&self.sequence)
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
        self.sequence.into_vec()
    }

    /// Removes all the values.
    pub fn clear(&mut self) {
        self.take_all();
    }

    fn take_all(&mut self) -> Self {
        std::mem::replace(self, Self::empty(self.tracker.tolerance(), self.order))
    }

    /// Refuses an index that is not below `end`.
    fn check_index(&self, index: usize, end: usize) -> Result<(), Error> {
        if index < end { Ok(()) } else { Err(Error::Index { index, len: self.len() }) }
    }
}

/// The value of a checked call, for its form that panics as `Vec` does.
#[track_caller]
fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
