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
    /// Here [`lambda`](crate::Estimator::lambda) is an additive error, 1/32 unless set, and
    /// `lower` may be 0 unless the LIS is several times λn. λ and the
    /// [`constants`](crate::Estimator::constants) fix the reads; if a budget or the memory limit does not
    /// allow them, the plan is refused.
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
