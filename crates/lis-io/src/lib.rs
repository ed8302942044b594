//! Columns of NumPy, raw, text and Parquet files as sources and streams.

mod chunk;
mod error;
mod number;
mod origin;
mod selection;
mod stream;

pub use chunk::{Chunk, Strings, Values};
pub use error::{Error, Result, escape};
pub use number::Number;
pub use origin::Meter;
pub use selection::Selection;
pub use stream::Stream;
