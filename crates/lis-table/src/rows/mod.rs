//! From the columns of a stream to rows with one value each: several keys, collations and groups.

mod batches;
mod cells;
mod collation;
mod csv;
mod keying;
mod sort_key;
mod zip;

pub(crate) use batches::{Batch, Rows};
pub(crate) use cells::group_key;
pub(crate) use collation::Collation;
pub(crate) use csv::write_csv;
pub(crate) use keying::{Keying, Request};
pub(crate) use sort_key::write_sort_key;
