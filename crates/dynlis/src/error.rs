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
}
