//! One pass over the selected columns of an input.

use crate::{Chunk, Error, Result};

/// The selected columns of an input, from the first row to the last, a chunk at a time.
pub trait Stream: Send {
    /// The names of the selected columns. A column that has no name goes by its index.
    fn columns(&self) -> &[String];

    /// The next chunk and the index of its column in [`columns`](Self::columns), or `None` at the
    /// end. Each column's chunks come in order; those of different columns interleave, so that
    /// no named column is more than a chunk or two ahead of another.
    ///
    /// # Errors
    /// The input cannot be read or is malformed.
    fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>>;

    /// How a column was read, such as `64-bit integers`. Final once the stream has ended.
    fn describe(&self, column: usize) -> String;

    /// Why a column ended early, if it did; its chunks so far then mean nothing. This happens only
    /// when several columns are selected, so that one bad column does not hide the others.
    fn failure(&self, _column: usize) -> Option<&Error> {
        None
    }

    /// Guesses and skipped lines that the user should hear of. Final once the stream has ended.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}
