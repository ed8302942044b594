//! Running the binary in a folder of its own.

use serde_json::Value;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub(crate) const LIS: &str = env!("CARGO_BIN_EXE_lis");

pub(crate) struct Folder(TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `lis` with the words of `line` as its arguments.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(LIS);
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub(crate) fn run(&self, line: &str) -> Run {
        Run::of(&mut self.command(line))
    }

    /// Runs with `input` in a pipe.
    pub(crate) fn pipe(&self, input: &[u8], line: &str) -> Run {
        let (reader, mut writer) = std::io::pipe().unwrap();
        std::thread::scope(|scope| {
            // A run that fails may not read it all.
            scope.spawn(move || writer.write_all(input).ok());
            Run::of(self.command(line).stdin(Stdio::from(reader)))
        })
    }

    pub(crate) fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).json()
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub(crate) fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn json(self) -> Value {
        serde_json::from_str(&self.succeeded().stdout).unwrap()
    }

    /// Checks the exit status, that no result was printed and that the message has `cause`.
    #[track_caller]
    pub(crate) fn failed(self, code: i32, cause: &str) {
        let as_expected = self.code == Some(code) && self.stdout.is_empty();
        assert!(as_expected && self.stderr.contains(cause), "expected {code}, {cause:?}: {self:?}");
    }
}

#[track_caller]
pub(crate) fn number(object: &Value, field: &str) -> u64 {
    object[field].as_u64().unwrap_or_else(|| panic!("no number {field} in {object}"))
}

#[track_caller]
pub(crate) fn assert_brackets(estimate: &Value, lis: u64) {
    let [lower, guess, upper] = ["lower", "estimate", "upper"].map(|field| number(estimate, field));
    assert!([lis, guess].iter().all(|n| (lower..=upper).contains(n)), "{lis}: {estimate}");
}

/// A `.npy` file of `rows` records; `descr` is a Python literal.
pub(crate) fn npy(descr: &str, rows: usize, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': {descr}, 'fortran_order': False, 'shape': ({rows},)}}\n");
    let length = (header.len() as u16).to_le_bytes();
    [b"\x93NUMPY\x01\x00", &length[..], header.as_bytes(), data].concat()
}

pub(crate) fn floats(values: &[f64]) -> Vec<u8> {
    npy("'<f8'", values.len(), &values.iter().flat_map(|v| v.to_le_bytes()).collect::<Vec<_>>())
}
