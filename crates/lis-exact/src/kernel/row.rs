//! A growing array of lanes that starts on a cache line.

use super::simd::{CACHE_LINE, Lane};
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// Lanes that read as `L::MAX` until they are written.
#[derive(Clone, Debug)]
pub(crate) struct Row<L> {
    buffer: Vec<L>,
    /// Unused lanes before the first cache line.
    skip: usize,
}

impl<L: Lane> Row<L> {
    pub(crate) const EMPTY: Self = Self { buffer: Vec::new(), skip: 0 };

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.buffer.truncate(self.skip);
    }

    /// Makes it at least `len` lanes long.
    #[inline(always)]
    pub(crate) fn pad(&mut self, len: usize) {
        if self.buffer.capacity() < len + L::NODE {
            self.reallocate(len + L::NODE);
        }
        if self.buffer.len() < self.skip + len {
            self.buffer.resize(self.skip + len, L::MAX);
        }
    }

    fn reallocate(&mut self, capacity: usize) {
        let len = self.len();
        self.buffer.reserve(capacity.max(len + L::NODE) - self.buffer.len());
        crate::pages::prefer_huge(&self.buffer);
        let skip = self.buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<L>();
        if len > 0 && skip != self.skip {
            self.buffer.resize(len + skip.max(self.skip), L::MAX);
            self.buffer.copy_within(self.skip..self.skip + len, skip);
        }
        self.buffer.resize(skip + len, L::MAX);
        self.skip = skip;
    }

    /// The first `len` lanes, in the same allocation.
    pub(crate) fn into_vec(mut self, len: usize) -> Vec<L> {
        self.buffer.drain(..self.skip);
        self.buffer.truncate(len);
        self.buffer
    }
}

impl<L> Deref for Row<L> {
    type Target = [L];

    #[inline(always)]
    fn deref(&self) -> &[L] {
        &self.buffer[self.skip..]
    }
}

impl<L> DerefMut for Row<L> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [L] {
        &mut self.buffer[self.skip..]
    }
}
