//! Why a precision tree refused a request, or a source could not be gathered.

use crate::source::SourceError;

/// A tree that cannot be built, or a question that a tree cannot answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// A fan-out is below 2 or above [`Shape::MAX_FAN_OUT`](crate::Shape::MAX_FAN_OUT).
    #[error("a fan-out must be from 2 to 2^33, not {0}")]
    FanOut(u64),
    /// There are no levels, or the product of the fan-outs is less than the length.
    #[error("the fan-outs leave no room for {0} leaves")]
    NoRoom(u64),
    /// A precision of 0 was given.
    #[error("a precision must be at least 1")]
    ZeroPrecision,
    /// A cut would leave no level above it or none below.
    #[error("a tree of {levels} levels cannot be cut below level {cut}")]
    #[non_exhaustive]
    Cut {
        /// The levels asked for above the cut.
        cut: usize,
        /// The levels of the tree.
        levels: usize,
    },
    /// The tree was drawn with less precision than was asked of it.
    #[error("a precision of {needed} was asked of a tree that has {available}")]
    #[non_exhaustive]
    Precision {
        /// The precision asked for.
        needed: u64,
        /// The tree's precision.
        available: u64,
    },
    /// A sampling rate is negative, NaN or more than the tree supports.
    #[error("a sample at rate {rate} was asked of a tree that supports rates from 0 to {most}")]
    #[non_exhaustive]
    Rate {
        /// The rate asked for.
        rate: f64,
        /// The highest rate on offer.
        most: f64,
    },
    /// The part is not a leaf of the top tree.
    #[error("part {0} does not have the precision that the local function needs")]
    PartNotHeld(u64),
    /// The nodes do not fit in memory.
    #[error("there is not enough memory for a tree of about {0} nodes")]
    OutOfMemory(u64),
}

/// Why a plan's values could not be gathered.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GatherError {
    /// The plan was made for a longer sequence.
    #[error("the plan reads position {position}, but the source has only {len} values")]
    #[non_exhaustive]
    OutOfRange {
        /// The plan's last position.
        position: u64,
        /// The source's length.
        len: u64,
    },
    /// The source gave too few or too many values.
    #[error("the source gave {found} values for {expected} positions")]
    #[non_exhaustive]
    WrongCount {
        /// Positions asked for.
        expected: u64,
        /// Values given.
        found: u64,
    },
    /// The values do not fit in memory.
    #[error("there is not enough memory for a sample of {0} values")]
    OutOfMemory(u64),
    /// The source failed.
    #[error(transparent)]
    Source(#[from] SourceError),
}
