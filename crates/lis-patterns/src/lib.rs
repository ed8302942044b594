#![doc = include_str!("../README.md")]

mod catalog;
mod error;
mod family;
mod known;
mod noise;
mod times;
mod values;

pub use catalog::{EXAMPLES, FAMILIES};
pub use error::PatternError;

use family::{Family, MAX_LEN};
use noise::Noise;
use std::ops::{Range, RangeInclusive};

/// One sequence of a family.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    family: Family,
    n: u64,
    noise: Noise,
}

impl Pattern {
    /// The sequence of `n` values that `spec`, such as `planted:0.1`, and `seed` name.
    pub fn new(spec: &str, n: u64, seed: u64) -> Result<Self, PatternError> {
        if n > MAX_LEN {
            return Err(PatternError::TooLong(n));
        }
        Ok(Self { family: Family::parse(spec)?, n, noise: Noise::new(seed) })
    }

    /// The number of values.
    pub fn len(&self) -> u64 {
        self.n
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.n == 0
    }

    /// The value at `index`.
    ///
    /// # Panics
    /// If `index` is not below the length.
    #[inline]
    pub fn value(&self, index: u64) -> u64 {
        assert!(index < self.n, "index {index} is past a pattern of {} values", self.n);
        values::value(self.family, self.n, self.noise, index)
    }

    /// Appends the values at `indices` to `out`, faster than one at a time.
    ///
    /// # Panics
    /// If the range ends past the length.
    pub fn append(&self, indices: Range<u64>, out: &mut Vec<u64>) {
        assert!(indices.end <= self.n, "{indices:?} ends past a pattern of {} values", self.n);
        let Self { family, n, noise } = *self;
        out.extend(indices.map(|index| values::value(family, n, noise, index)));
    }

    /// All the values.
    pub fn to_vec(&self) -> Vec<u64> {
        let mut all = Vec::new();
        self.append(0..self.n, &mut all);
        all
    }

    /// A range that holds the length of the longest strictly increasing subsequence, where a
    /// formula gives one. For a random family it fails for under one seed in 10^9.
    pub fn known_lis(&self) -> Option<RangeInclusive<u64>> {
        known::lis(self.family, self.n, self.noise)
    }
}
