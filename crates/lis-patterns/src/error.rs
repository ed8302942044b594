//! Why a pattern was refused.

use crate::catalog;

/// Why a pattern cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PatternError {
    /// No family has this name.
    #[error("no pattern is named {0:?}; there are: {names}", names = catalog::names())]
    UnknownFamily(String),
    /// The part after the colon is missing, unwanted or out of range.
    #[error("pattern {spec:?} takes {expected}")]
    #[non_exhaustive]
    BadParameter {
        /// The pattern as it was written.
        spec: String,
        /// What the family takes.
        expected: &'static str,
    },
    /// More than 2^62 values were asked for.
    #[error("a pattern has at most 2^62 values, not {0}")]
    TooLong(u64),
}
