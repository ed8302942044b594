//! `cargo xtask test`: the Rust, Python and Spark tests.

use crate::python::{self, Environment};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::process::Command;

/// With the variable `CI` set, what would be skipped is an error.
pub(crate) fn run() -> Result<()> {
    let mut skipped = Vec::new();
    let mut skip = |tests: &str, why: anyhow::Error| {
        if std::env::var_os("CI").is_some() {
            return Err(why.context(format!("{tests} cannot run, and CI is set")));
        }
        skipped.push(format!("{tests}: {why:#}"));
        Ok(())
    };
    let requirements = std::fs::read_to_string(python::package().join("requirements-test.txt"))?;
    let environment = match Environment::prepare("venv", &requirements) {
        Ok(environment) => Some(environment),
        Err(why) => skip("the Python, Spark and S3 tests", why).map(|()| None)?,
    };
    let with_spark = match find_java() {
        Err(why) if environment.is_some() => skip("the Spark tests", why).map(|()| false)?,
        _ => true,
    };

    let mut rust_tests = cargo(&["test", "--workspace"]);
    rust_tests.envs(environment.iter().map(|it| ("LIS_PYTHON", it.interpreter())));
    show(&mut rust_tests)?;

    if let Some(environment) = environment {
        // With `--tests` the features are those of the line above, so only the extension is new.
        show(&mut cargo(&["build", "--workspace", "--lib", "--tests"]))?;
        environment.add_liskit("debug")?;
        let left_out = (!with_spark).then_some("--ignore=tests/test_spark.py");
        show(environment.python().args(["-m", "pytest"]).args(left_out))?;
    }
    skipped.iter().for_each(|what| eprintln!("Skipped {what}"));
    Ok(())
}

/// Looks where Spark does.
fn find_java() -> Result<()> {
    let home = std::env::var_os("JAVA_HOME").map(PathBuf::from);
    let java = home.map_or_else(|| "java".into(), |home| home.join("bin/java"));
    workspace::output(Command::new(java).arg("-version")).context("Java is needed").map(drop)
}

fn cargo(arguments: &[&str]) -> Command {
    let mut command = workspace::cargo();
    command.args(arguments).current_dir(workspace::root());
    // `cargo run` describes xtask in these. Build scripts that watch them would run again.
    let inherited = std::env::vars_os().map(|(name, _)| name);
    let is_ours =
        |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for name in inherited.filter(|name| name.to_str().is_some_and(is_ours)) {
        command.env_remove(name);
    }
    command
}

/// Runs a command with its output on the terminal.
fn show(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("{command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}
