//! Counting the bytes read.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// A live count of the bytes taken from an input's files. Clones share the count.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<AtomicU64>);

impl Meter {
    /// The bytes read so far, as stored: before any decompression.
    pub fn bytes(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn add(&self, bytes: u64) {
        self.0.fetch_add(bytes, Ordering::Relaxed);
    }
}

/// The bytes of one file that have been read, as disjoint runs: start to end. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Touched(Arc<Mutex<BTreeMap<u64, u64>>>);

impl Touched {
    /// Returns how many of `bytes` are new.
    pub(crate) fn insert(&self, bytes: Range<u64>) -> u64 {
        let Range { mut start, mut end } = bytes;
        let mut runs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut seen = 0;
        while let Some((&from, &to)) = runs.range(..=end).next_back().filter(|r| *r.1 >= start) {
            runs.remove(&from);
            seen += to - from;
            (start, end) = (start.min(from), end.max(to));
        }
        runs.insert(start, end);
        end - start - seen
    }
}
