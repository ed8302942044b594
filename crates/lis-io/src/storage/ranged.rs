//! What the readers need of any storage.

use crate::Result;
use bytes::Bytes;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::{Mutex, PoisonError};

/// How a file is about to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// Straight through, with read-ahead.
    Sequential,
    /// Here and there, with read-ahead off, so that only the pages touched leave the storage.
    Scattered,
}

/// A read in flight. Calling it waits for the bytes, and dropping it abandons them.
pub(crate) type Pending = Box<dyn FnOnce() -> Result<Bytes> + Send>;

/// An open file or an object in a store. Every range asked for lies within its length.
pub(crate) trait Ranged: Send + Sync + RefUnwindSafe {
    fn len(&self) -> u64;

    /// Waits for the bytes in `range`. The memory of `spare` may be used for them.
    fn read(&self, range: Range<u64>, spare: Bytes) -> Result<Bytes>;

    /// Starts reading `range` and returns at once. `None` means that the storage keeps the bytes
    /// itself, so that a later [`read`](Self::read) is quick.
    fn start(&self, range: Range<u64>) -> Option<Pending>;
}

/// A read in flight whose bytes may be asked for many times.
pub(crate) struct SharedRead(Mutex<(Option<Pending>, Option<Bytes>)>);

impl SharedRead {
    pub(crate) fn new(pending: Option<Pending>) -> Self {
        Self(Mutex::new((pending, None)))
    }

    /// The bytes, or `None` if they must be read anew: nothing was in flight, or it has failed before.
    pub(crate) fn wait(&self) -> Result<Option<Bytes>> {
        let (pending, arrived) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(wait) = pending.take() {
            *arrived = Some(wait()?);
        }
        Ok(arrived.clone())
    }
}
