//! Precision trees: plan which positions to read, gather them and query the sample.

mod layout;
mod plan;
mod sample;
mod source;

pub use layout::{Layout, PAGE_BYTES};
pub use plan::{GatherError, Plan};
pub use sample::Sample;
pub use source::{FromFn, Source, SourceError, from_fn};
