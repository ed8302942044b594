//! What can go wrong.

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
    /// The sequence would have more than [`MAX_LEN`](crate::MAX_LEN) elements.
    #[error("a sequence may have at most {max} elements, not {0}", max = crate::MAX_LEN)]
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
}

/// Refuses a length that 32-bit indices cannot cover.
pub(crate) fn check_len(len: usize) -> Result<(), Error> {
    if len <= crate::MAX_LEN { Ok(()) } else { Err(Error::TooLong(len)) }
}
