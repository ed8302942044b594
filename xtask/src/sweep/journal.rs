//! Every finished run, on disk, so that a sweep that was stopped can resume.
//!
//! The first line names the build that made the runs. Each other line is one run in JSON, under a
//! key of all that decides its answer, so a run from another grid is used only where it is the same.

use super::trial::{Outcome, Trial};
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard};

const TITLE: &str = "sweep journal of build ";

pub(super) struct Journal(Mutex<Entries>);

struct Entries {
    file: File,
    outcomes: HashMap<String, Outcome>,
}

/// A fingerprint of this program. Any change to the code may change an answer.
pub(super) fn build() -> Result<String> {
    let mut hasher = DefaultHasher::new();
    hasher.write(&std::fs::read(std::env::current_exe()?)?);
    Ok(format!("{:016x}", hasher.finish()))
}

impl Journal {
    /// Keeps the whole lines of an earlier sweep by the same `build`, unless it is to be `fresh`.
    pub(super) fn open(path: &Path, build: &str, fresh: bool) -> Result<Self> {
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        file.try_lock().context("another sweep is using it")?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        let is_journal = bytes.iter().zip(TITLE.as_bytes()).all(|(found, due)| found == due);
        ensure!(is_journal, "this is not the journal of a sweep");

        let title = format!("{TITLE}{build}\n");
        let resumes = !fresh && bytes.starts_with(title.as_bytes());
        let last_end = bytes.iter().rposition(|&byte| byte == b'\n').filter(|_| resumes);
        bytes.truncate(last_end.map_or(0, |end| end + 1));
        file.set_len(bytes.len() as u64)?;
        if !resumes {
            file.write_all(title.as_bytes())?;
        }
        let lines = bytes.split(|&byte| byte == b'\n');
        let outcomes = lines.filter_map(|line| serde_json::from_slice(line).ok()).collect();
        Ok(Self(Mutex::new(Entries { file, outcomes })))
    }

    /// The outcome on record, or else that of `run`, which is then recorded.
    pub(super) fn recall_or(
        &self,
        trial: &Trial,
        seed: u64,
        run: impl FnOnce() -> Result<Outcome>,
    ) -> Result<Outcome> {
        let key = serde_json::to_string(&(trial, seed))?;
        if let Some(outcome) = self.entries().outcomes.get(&key) {
            return Ok(outcome.clone());
        }
        let outcome = run()?;
        let line = serde_json::to_string(&(&key, &outcome))? + "\n";
        let mut entries = self.entries();
        entries.file.write_all(line.as_bytes()).context("writing the journal")?;
        entries.outcomes.insert(key, outcome.clone());
        Ok(outcome)
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().expect("no holder panics")
    }
}
