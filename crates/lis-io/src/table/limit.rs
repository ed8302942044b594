//! The limit on what a size stated in a file may make a reader allocate.

use crate::{Error, Result};

/// Ordinary pages and footers fit in this, so it is allowed however little memory is.
const LEAST: u64 = 16 << 20;
/// What applies when memory is not limited.
const MOST: u64 = 1 << 30;

/// The most bytes in one page, buffer, footer or run of decoded values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit(u64);

impl Limit {
    /// For values that no file has stated the size of.
    pub(crate) const NONE: Self = Self(u64::MAX);

    /// Half of `max_memory`, since a reader holds such a thing both as stored and as decoded.
    pub(crate) fn new(max_memory: Option<u64>) -> Self {
        Self(max_memory.map_or(MOST, |bytes| (bytes / 2).max(LEAST)))
    }

    pub(crate) fn bytes(self) -> u64 {
        self.0
    }

    /// `bytes`, if `what` may take that many.
    pub(crate) fn check(self, what: &str, bytes: u64) -> Result<usize> {
        usize::try_from(bytes).ok().filter(|_| bytes <= self.0).ok_or_else(|| {
            Error::Unsupported(format!(
                "{what} would take {bytes} bytes of memory, and the limit is {}; the file is \
                 damaged, or needs a larger --max-memory",
                self.0
            ))
        })
    }
}
