//! The files of an input, each opened once as far as memory allows.

use crate::format::Format;
use crate::origin::Origin;
use crate::table::{Limit, Table};
use crate::{Result, ahead};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(super) struct Files {
    files: Vec<(Origin, Format)>,
    pub(super) limit: Limit,
    kept: Mutex<Kept>,
}

/// The tables whose headers are in memory. They hold no handles.
struct Kept {
    tables: Vec<Option<Arc<dyn Table>>>,
    bytes: u64,
}

impl Files {
    pub(super) fn new(files: Vec<(Origin, Format)>, limit: Limit) -> Self {
        let kept = Mutex::new(Kept { tables: vec![None; files.len()], bytes: 0 });
        Self { files, limit, kept }
    }

    pub(super) fn len(&self) -> usize {
        self.files.len()
    }

    pub(super) fn origin(&self, file: usize) -> &Origin {
        &self.files[file].0
    }

    pub(super) fn has_pipe(&self) -> bool {
        self.files.iter().any(|file| file.0.is_pipe())
    }

    pub(super) fn table(&self, file: usize) -> Result<Arc<dyn Table>> {
        if let Some(table) = &self.kept().tables[file] {
            return Ok(table.clone());
        }
        let (origin, format) = &self.files[file];
        let table = format.open(origin, self.limit)?;
        let (memory, mut kept) = (table.memory(), self.kept());
        // A pipe cannot be opened again. One table is in memory in any case while it is read.
        if origin.is_pipe() || self.len() == 1 || kept.bytes + memory <= self.limit.bytes() / 2 {
            kept.bytes += memory;
            kept.tables[file] = Some(table.clone());
        }
        Ok(table)
    }

    /// What `look` makes of each table in `range`. Remote ones are opened many at a time. Errors name
    /// their file.
    pub(super) fn each<T: Send>(
        &self,
        range: Range<usize>,
        look: impl Fn(usize, Arc<dyn Table>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let waits = |file| self.origin(file).is_remote() && self.kept().tables[file].is_none();
        let (remote, files) = (range.clone().any(waits), range.collect::<Vec<_>>());
        ahead::open_each(&files, remote, |&file| {
            look(file, self.table(file)?).map_err(|error| self.origin(file).blame(error))
        })
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
