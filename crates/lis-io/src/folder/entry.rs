//! A file as a listing gives it, and the files that a name stands for.

use crate::origin::Origin;

/// A file somewhere under the named folder.
pub(crate) struct Entry {
    /// The folders below the named one, then the file's name. There is at least that.
    pub(crate) parts: Vec<Vec<u8>>,
    pub(crate) size: u64,
    pub(crate) origin: Origin,
}

impl Entry {
    pub(super) fn name(&self) -> &[u8] {
        &self.parts[self.parts.len() - 1]
    }

    pub(super) fn folders(&self) -> &[Vec<u8>] {
        &self.parts[..self.parts.len() - 1]
    }
}

/// The files that one path or URL stands for, in order, and what a user should know of the choice.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) origins: Vec<Origin>,
    pub(crate) notes: Vec<String>,
}

impl From<Origin> for Found {
    fn from(origin: Origin) -> Self {
        Self { origins: vec![origin], notes: Vec::new() }
    }
}
