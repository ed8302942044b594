//! The `lis` binary, for benchmarks that measure it as a user runs it.

use super::timing;
use crate::workspace;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

/// Accuracy is the median over this many seeds.
const SEEDS: u64 = 9;

/// The release build, and a folder on disk that it runs in and that goes when this does.
pub(super) struct Lis {
    binary: PathBuf,
    folder: TempDir,
}

/// What `lis estimate` with its default budget gives over several seeds.
pub(super) struct Estimates {
    /// The median bounds as shares of the LIS.
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// The median time.
    pub(super) seconds: f64,
    /// The most bytes that a run reported.
    pub(super) bytes_read: u64,
}

impl Lis {
    /// `LIS_BINARY` names another build, such as an earlier release to compare with.
    pub(super) fn build() -> Result<Self> {
        let binary = match std::env::var_os("LIS_BINARY") {
            Some(other) => std::path::absolute(other)?,
            None => {
                let build = ["build", "--release", "--package", "lis-cli"];
                workspace::output(workspace::cargo().args(build))?;
                workspace::target().join("release").join("lis")
            }
        };
        Ok(Self { binary, folder: TempDir::new_in(workspace::target())? })
    }

    /// Where a file that the arguments name is.
    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The object that `lis ARGUMENTS --json` prints, and the seconds it took.
    pub(super) fn json(&self, arguments: &[&str]) -> Result<(Value, f64)> {
        let mut command = self.command(arguments);
        let (done, seconds) = timing::once(|| command.output());
        let done = done.with_context(|| format!("{command:?}"))?;
        ensure!(done.status.success(), "{command:?}: {}", String::from_utf8_lossy(&done.stderr));
        Ok((serde_json::from_slice(&done.stdout)?, seconds))
    }

    /// The last high-water mark that Linux shows while `lis ARGUMENTS` runs, and NaN on other systems.
    pub(super) fn peak_mebibytes(&self, arguments: &[&str]) -> Result<f64> {
        let mut child =
            self.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        let mut peak = f64::NAN;
        while child.try_wait()?.is_none() {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
            let kibibytes = status.ok().and_then(|status| {
                status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()
            });
            peak = kibibytes.map_or(peak, |kibibytes| kibibytes / 1024.0);
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(peak)
    }

    pub(super) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(arguments).arg("--json").current_dir(self.folder.path());
        command
    }

    /// Estimates `input`, whose LIS lies in `lis`, with each seed. `prepare` runs before each.
    pub(super) fn estimates(
        &self,
        input: &[&str],
        lis: RangeInclusive<u64>,
        mut prepare: impl FnMut() -> Result<()>,
    ) -> Result<Estimates> {
        let (mut runs, mut misses, mut bytes_read) = (Vec::new(), 0, 0);
        for seed in 0..SEEDS {
            prepare()?;
            let (run, seconds) =
                self.json(&[&["estimate", "--seed", &seed.to_string()], input].concat())?;
            let (lower, upper) = (number(&run, "lower")?, number(&run, "upper")?);
            misses += u64::from(lower > *lis.end() || upper < *lis.start());
            bytes_read = bytes_read.max(number(&run, "bytes_read")?);
            runs.push([
                lower as f64 / *lis.end() as f64,
                upper as f64 / *lis.start() as f64,
                seconds,
            ]);
        }
        // At 99% confidence one miss in nine is bad luck, and two are a fault.
        ensure!(misses <= 1, "{misses} of {SEEDS} estimates of {input:?} miss the LIS {lis:?}");
        let [lower, upper, seconds] =
            [0, 1, 2].map(|figure| timing::median(runs.iter().map(|run| run[figure])));
        Ok(Estimates { lower, upper, seconds, bytes_read })
    }
}

pub(super) fn number(object: &Value, field: &str) -> Result<u64> {
    object[field].as_u64().with_context(|| format!("no number {field:?} in {object}"))
}
