//! To be written.

use super::report::Report;
use anyhow::{Result, bail};

pub(super) fn run(_: &mut Report, _: bool) -> Result<()> {
    bail!("this benchmark is not written yet")
}
