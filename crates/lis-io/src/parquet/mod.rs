//! Parquet files.
//!
//! A file is a list of row groups. Each holds one chunk of every column, and a chunk is a run of
//! pages, each behind a header. The footer says where the chunks are; an optional page index says
//! where the pages are.
//!
//! The `parquet` crate decodes the footer and the index. Pages are read here, because its reader
//! neither tells where they lie nor checks their sizes and levels before it acts on them.

mod alp;
mod chunk;
mod claims;
mod cursor;
mod decoder;
mod delta;
mod fault;
mod file;
mod footer;
mod forecast;
mod header;
mod hybrid;
mod page;
mod shard;
mod survey;
mod thrift;
mod types;

pub(crate) use file::ParquetFile;
