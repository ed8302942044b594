#![doc = include_str!("../README.md")]

mod amount;
mod budget;
mod chains;
mod check;
mod error;
mod estimate;
mod excerpt;
#[doc(hidden)]
pub mod figures;
mod input;
mod load;
mod monitor;
mod partitioned;
mod pass;
mod query;
mod question;
mod ranks;
mod report;
mod rows;
mod run;
mod sample;
mod scan;
mod scene;
#[cfg(feature = "shards")]
pub mod shards;
mod table;
mod whole;
mod witness;

pub use amount::Amount;
pub use chains::Chains;
pub use check::Check;
pub use error::{Error, Result};
pub use input::Series;
pub use lis_core::{Bounds, Estimator, Method, Order};
pub use lis_io::{Cancel, Chunk, Options, Values};
pub use monitor::{Event, Progress, Unit};
pub use query::{Estimate, Exact, Query};
pub use report::{Cost, Finding, Group, Groups, Missing, Reading, Report};
pub use scene::{Basis, Scene};
pub use table::Table;
pub use witness::Witness;
