//! Arrow: its types, its arrays in memory, and its IPC files and streams (Feather version 2).
//!
//! IPC data is a schema, then messages that each hold a batch of rows or of a dictionary. A message
//! lists where the buffers of every column are in its body, so one column is read without the others.
//! The `arrow-ipc` crate verifies and decodes the messages. Buffers are read here, so that a sample
//! can take a few rows of one.

mod arrays;
mod batch;
mod cells;
mod dictionary;
mod file;
mod message;
mod schema;
mod shard;
mod types;

pub(crate) use cells::{Cells, Fixed, integers};
pub(crate) use file::{ArrowFile, FILE_MAGIC};
pub(crate) use message::begins_with_schema;
pub(crate) use schema::{Leaf, Schema};
pub(crate) use types::ValueType;
