//! Exact longest increasing subsequence: length, witness, streaming and weighted forms.
#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod blocks;
mod compare;
mod heaviest;
mod key;
mod order;
mod solver;
mod stream;

pub use compare::OrdStream;
pub use heaviest::Weight;
pub use key::Key;
pub use order::{Order, ParseOrderError};
pub use solver::Solver;
pub use stream::{BackStream, Stream};

use alloc::vec::Vec;

/// The length of a longest strictly increasing subsequence.
pub fn len<T: Key>(values: &[T]) -> usize {
    Solver::default().len(values)
}

/// The indices, ascending, of one longest strictly increasing subsequence.
pub fn indices<T: Key>(values: &[T]) -> Vec<usize> {
    Solver::default().indices(values)
}
