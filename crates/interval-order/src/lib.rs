#![doc = include_str!("../README.md")]

mod chain;
mod dyadic;
mod interval;
mod length_class;
mod ranks;

pub use chain::{heaviest_chain, longest_chain};
pub use dyadic::Dyadic;
pub use interval::Interval;
pub use length_class::LengthClass;
pub use ranks::compress_ranks;
