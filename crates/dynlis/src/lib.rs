#![doc = include_str!("../README.md")]

mod compare;
mod dynamic;
mod error;
mod huge_pages;
mod integers;
mod search;
mod split;
mod tolerance;

pub use compare::{ByFloat, ByFloatKey, ByKey, ByOrd, Compare};
pub use dynamic::{Builder, DynLis, Iter};
pub use error::{Error, MAX_LEN};
pub use lis_exact::{Key, Order};
pub use split::{Chains, Splitter, chains};
