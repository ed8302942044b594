#![doc = include_str!("../README.md")]

mod array;
mod chunk;
mod column;
mod disk;
mod error;
mod folder;
mod format;
mod input;
mod keys;
mod kind;
mod meter;
mod number;
mod origin;
mod parquet;
mod scanner;
mod selection;
mod sequence;
mod stream;
mod table;
mod text;
mod write;

pub use array::Dtype;
pub use chunk::{Chunk, Strings, Values};
pub use column::Column;
pub use error::{Error, Result, escape};
pub use input::{Input, Options};
pub use meter::Meter;
pub use number::Number;
pub use scanner::Scanner;
pub use selection::{Selection, Wanted};
pub use stream::Stream;
pub use text::{DateOrder, DecimalMark, ReadAs, Separator, TextOptions};
pub use write::{Output, WriteOptions, write};
