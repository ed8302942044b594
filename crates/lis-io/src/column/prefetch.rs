//! The stretches of a remote column that are on their way to the scanners of a pass.
//!
//! The two ends of a pass share them, so whichever reaches a stretch first takes it, and no byte is
//! fetched twice where they meet.

use crate::disk::Handle;
use std::collections::{HashMap, HashSet};

/// Stretches go by their first row.
#[derive(Default)]
pub(crate) struct Prefetched {
    /// Those that have been announced and not yet taken.
    pub(crate) waiting: HashMap<u64, Handle>,
    pub(crate) taken: HashSet<u64>,
}
