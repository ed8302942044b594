//! From an error to a message and an exit status.

use crate::report;
use anyhow::Result;
use std::io::{self, ErrorKind};
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

/// A fault in the command line that shows only after it has been parsed.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Usage(pub(crate) String);

/// Runs `work` and reports how it failed, if it did.
pub(crate) fn exit_code_of(work: impl FnOnce() -> Result<()>) -> ExitCode {
    // The Parquet reader turns its library's panics into errors, so a panic is told of only if
    // nothing catches it before this function does.
    static LAST_PANIC: Mutex<String> = Mutex::new(String::new());
    let last_panic = || LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner);
    panic::set_hook(Box::new(move |panic| *last_panic() = panic.to_string().replace('\n', " ")));
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(error)) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Ok(Err(error)) => {
            report::remark("error", &format!("{error:#}"));
            ExitCode::from(if is_usage(&error) { 2 } else { 1 })
        }
        Err(_) => {
            report::remark("error", &format!("this is a bug in lis: {}", last_panic()));
            ExitCode::from(101)
        }
    }
}

fn is_usage(error: &anyhow::Error) -> bool {
    use lis_core::Error::{Adaptive, Confidence, Lambda, Ratio, ZeroBudget};
    error.is::<Usage>()
        || error.is::<lis_patterns::PatternError>()
        || matches!(error.downcast_ref(), Some(dynlis::Error::Epsilon(_)))
        || matches!(
            error.downcast_ref(),
            Some(Adaptive(_) | Confidence(_) | Lambda(_) | Ratio(_) | ZeroBudget)
        )
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    fn cause(error: &lis_io::Error) -> Option<&io::Error> {
        match error {
            lis_io::Error::Io(cause) => Some(cause),
            lis_io::Error::InFile { error, .. } => cause(error),
            _ => None,
        }
    }
    let cause = error.downcast_ref().or_else(|| cause(error.downcast_ref()?));
    cause.is_some_and(|cause| cause.kind() == ErrorKind::BrokenPipe)
}
