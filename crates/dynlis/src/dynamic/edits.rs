//! The calls that change a list. Each makes its edits and then restores the contract once.

use super::cost;
use super::list::DynLis;
use crate::compare::Compare;
use crate::error::{Error, check_len, or_panic};

/// A call that edits more than one element in this many builds the list anew. Moving a value to a
/// new list and solving it there is several times cheaper than editing it in place.
const ELEMENTS_PER_BULK_EDIT: usize = 8;

impl<T, C: Compare<T>> DynLis<T, C> {
    /// Inserts `value` at `index`, and shifts the later values up.
    ///
    /// # Panics
    /// If `index > len`, or the list has [`MAX_LEN`](crate::MAX_LEN) values.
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
    /// The chain is empty only if the list is, or holds nothing but NaN.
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
        if values.len() > self.len() / ELEMENTS_PER_BULK_EDIT {
            let mut all = self.take_all();
            all.extend(values);
            self.refill(all);
        } else {
            values.into_iter().for_each(|value| self.put(self.len(), value));
            self.settle();
        }
    }

    /// Removes and returns the values at `indices`, which ascend.
    fn remove_all(&mut self, indices: &[usize]) -> Vec<T> {
        if indices.len() > self.len() / ELEMENTS_PER_BULK_EDIT {
            let mut all = self.take_all();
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
        self.tracker.prepare_insert(&self.elements, index);
        let id = self.elements.sequence.insert(index, value, self.tracker.pinned_ids());
        self.work += cost::EDIT;
        self.tracker.insert(&self.elements, index, id);
    }

    fn take(&mut self, index: usize) -> T {
        self.work += cost::EDIT;
        self.tracker.remove(&self.elements, index);
        self.elements.sequence.remove(index)
    }

    /// Ends a call: restores the contract, and tidies the storage where linear time is allowed.
    fn settle(&mut self) {
        if !self.is_bounded() {
            if self.elements.sequence.is_sparse() {
                let values = self.take_all();
                return self.refill(values);
            }
            self.elements.sequence.flatten_if_due();
        }
        self.work += self.elements.sequence.take_work() + self.tracker.settle(&self.elements);
    }
}
