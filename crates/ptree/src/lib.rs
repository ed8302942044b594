#![doc = include_str!("../README.md")]

mod error;
mod gather;
mod layout;
mod on_demand;
mod plan;
mod preprocess;
mod sample;
mod shape;
mod simulate;
mod sods;
mod source;
mod tree;

pub use error::{GatherError, TreeError};
pub use layout::{Layout, PAGE_BYTES, PageCost};
pub use plan::Plan;
pub use preprocess::PrecisionTree;
pub use sample::Sample;
pub use shape::Shape;
pub use simulate::Drawn;
pub use sods::Sods;
pub use source::{FromFn, Source, SourceError, from_fn};
pub use tree::Tree;
