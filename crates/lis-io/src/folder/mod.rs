//! The files of a folder or a prefix: which of them hold data, and in what order.

mod arrange;
mod delta;
mod entry;
mod litter;
mod order;
mod tables;
mod walk;

pub(crate) use entry::Found;
pub(crate) use walk::files;
#[cfg(feature = "remote")]
pub(crate) use {arrange::arrange, entry::Entry, tables::check_surroundings, walk::DEEPEST};
