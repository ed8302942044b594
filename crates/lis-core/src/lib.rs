#![doc = include_str!("../README.md")]

mod bounds;
mod budget;
mod confidence;
mod error;
mod estimate;
mod estimator;
mod genuine;
mod method;
mod one_pass;
pub mod paper;
mod parts;
mod picture;
mod plan;
mod recipe;
mod run;
mod settings;
mod ties;
mod tuned;
mod value;
mod whole;
mod within;

pub use bounds::Bounds;
pub use error::Error;
pub use estimate::Estimate;
pub use estimator::Estimator;
pub use lis_exact::Order;
pub use method::Method;
pub use one_pass::OnePass;
#[cfg(feature = "serde")]
pub use parts::Portable;
pub use parts::{PartValues, PlanPart};
pub use picture::Picture;
pub use plan::Plan;
pub use ptree::{GatherError, Layout, Sample, Source, SourceError, TreeError, from_fn};
pub use ties::tie_share;
pub use value::Value;
