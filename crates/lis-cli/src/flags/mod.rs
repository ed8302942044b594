//! The flags that several commands share, and what each sets in `lis-table`.

mod column;
mod embedded;
mod remote;
mod sampling;
mod source;
mod text;

pub use embedded::Flags;
pub(crate) use sampling::SamplingFlags;
pub(crate) use source::{InputFlags, usage};
