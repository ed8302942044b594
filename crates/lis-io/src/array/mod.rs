//! Files of fixed-width rows: NumPy's `.npy`, and raw binary.

mod decode;
mod dtype;
mod file;
mod literal;
mod npy;
mod pass;
mod shape;
mod shard;

pub(crate) use dtype::Class;
pub use dtype::Dtype;
pub(crate) use file::Array;
pub(crate) use npy::{MAGIC as NPY_MAGIC, header as npy_header};
