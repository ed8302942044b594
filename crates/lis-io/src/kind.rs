//! What the stored values of a binary column stand for.

use crate::{Chunk, Number, Values};

/// The variant of [`Values`] that a column is decoded to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    Signed,
    Unsigned,
    Floats,
    /// 128-bit integers. They travel as [`Values::Instants`] until [`Kind::interpret`].
    Wide,
    Strings,
}

/// What a time is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clock {
    Epoch,
    Midnight,
    Elapsed,
}

/// How a stored value maps to the value meant. Every scale keeps the order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Plain,
    /// An integer with this many digits after the decimal point.
    Decimal(i32),
    /// A count of ticks of this many nanoseconds.
    Time(Clock, i64),
    /// Comparable only with values of the same named scale, such as calendar months.
    Own(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Kind {
    pub(crate) storage: Storage,
    pub(crate) scale: Scale,
    /// In words, such as `64-bit integers`.
    pub(crate) description: String,
}

impl Kind {
    pub(crate) fn new(storage: Storage, scale: Scale, description: impl Into<String>) -> Self {
        Self { storage, scale, description: description.into() }
    }

    /// Whether the stored values of the two kinds compare as they are.
    pub(crate) fn stored_like(&self, other: &Self) -> bool {
        self.storage == other.storage && self.scale == other.scale
    }

    /// Whether the values of the two kinds compare once interpreted.
    pub(crate) fn compares_with(&self, other: &Self) -> bool {
        let is_number = |kind: &Self| {
            kind.storage != Storage::Strings
                && matches!(kind.scale, Scale::Plain | Scale::Decimal(_))
        };
        match (&self.scale, &other.scale) {
            (Scale::Time(ours, _), Scale::Time(theirs, _)) => ours == theirs,
            _ => self.stored_like(other) || (is_number(self) && is_number(other)),
        }
    }

    /// Turns stored values into those they stand for.
    pub(crate) fn interpret(&self, chunk: Chunk) -> Chunk {
        let exponent = if let Scale::Decimal(digits) = self.scale { -digits } else { 0 };
        let number = |value: i128| Number::new(value, exponent);
        let values = match (chunk.values, &self.scale) {
            (Values::Signed(ticks), &Scale::Time(_, nanos)) => {
                Values::Instants(ticks.iter().map(|&t| i128::from(t) * i128::from(nanos)).collect())
            }
            (Values::Signed(values), Scale::Decimal(_)) => {
                Values::Numbers(values.into_iter().map(|value| number(value.into())).collect())
            }
            (Values::Instants(values), Scale::Decimal(_) | Scale::Own(_)) => {
                Values::Numbers(values.into_iter().map(number).collect())
            }
            (values, _) => values,
        };
        Chunk { values, missing: chunk.missing }
    }
}
