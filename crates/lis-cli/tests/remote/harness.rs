//! Running the command with an environment that knows of one server only.

use lis_loopback::{Server, s3_settings};
use serde_json::Value;
use std::ops::Range;
use std::process::{Command, Output};
use tempfile::TempDir;

/// A raw object of 8 GiB, which [`with_large_object`] serves.
pub(crate) const LARGE: &str = "s3://lake/large.bin --dtype u64";

pub(crate) struct Lis {
    pub(crate) folder: TempDir,
    pub(crate) endpoint: String,
}

impl Lis {
    pub(crate) fn new(endpoint: &str) -> Self {
        Self { folder: TempDir::new().unwrap(), endpoint: endpoint.into() }
    }

    /// `lis` with the words of `line` as its arguments. Every metadata service is at the endpoint.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lis"));
        command.args(line.split_whitespace()).current_dir(&self.folder).env_clear();
        for name in ["GCE_METADATA_HOST", "GCE_METADATA_ROOT", "GCE_METADATA_IP"] {
            command.env(name, self.endpoint.trim_start_matches("http://"));
        }
        for name in ["GOOGLE_BASE_URL", "AZURE_STORAGE_ENDPOINT", "AZURE_MSI_ENDPOINT"] {
            command.env(name, &self.endpoint);
        }
        command.env("AZURE_STORAGE_ACCOUNT", "account").envs(s3_settings(&self.endpoint));
        command
    }

    pub(crate) fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> Value {
        let output = self.run(&format!("{line} --json"));
        assert!(output.status.success(), "{line}: {output:?}");
        serde_json::from_slice(&output.stdout).unwrap()
    }

    #[track_caller]
    pub(crate) fn fails(&self, line: &str, words: &str) {
        let output = self.run(line);
        let is_named = String::from_utf8_lossy(&output.stderr).contains(words);
        assert!(
            output.status.code() == Some(1) && output.stdout.is_empty() && is_named,
            "{output:?}"
        );
    }
}

/// Rises, but for every tenth value, so that nine tenths are in order.
pub(crate) fn value(row: u64) -> u64 {
    if row % 10 == 9 { 0 } else { row + 1 }
}

pub(crate) fn with_large_object() -> (Server, Lis) {
    let server = Server::start().unwrap();
    let bytes = |range: Range<u64>| {
        range.map(|byte| value(byte / 8).to_le_bytes()[byte as usize % 8]).collect()
    };
    server.put_computed("lake/large.bin", 8 << 30, bytes);
    let lis = Lis::new(&server.endpoint());
    (server, lis)
}
