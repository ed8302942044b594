//! What can go wrong.

/// The most elements that a sequence may have: indices are kept in 32 bits.
pub const MAX_LEN: usize = u32::MAX as usize - 1;

/// The reason a call was refused. A refused call changes nothing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tolerance ε is negative or NaN.
    #[error("epsilon must be zero or more, but is {0}")]
    Epsilon(f64),
    /// The block lengths do not add up to the number of values.
    #[error("the block lengths add up to {total}, but there are {len} values")]
    #[non_exhaustive]
    BlockLengths {
        /// The sum of the block lengths, saturated at `usize::MAX`.
        total: usize,
        /// The number of values.
        len: usize,
    },
    /// The sequence would have more than [`MAX_LEN`] elements.
    #[error("a sequence may have at most {MAX_LEN} elements, not {0}")]
    TooLong(usize),
    /// The index is out of range.
    #[error("index {index} is out of range for a sequence of {len} elements")]
    #[non_exhaustive]
    Index {
        /// The index that was given.
        index: usize,
        /// The length of the sequence.
        len: usize,
    },
    /// The range of indices ends before it starts, or past the sequence.
    #[error("range {start}..{end} is not within a sequence of {len} elements")]
    #[non_exhaustive]
    Range {
        /// The first index of the range, saturated at `usize::MAX`.
        start: usize,
        /// The index after its last, saturated at `usize::MAX`.
        end: usize,
        /// The length of the sequence.
        len: usize,
    },
}

/// The value of a checked call, for its form that panics as `Vec` does.
#[track_caller]
pub(crate) fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// Refuses a length that 32-bit indices cannot cover.
pub(crate) fn check_len(len: usize) -> Result<(), Error> {
    if len <= MAX_LEN { Ok(()) } else { Err(Error::TooLong(len)) }
}
