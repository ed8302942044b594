//! Ranged reads of stored bytes, under all the readers.

mod local;
mod queue;
mod ranged;
mod whole;

pub(crate) use local::LocalFile;
pub(crate) use queue::{Queue, READ_AHEAD};
#[cfg(feature = "remote")]
pub(crate) use ranged::Pending;
pub(crate) use ranged::{Access, Ranged};
pub(crate) use whole::{Download, Preloaded};
