//! Each crate's criterion benchmarks, as rows of the one table.

use super::Report;
use crate::workspace;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;
use std::process::Command;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let build = "bench --workspace --exclude xtask --bench * --no-run --message-format json";
    let messages = workspace::output(workspace::cargo().args(build.split(' ')))?;
    let mut programs: Vec<(String, String)> = messages.lines().filter_map(program).collect();
    ensure!(!programs.is_empty(), "cargo built no benchmarks");
    programs.sort();
    let [warm_up, measurement] = if full { ["0.5", "1.5"] } else { ["0.05", "0.2"] };
    for (package, path) in programs {
        let mut command = Command::new(path);
        command.args(["--bench", "--noplot", "--discard-baseline", "--output-format", "bencher"]);
        command.args(["--sample-size", "10", "--nresamples", "2000"]);
        command.args(["--warm-up-time", warm_up, "--measurement-time", measurement]);
        for line in workspace::output(&mut command)?.lines().filter(|l| l.starts_with("test ")) {
            let (name, nanoseconds) =
                timing(line).with_context(|| format!("no time in {line:?}"))?;
            report.row(format!("{package}: {name}"), &[("microseconds", nanoseconds / 1e3)]);
        }
    }
    Ok(())
}

/// The crate and the program, if this message of cargo's announces a benchmark.
fn program(message: &str) -> Option<(String, String)> {
    let message: Value = serde_json::from_str(message).ok()?;
    let path =
        message["executable"].as_str().filter(|_| message["target"]["kind"][0] == "bench")?;
    let package = Path::new(message["manifest_path"].as_str()?).parent()?.file_name()?;
    Some((package.to_string_lossy().into_owned(), path.to_owned()))
}

/// Reads `test NAME ... bench: 1,234 ns/iter (+/- 5)`.
fn timing(line: &str) -> Option<(&str, f64)> {
    let (name, rest) = line.strip_prefix("test ")?.split_once(" ... bench:")?;
    Some((name, rest.split_whitespace().next()?.replace(',', "").parse().ok()?))
}
