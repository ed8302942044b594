//! The choice of method.

use std::fmt;

/// How the bounds are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The paper's structure without its constant losses: within a few percent on most inputs.
    #[default]
    Tuned,
    /// The paper's own algorithm, from [`paper`](crate::paper). `lower` and `estimate` are its answer.
    ///
    /// [`lambda`](crate::Estimator::lambda) is the least share of the input that the LIS is. On such
    /// an input `lower` is typically a hundredth of the LIS or more, and below that share it may be
    /// 0. The run's additive error is λ / 8, or up to λ if a budget or the memory limit allows no
    /// less; its [`counters`](crate::Estimate::counters) tell which. With no λ it is 1/32.
    ///
    /// That error and the [`constants`](crate::Estimator::constants) fix the reads. Where the
    /// leaves of the precision tree do not fit in memory, `estimate` reads only those that it comes
    /// to: a subset of positions that the seed fixes.
    Paper,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Tuned => "tuned",
            Self::Paper => "paper",
        })
    }
}
