//! Counting the bytes read and the requests made.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// A live count of the bytes and requests taken by an input's files. Clones share the count.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    bytes: AtomicU64,
    first_attempts: AtomicU64,
    retries: AtomicU64,
}

impl Meter {
    /// The bytes read so far, as stored: before any decompression.
    pub fn bytes(&self) -> u64 {
        self.0.bytes.load(Ordering::Relaxed)
    }

    /// The requests made of stores and web servers so far, listings and retries included.
    pub fn requests(&self) -> u64 {
        self.first_attempts() + self.retries()
    }

    /// Those of the [`requests`](Self::requests) that repeated a failed or redirected one.
    pub fn retries(&self) -> u64 {
        self.0.retries.load(Ordering::Relaxed)
    }

    /// The requests without the retries. Faults do not change it, so a plan may depend on it.
    pub fn first_attempts(&self) -> u64 {
        self.0.first_attempts.load(Ordering::Relaxed)
    }

    pub(crate) fn add(&self, bytes: u64) {
        self.0.bytes.fetch_add(bytes, Ordering::Relaxed);
    }

    /// Counts a first attempt and returns true, unless there have been `most` already.
    #[cfg(feature = "remote")]
    pub(crate) fn add_request(&self, most: u64) -> bool {
        let add = |count| (count < most).then_some(count + 1);
        self.0.first_attempts.try_update(Ordering::Relaxed, Ordering::Relaxed, add).is_ok()
    }

    #[cfg(feature = "remote")]
    pub(crate) fn add_retry(&self) {
        self.0.retries.fetch_add(1, Ordering::Relaxed);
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
