//! The length of a longest chain in any range of positions.

mod comb;
mod index;
mod product;
mod seaweeds;
mod wavelet;

pub use index::RangeLis;
