//! The four orders a chain can follow.

use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

/// How each value of a chain relates to the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Greater.
    #[default]
    Increasing,
    /// Greater or equal.
    NonDecreasing,
    /// Less.
    Decreasing,
    /// Less or equal.
    NonIncreasing,
}

impl Order {
    /// Every order.
    pub const ALL: [Self; 4] =
        [Self::Increasing, Self::NonDecreasing, Self::Decreasing, Self::NonIncreasing];

    /// The name that `Display` prints and `FromStr` reads, such as `non-decreasing`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Increasing => "increasing",
            Self::NonDecreasing => "non-decreasing",
            Self::Decreasing => "decreasing",
            Self::NonIncreasing => "non-increasing",
        }
    }

    /// Whether a chain may not repeat a value.
    pub const fn is_strict(self) -> bool {
        matches!(self, Self::Increasing | Self::Decreasing)
    }

    /// Whether a chain goes from small values to large ones.
    pub const fn is_rising(self) -> bool {
        matches!(self, Self::Increasing | Self::NonDecreasing)
    }

    /// The order that a chain follows when it is read from its end.
    #[must_use]
    pub const fn reversed(self) -> Self {
        match self {
            Self::Increasing => Self::Decreasing,
            Self::NonDecreasing => Self::NonIncreasing,
            Self::Decreasing => Self::Increasing,
            Self::NonIncreasing => Self::NonDecreasing,
        }
    }

    /// What to XOR a code with so that chains in this order rise.
    #[inline]
    pub(crate) const fn flip(self) -> u64 {
        if self.is_rising() { 0 } else { u64::MAX }
    }

    /// Whether `later` may follow `earlier` in a chain, given `earlier.cmp(&later)`.
    #[inline]
    pub const fn allows(self, comparison: Ordering) -> bool {
        match self {
            Self::Increasing => comparison.is_lt(),
            Self::NonDecreasing => comparison.is_le(),
            Self::Decreasing => comparison.is_gt(),
            Self::NonIncreasing => comparison.is_ge(),
        }
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads an order's [`name`](Order::name), or a direction as SQL means it, with ties allowed:
/// `asc` or `ascending` for non-decreasing, `desc` or `descending` for non-increasing.
impl FromStr for Order {
    type Err = ParseOrderError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "asc" | "ascending" => Ok(Self::NonDecreasing),
            "desc" | "descending" => Ok(Self::NonIncreasing),
            _ => Self::ALL.into_iter().find(|order| order.name() == name).ok_or(ParseOrderError),
        }
    }
}

/// The text names no [`Order`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseOrderError;

impl fmt::Display for ParseOrderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "the order must be increasing, non-decreasing, decreasing or non-increasing \
             (asc is non-decreasing, and desc is non-increasing)",
        )
    }
}

impl core::error::Error for ParseOrderError {}
