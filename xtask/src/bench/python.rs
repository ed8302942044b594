//! `liskit` beside a Numba loop, and `liskit.spark` on two executors beside the command.
//!
//! The cases are in `crates/lis-python/benches/python.py`, which checks every answer.

use super::report::Report;
use crate::python::Environment;
use crate::workspace;
use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use tempfile::TempDir;

const REQUIREMENTS: &str = "numba\nnumpy\npandas\npyarrow\npyspark\n";

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let environment = Environment::prepare("bench-venv", REQUIREMENTS)?;
    workspace::output(workspace::cargo().args(["build", "--release", "--package", "lis-python"]))?;
    environment.add_liskit("release")?;
    let folder = TempDir::new_in(workspace::target())?;
    let rows = if full { "100000000" } else { "1000000" };
    let mut command = environment.python();
    command.arg("benches/python.py").arg(folder.path()).arg(rows).stdout(Stdio::piped());
    let mut script = command.spawn()?;
    for line in BufReader::new(script.stdout.take().context("no output")?).lines() {
        let (case, figures): (String, Map<String, Value>) = serde_json::from_str(&line?)?;
        let figures =
            figures.iter().map(|(name, it)| (name.as_str(), it.as_f64().unwrap_or(f64::NAN)));
        report.row(case, &figures.collect::<Vec<_>>());
    }
    ensure!(script.wait()?.success(), "{command:?} failed");
    Ok(())
}
