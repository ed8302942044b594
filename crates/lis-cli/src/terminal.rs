//! Results on standard output; hints, notes and errors on standard error.

use crate::progress;
use anyhow::{Context, Result};
use std::io::{self, Write};

pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).context("standard output")
}

/// A result for which standard output is not free.
pub(crate) fn print_aside(text: &str) -> Result<()> {
    Ok(io::stderr().write_all(text.as_bytes())?)
}

/// One escaped line on standard error. If that is closed there is nobody left to tell.
pub(crate) fn remark(kind: &str, text: &str) {
    let _ = progress::paused(|| writeln!(io::stderr(), "{kind}: {}", lis_io::escape(text)));
}
