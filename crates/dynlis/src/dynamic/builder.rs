//! The ways to make a list.

use super::list::DynLis;
use crate::compare::{ByFloat, ByFloatKey, ByKey, ByOrd, Compare};
use crate::error::{Error, check_len};
use crate::tolerance::Tolerance;
use lis_exact::{Key, Order};

/// The settings of a [`DynLis`].
///
/// ```
/// use dynlis::{Builder, Order};
///
/// let readings = vec![("mon", 9.5), ("tue", f64::NAN), ("wed", 9.5), ("thu", 7.0)];
/// let list = Builder::new(0.1)
///     .order(Order::NonIncreasing)
///     .bounded(true)
///     .build_by_float_key(readings, |reading| reading.1)?;
/// assert_eq!(list.longest(), [0, 2, 3]);
/// # Ok::<(), dynlis::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Builder {
    epsilon: f64,
    order: Order,
    bounded: bool,
}

impl Builder {
    /// The settings for strictly increasing chains with tolerance `epsilon`, where 0 is exact.
    pub fn new(epsilon: f64) -> Self {
        Self { epsilon, order: Order::Increasing, bounded: false }
    }

    /// Sets the order that the values of a chain are in.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Bounds the work of every single edit, by spreading each rebuild over many edits.
    ///
    /// The mean cost of an edit is higher, and the bound grows as ε falls. The
    /// [crate's front page](crate#a-bound-on-every-edit) states it.
    #[must_use]
    pub fn bounded(self, bounded: bool) -> Self {
        Self { bounded, ..self }
    }

    /// A list of `values`, in O(n log n) time.
    ///
    /// # Errors
    /// If ε is negative or NaN, or there are more than [`MAX_LEN`](crate::MAX_LEN) values.
    pub fn build<T: Ord>(&self, values: Vec<T>) -> Result<DynLis<T>, Error> {
        self.build_by(values, ByOrd)
    }

    /// A list of `f32` or `f64` values, in which NaN joins no chain.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_floats<T: Key>(&self, values: Vec<T>) -> Result<DynLis<T, ByFloat>, Error> {
        self.build_by(values, ByFloat)
    }

    /// A list that compares the values by `key`, which is called at every comparison.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_by_key<T, K: Ord, F: Fn(&T) -> K>(
        &self,
        values: Vec<T>,
        key: F,
    ) -> Result<DynLis<T, ByKey<F>>, Error> {
        self.build_by(values, ByKey::new(key))
    }

    /// A list that compares the values by a float `key`. A value whose key is NaN joins no chain.
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_by_float_key<T, K: Key, F: Fn(&T) -> K>(
        &self,
        values: Vec<T>,
        key: F,
    ) -> Result<DynLis<T, ByFloatKey<F>>, Error> {
        self.build_by(values, ByFloatKey::new(key))
    }

    /// A list that compares the values by a closure or any other [`Compare`].
    ///
    /// # Errors
    /// As for [`build`](Self::build).
    pub fn build_by<T, C: Compare<T>>(
        &self,
        values: Vec<T>,
        compare: C,
    ) -> Result<DynLis<T, C>, Error> {
        let tolerance = Tolerance::new(self.epsilon)?;
        check_len(values.len())?;
        let mut list = DynLis::empty(tolerance, self.order, self.bounded, compare);
        list.refill(values);
        Ok(list)
    }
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
        Builder::new(epsilon).order(order).build(values)
    }
}

impl<T: Key> DynLis<T, ByFloat> {
    /// A list of `f32` or `f64` values that tracks strictly increasing chains. NaN keeps its index
    /// and joins no chain, and -0.0 equals 0.0.
    ///
    /// ```
    /// let mut list = dynlis::DynLis::from_floats(vec![0.5, f64::NAN, 2.5], 0.0)?;
    /// list.insert(1, 1.5);
    /// assert_eq!(list.longest(), [0, 1, 3]);
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_vec`](DynLis::from_vec).
    pub fn from_floats(values: Vec<T>, epsilon: f64) -> Result<Self, Error> {
        Builder::new(epsilon).build_floats(values)
    }
}

impl<T, K: Ord, F: Fn(&T) -> K> DynLis<T, ByKey<F>> {
    /// A list of `values` that tracks chains whose keys strictly increase. `key` is called at every
    /// comparison.
    ///
    /// ```
    /// let mut list = dynlis::DynLis::by_key(vec!["fig", "banana"], 0.0, |word| word.len())?;
    /// list.insert(1, "pear");
    /// assert_eq!(list.lis_len(), 3);
    /// # Ok::<(), dynlis::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_vec`](DynLis::from_vec).
    pub fn by_key(values: Vec<T>, epsilon: f64, key: F) -> Result<Self, Error> {
        Builder::new(epsilon).build_by_key(values, key)
    }
}
