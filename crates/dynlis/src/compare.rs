//! How a list compares its values.

use crate::integers;
use lis_exact::Key;
use std::cmp::Ordering;
use std::fmt;

/// A total order on the values of a [`DynLis`](crate::DynLis), apart from those that it skips.
///
/// The constructors pick [`ByOrd`], [`ByFloat`], [`ByKey`] or [`ByFloatKey`] for you. For anything
/// else, such as a key that borrows from its value, give
/// [`Builder::build_by`](crate::Builder::build_by) a closure or a type of your own:
///
/// ```
/// let by_name = |a: &(String, u32), b: &(String, u32)| a.0.cmp(&b.0);
/// let people = vec![("Ada".to_owned(), 36), ("Bo".to_owned(), 7)];
/// assert_eq!(dynlis::Builder::new(0.0).build_by(people, by_name)?.lis_len(), 2);
/// # Ok::<(), dynlis::Error>(())
/// ```
pub trait Compare<T> {
    /// Compares two values, neither of which is skipped.
    fn compare(&self, a: &T, b: &T) -> Ordering;

    /// Whether `value` joins no chain, as NaN does. It still has its index.
    fn skips(&self, _value: &T) -> bool {
        false
    }

    /// A number that compares as `value` does, which lets rebuilds use the vector kernels of
    /// `lis-exact`. Either every value that is not skipped must have one, or none.
    fn ordinal(&self, _value: &T) -> Option<u64> {
        None
    }
}

impl<T, F: Fn(&T, &T) -> Ordering> Compare<T> for F {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        self(a, b)
    }
}

/// Compares values by their [`Ord`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ByOrd;

impl<T: Ord> Compare<T> for ByOrd {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn ordinal(&self, value: &T) -> Option<u64> {
        integers::ordinal(value)
    }
}

/// Compares `f32` or `f64` values: NaN joins no chain, and -0.0 equals 0.0. It takes integers too,
/// for code that is generic over [`Key`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ByFloat;

impl<T: Key> Compare<T> for ByFloat {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        a.ordinal().cmp(&b.ordinal())
    }

    #[inline]
    fn skips(&self, value: &T) -> bool {
        value.ordinal().is_none()
    }

    #[inline]
    fn ordinal(&self, value: &T) -> Option<u64> {
        value.ordinal()
    }
}

/// Compares values by the [`Ord`] of a key. Keys are not stored, so the function should be cheap.
#[derive(Clone, Copy)]
pub struct ByKey<F>(F);

impl<F> ByKey<F> {
    /// Compares by what `key` returns.
    pub fn new(key: F) -> Self {
        Self(key)
    }
}

impl<T, K: Ord, F: Fn(&T) -> K> Compare<T> for ByKey<F> {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        self.0(a).cmp(&self.0(b))
    }

    #[inline]
    fn ordinal(&self, value: &T) -> Option<u64> {
        ByOrd.ordinal(&self.0(value))
    }
}

impl<F> fmt::Debug for ByKey<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ByKey").finish_non_exhaustive()
    }
}

/// Compares values by a float key, as [`ByFloat`] does.
#[derive(Clone, Copy)]
pub struct ByFloatKey<F>(F);

impl<F> ByFloatKey<F> {
    /// Compares by what `key` returns.
    pub fn new(key: F) -> Self {
        Self(key)
    }
}

impl<T, K: Key, F: Fn(&T) -> K> Compare<T> for ByFloatKey<F> {
    #[inline]
    fn compare(&self, a: &T, b: &T) -> Ordering {
        ByFloat.compare(&self.0(a), &self.0(b))
    }

    #[inline]
    fn skips(&self, value: &T) -> bool {
        ByFloat.skips(&self.0(value))
    }

    #[inline]
    fn ordinal(&self, value: &T) -> Option<u64> {
        self.0(value).ordinal()
    }
}

impl<F> fmt::Debug for ByFloatKey<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ByFloatKey").finish_non_exhaustive()
    }
}
