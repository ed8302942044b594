//! `cargo xtask ci`. The checks are in a script, so that a machine without Rust can start them.

use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::process::Command;

pub(crate) fn run() -> Result<()> {
    let script = workspace::root().join(".ci/run");
    let status = Command::new("bash").arg(&script).status().context("cannot start bash")?;
    ensure!(status.success(), "{} failed", script.display());
    Ok(())
}
