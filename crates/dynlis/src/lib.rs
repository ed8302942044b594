//! Approximate longest increasing subsequence under edits, and greedy chain extraction.

mod error;
mod split;

pub use error::Error;
pub use lis_exact::Order;
pub use split::{Chains, Splitter, chains};
