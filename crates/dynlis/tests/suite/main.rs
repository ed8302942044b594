//! The public interface, held to brute force.

mod bounded;
mod chains;
mod comparisons;
mod edits;
mod interface;
mod local;
mod memory;
mod reference;
#[cfg(feature = "serde")]
mod saved;
mod streams;
mod twins;
