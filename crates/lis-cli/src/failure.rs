//! From an error to a message and an exit status.

use crate::terminal;
use anyhow::Result;
use std::io::{self, ErrorKind};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

#[derive(Clone, Copy)]
pub(crate) enum Status {
    Success = 0,
    BadInput = 1,
    BadUsage = 2,
    CheckFailed = 3,
    /// What Rust's own handling of a panic gives.
    Bug = 101,
}

/// A fault in the command line that shows only after it has been parsed.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub(crate) String);

/// Runs `work` and reports how it failed, if it did.
pub(crate) fn status_of(work: impl FnOnce() -> Result<Status>) -> Status {
    // The Parquet reader turns its library's panics into errors, so a panic is told of only if
    // nothing catches it before this function does.
    static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
    let last_panic = || LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner);
    panic::set_hook(Box::new(move |panic| *last_panic() = panic.to_string().replace('\n', " ")));
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) if is_closed_pipe(&error) => Status::Success,
        Ok(Err(error)) => {
            terminal::remark("error", &format!("{error:#}"));
            if is_usage(&error) { Status::BadUsage } else { Status::BadInput }
        }
        Err(_) => {
            terminal::remark("error", &format!("this is a bug in lis: {}", last_panic()));
            Status::Bug
        }
    }
}

fn is_usage(error: &anyhow::Error) -> bool {
    error.is::<Usage>()
        || error.is::<lis_patterns::PatternError>()
        || error.downcast_ref().is_some_and(lis_table::Error::is_usage)
}

/// Whether the reader of standard output went away.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    fn cause(error: &lis_io::Error) -> Option<&io::Error> {
        match error {
            lis_io::Error::Io(cause) => Some(cause),
            lis_io::Error::InFile { error, .. } => cause(error),
            _ => None,
        }
    }
    let from_table = || error.downcast_ref().and_then(lis_table::Error::input_cause);
    let cause = error.downcast_ref().or_else(|| cause(error.downcast_ref().or_else(from_table)?));
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
