//! The dictionaries of a column, each read when a batch first needs it.

use super::batch::{Array, Unpacked};
use crate::disk::DiskFile;
use crate::table::Limit;
use crate::{Chunk, Result};
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

/// A stream may replace its dictionary in every batch, so only the last few are kept: enough for
/// each end of a pass, and for a sample's threads.
const KEPT: usize = 4;

pub(super) struct Dictionaries {
    file: Arc<DiskFile>,
    /// Each version's entries, and then those that were added to it. Additions change no index, so a
    /// batch may see those that came after it.
    versions: Vec<Vec<Array>>,
    limit: Limit,
    kept: Mutex<VecDeque<(usize, Arc<Chunk>)>>,
}

impl Dictionaries {
    pub(super) fn new(file: Arc<DiskFile>, versions: Vec<Vec<Array>>, limit: Limit) -> Self {
        Self { file, versions, limit, kept: Mutex::default() }
    }

    /// The size of a version in the file.
    pub(super) fn bytes(&self, version: usize) -> u64 {
        let arrays = self.versions.get(version).into_iter().flatten();
        arrays.flat_map(Array::extents).map(|extent| self.file.cost(extent)).sum()
    }

    /// A version that is not there has no entries, which will do for rows that are all null.
    pub(super) fn entries(&self, version: usize) -> Result<Arc<Chunk>> {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, entries)) = kept.iter().find(|kept| kept.0 == version) {
            return Ok(entries.clone());
        }
        let arrays = || self.versions.get(version).into_iter().flatten().filter(|a| a.rows > 0);
        let mut handle =
            self.file.announce(arrays().flat_map(Array::extents).cloned().collect())?;
        let mut entries = Chunk::default();
        for array in arrays() {
            let more =
                array.read(0..array.rows, (&mut handle, &mut Unpacked::new()), self.limit)?;
            let same_family = entries.append(more);
            debug_assert!(same_family, "all parts are stored alike");
            self.limit.check("a dictionary", entries.bytes() as u64)?;
        }
        let entries = Arc::new(entries);
        kept.truncate(KEPT - 1);
        kept.push_front((version, entries.clone()));
        Ok(entries)
    }
}
