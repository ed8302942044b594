//! Columns of NumPy, raw, text and Parquet files as sources and streams.

mod error;
mod origin;
mod selection;

pub use error::{Error, Result, escape};
pub use origin::Meter;
pub use selection::Selection;
