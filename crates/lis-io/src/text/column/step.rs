//! What comes of reading one cell.

use crate::text::numeral::Numeral;

pub(super) enum Step {
    Taken,
    /// The cell has two readings.
    Undecided,
}

/// What is wrong with a cell. The texts go on from the cell as their subject.
pub(super) enum Problem {
    Stray,
    Conflict(String),
    Ambiguous(String),
}

/// The value of a cell that teaches its column nothing new.
pub(in crate::text) enum Value {
    Missing,
    Number(Numeral),
    Instant(i128),
    /// The cell's own text.
    Text(Look),
}

/// What a cell in a column of text looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::text) enum Look {
    Word,
    /// Perhaps a number or a date, in a spelling that is not known.
    Figure,
    NumberOrDate,
}
