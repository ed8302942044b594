//! What can go wrong between a coordinator and its workers.

use core::fmt;

/// Why a message was refused. The coordinator is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not a message of this kind, or were damaged or cut short.
    Malformed,
    /// The message has this format version, which this release does not read.
    Version(u8),
    /// The answer is not to any task that this coordinator gave out.
    Unasked,
    /// The partition with this index has other values than it had before.
    DataChanged(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed => f.write_str("a partition message is damaged or of the wrong kind"),
            Self::Version(version) => write!(
                f,
                "a partition message has format version {version}, which this release does not \
                 read; use one release on all machines"
            ),
            Self::Unasked => f.write_str("a partition's answer belongs to no task of this job"),
            Self::DataChanged(partition) => write!(
                f,
                "the values of partition {partition} changed between two reads; the data must \
                 stay the same, and in the same order, until the job ends"
            ),
        }
    }
}

impl core::error::Error for Error {}
