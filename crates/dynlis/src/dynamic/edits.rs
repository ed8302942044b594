//! The calls that change a list. Each makes its edits and then restores the contract once.

use super::view::View;
use super::{DynLis, or_panic};
use crate::Error;
use crate::error::check_len;

/// A call that edits one element in this many, or more, builds the list anew.
const BULK_SHARE: usize = 8;

impl<T: Ord> DynLis<T> {
    /// Inserts `value` at `index`, and shifts the later values up.
    ///
    /// # Panics
    /// Where [`try_insert`](Self::try_insert) fails.
    #[track_caller]
    pub fn insert(&mut self, index: usize, value: T) {
        or_panic(self.try_insert(index, value));
    }

    /// The checked form of [`insert`](Self::insert).
    ///
    /// # Errors
    /// If `index > len`, or the list has [`MAX_LEN`](crate::MAX_LEN) values. `value` is dropped.
    pub fn try_insert(&mut self, index: usize, value: T) -> Result<(), Error> {
        self.check_index(index, self.len() + 1)?;
        check_len(self.len() + 1)?;
        self.put(index, value);
        self.settle();
        Ok(())
    }

    /// Removes and returns the value at `index`, and shifts the later values down.
    ///
    /// # Panics
    /// If `index >= len`.
    #[track_caller]
    pub fn remove(&mut self, index: usize) -> T {
        or_panic(self.try_remove(index))
    }

    /// The checked form of [`remove`](Self::remove).
    ///
    /// # Errors
    /// If `index >= len`.
    pub fn try_remove(&mut self, index: usize) -> Result<T, Error> {
        self.check_index(index, self.len())?;
        let value = self.take(index);
        self.settle();
        Ok(value)
    }

    /// Puts `value` at `index` and returns the value that was there.
    ///
    /// # Panics
    /// If `index >= len`.
    #[track_caller]
    pub fn replace(&mut self, index: usize, value: T) -> T {
        or_panic(self.try_replace(index, value))
    }

    /// The checked form of [`replace`](Self::replace).
    ///
    /// # Errors
    /// If `index >= len`. `value` is dropped.
    pub fn try_replace(&mut self, index: usize, value: T) -> Result<T, Error> {
        self.check_index(index, self.len())?;
        let old = self.take(index);
        self.put(index, value);
        self.settle();
        Ok(old)
    }

    /// Appends `value`.
    ///
    /// # Panics
    /// If the list has [`MAX_LEN`](crate::MAX_LEN) values.
    #[track_caller]
    #[doc(alias = "push")]
    pub fn push_back(&mut self, value: T) {
        self.insert(self.len(), value);
    }

    /// Prepends `value`.
    ///
    /// # Panics
    /// If the list has [`MAX_LEN`](crate::MAX_LEN) values.
    #[track_caller]
    pub fn push_front(&mut self, value: T) {
        self.insert(0, value);
    }

    /// Removes and returns the last value, if there is one.
    #[doc(alias = "pop")]
    pub fn pop_back(&mut self) -> Option<T> {
        self.try_remove(self.len().checked_sub(1)?).ok()
    }

    /// Removes and returns the first value, if there is one.
    pub fn pop_front(&mut self) -> Option<T> {
        self.try_remove(0).ok()
    }

    /// Removes the chain that [`longest`](Self::longest) gives, and returns its values in order.
    /// Only an empty list gives an empty chain.
    ///
    /// This may cost a rebuild each time. To take many chains with no edits in between,
    /// [`chains`](crate::chains) is far faster.
    ///
    /// ```
    /// let mut list = dynlis::DynLis::from_vec(vec![1, 9, 2, 3, 0], 0.0)?;
    /// assert_eq!(list.extract(), [1, 2, 3]);
    /// assert_eq!(list, [9, 0]);
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    pub fn extract(&mut self) -> Vec<T> {
        let chain = self.longest();
        self.remove_all(&chain)
    }

    /// Keeps the first `len` values and drops the rest.
    pub fn truncate(&mut self, len: usize) {
        self.remove_all(&(len..self.len()).collect::<Vec<usize>>());
    }

    /// Keeps the values for which `keep` holds. It sees each value once, first to last.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        let unwanted = self.iter().enumerate().filter(|(_, value)| !keep(value));
        self.remove_all(&unwanted.map(|(index, _)| index).collect::<Vec<usize>>());
    }

    #[track_caller]
    pub(super) fn append_all(&mut self, values: Vec<T>) {
        or_panic(check_len(self.len().saturating_add(values.len())));
        if values.len() > self.len() / BULK_SHARE {
            let mut all = self.take_all().into_vec();
            all.extend(values);
            self.refill(all);
        } else {
            values.into_iter().for_each(|value| self.put(self.len(), value));
            self.settle();
        }
    }

    /// Removes and returns the values at `indices`, which ascend.
    fn remove_all(&mut self, indices: &[usize]) -> Vec<T> {
        if indices.len() > self.len() / BULK_SHARE {
            let mut all = self.take_all().into_vec();
            let (mut wanted, mut seen) = (indices.iter().peekable(), 0);
            let is_wanted = |_: &mut T| {
                seen += 1;
                wanted.next_if_eq(&&(seen - 1)).is_some()
            };
            let removed = all.extract_if(.., is_wanted).collect();
            self.refill(all);
            return removed;
        }
        let mut removed: Vec<T> = indices.iter().rev().map(|&index| self.take(index)).collect();
        removed.reverse();
        self.settle();
        removed
    }

    fn put(&mut self, index: usize, value: T) {
        let id = self.sequence.insert(index, value);
        self.tracker.insert(&View { sequence: &self.sequence, order: self.order }, index, id);
    }

    fn take(&mut self, index: usize) -> T {
        self.tracker.remove(&View { sequence: &self.sequence, order: self.order }, index);
        self.sequence.remove(index)
    }

    fn settle(&mut self) {
        if self.sequence.is_sparse() {
            let values = self.take_all().into_vec();
            self.refill(values);
        } else {
            self.tracker.settle(&View { sequence: &self.sequence, order: self.order });
        }
    }
}
