#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod blocks;
mod compare;
mod heaviest;
mod kernel;
mod key;
mod lanes;
mod meet;
mod monotone;
mod order;
mod pages;
#[cfg(feature = "std")]
mod parallel;
pub mod partitions;
mod piles;
mod ranges;
mod rank_log;
mod short;
mod solver;
mod sorted;
mod stream;
#[cfg(all(test, feature = "std"))]
mod tests;
mod textbook;
#[cfg(feature = "std")]
mod two_ended;

pub use heaviest::Weight;
pub use kernel::Backend;
pub use key::Key;
pub use order::{Order, ParseOrderError};
#[doc(hidden)]
pub use pages::prefer_huge as prefer_huge_pages;
pub use ranges::RangeLis;
pub use solver::Solver;
pub use stream::{BackStream, Stream};
pub use textbook::OrdStream;
#[cfg(feature = "std")]
pub use two_ended::{PassError, TAIL_BYTES, TwoEnded, Worker};

use alloc::vec::Vec;

/// The length of a longest strictly increasing subsequence. [`Solver`] has the other orders.
pub fn len<T: Key>(values: &[T]) -> usize {
    match values.len() {
        ..=short::TINY => short::tiny_len(Order::Increasing, values),
        _ => Solver::default().len(values),
    }
}

/// The indices, ascending, of one longest strictly increasing subsequence.
pub fn indices<T: Key>(values: &[T]) -> Vec<usize> {
    match values.len() {
        ..=short::TINY => short::tiny_indices(Order::Increasing, values),
        _ => Solver::default().indices(values),
    }
}
