//! Why a question about a column has no answer.

use crate::figures::{grouped, size};
use lis_core::GatherError;

/// The result of a question about a column.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, in words that are safe to print. A message that suggests a remedy names the flag of
/// the `lis` command; [`Query`](crate::Query) and the Python package use the same names.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input could not be opened or read, or an output could not be written.
    #[error(transparent)]
    Input(lis_io::Error),
    /// The estimator refused its settings, or could not keep to a limit.
    #[error(transparent)]
    Estimator(lis_core::Error),
    /// The pattern does not exist.
    #[error(transparent)]
    Pattern(#[from] lis_patterns::PatternError),
    /// The values could not be split into chains.
    #[error(transparent)]
    Chains(#[from] dynlis::Error),
    /// The question contradicts itself, or a setting is out of range.
    #[error("{0}")]
    Usage(String),
    /// A column's values cannot be read as one type, or do not compare with each other.
    #[error("{0}")]
    Column(String),
    /// The input must be read whole, and that would go past a stated budget.
    #[error(
        "this input cannot be sampled ({reason}), and the whole of it exceeds {budget}; leave the \
         budget out"
    )]
    #[non_exhaustive]
    OverBudget {
        /// Why no sample could be drawn.
        reason: String,
        /// The budget that binds.
        budget: String,
    },
    /// The budget in bytes does not cover even the least that a sample reads.
    #[error(
        "an I/O budget of {} is too small to show anything; --io-budget {}MiB would do{}",
        size(*budget), useful.div_ceil(1 << 20),
        advice.iter().map(|advice| format!(". Note that {advice}")).collect::<String>()
    )]
    #[non_exhaustive]
    SmallBudget {
        /// The bytes allowed.
        budget: u64,
        /// The bytes of a budget that would do.
        useful: u64,
        /// How the storage hinders a sample, and what would help.
        advice: Option<String>,
    },
    /// The exact answer needs more memory than is allowed.
    #[error(
        "the exact answer needs more than the {} of --max-memory; raise it, or use `lis estimate`, \
         which gives bounds within it",
        size(*limit)
    )]
    #[non_exhaustive]
    Memory {
        /// The limit, in bytes.
        limit: u64,
    },
    /// The groups need more memory than is allowed.
    #[error("the groups need more than the {} of --max-memory; raise it", size(*limit))]
    #[non_exhaustive]
    GroupMemory {
        /// The limit, in bytes.
        limit: u64,
    },
    /// The columns of a table are too many to measure at once.
    #[error(
        "to measure {} columns at once takes over {}, and --max-memory is {}; raise it, or name a \
         --column",
        grouped(*columns), size(*needed), size(*limit)
    )]
    #[non_exhaustive]
    TooManyColumns {
        /// How many there are.
        columns: u64,
        /// The bytes that they take before any value is read.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The rows cannot be named, because they do not all fit in memory.
    #[error(
        "to name rows, all of them must be in memory, and {} take about {}; --max-memory is {}",
        grouped(*rows), size(*needed), size(*limit)
    )]
    #[non_exhaustive]
    TooManyRows {
        /// The rows, or those read so far.
        rows: u64,
        /// The bytes that they take.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// [`Cancel`](crate::Cancel) ended the run.
    #[error("the run was cancelled")]
    Cancelled,
}

impl Error {
    /// Whether the fault is in the question, so that no input would have been accepted.
    pub fn is_usage(&self) -> bool {
        use lis_core::Error::{Adaptive, Confidence, Lambda, Ratio, ZeroBudget};
        matches!(
            self,
            Self::Usage(_)
                | Self::Pattern(_)
                | Self::Chains(dynlis::Error::Epsilon(_))
                | Self::Estimator(Adaptive(_) | Confidence(_) | Lambda(_) | Ratio(_) | ZeroBudget)
        )
    }

    /// The reader's own error, without the name of the file that it happened in.
    pub fn input_cause(&self) -> Option<&lis_io::Error> {
        if let Self::Input(error) = self { Some(without_file(error)) } else { None }
    }

    pub(crate) fn mixed(one: &lis_io::Values, other: &lis_io::Values) -> Self {
        Self::Column(format!("the column holds both {} and {}", one.family(), other.family()))
    }
}

fn without_file(error: &lis_io::Error) -> &lis_io::Error {
    if let lis_io::Error::InFile { error, .. } = error { without_file(error) } else { error }
}

impl From<lis_io::Error> for Error {
    fn from(error: lis_io::Error) -> Self {
        match without_file(&error) {
            lis_io::Error::Cancelled => Self::Cancelled,
            _ => Self::Input(error),
        }
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Input(error.into())
    }
}

/// A source's error comes back from the estimator in a box, and is unwrapped here.
impl From<lis_core::Error> for Error {
    fn from(error: lis_core::Error) -> Self {
        let lis_core::Error::Gather(GatherError::Source(boxed)) = error else {
            return Self::Estimator(error);
        };
        boxed.into()
    }
}

impl From<lis_core::SourceError> for Error {
    fn from(boxed: lis_core::SourceError) -> Self {
        match boxed.downcast::<Self>().map_err(|other| other.downcast::<lis_io::Error>()) {
            Ok(ours) => *ours,
            Err(Ok(reader)) => (*reader).into(),
            Err(Err(other)) => Self::Estimator(GatherError::Source(other).into()),
        }
    }
}
