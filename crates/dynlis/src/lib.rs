#![doc = include_str!("../README.md")]

mod dynamic;
mod error;
mod huge_pages;
mod integers;
mod search;
mod split;
mod tolerance;

pub use dynamic::{DynLis, Iter};
pub use error::Error;
pub use lis_exact::Order;
pub use split::{Chains, Splitter, chains};

/// The most elements that a sequence may have: indices are kept in 32 bits.
pub const MAX_LEN: usize = u32::MAX as usize - 1;
