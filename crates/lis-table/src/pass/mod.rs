//! One pass over a stream, for inputs and questions that allow nothing quicker.

mod codes;
mod groups;
mod measure;
mod piles;
mod tails;
mod tally;
#[cfg(test)]
mod tests;

pub(crate) use groups::{GroupIndex, summarize_groups};
pub(crate) use measure::{PastMemory, measure, watch};
