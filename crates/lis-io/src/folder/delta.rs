//! Delta tables: replaying the JSON commits, to find the files that are current.

use super::entry::Entry;
use super::tables::{DELTA_LOG, root_of};
use crate::error::quoted;
use crate::origin::Origin;
use crate::{Error, Result, ahead, partition};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::{BufRead, BufReader, Read};

/// A commit's name is its version in this many digits.
const VERSION_DIGITS: usize = 20;
/// The newest protocol whose rules for readers are followed here.
const READER_VERSION: u64 = 3;
/// Features that change neither the files nor the rows that count, or whose use is checked below.
const KNOWN_FEATURES: [&str; 9] = [
    "columnMapping",
    "deletionVectors",
    "timestampNtz",
    "typeWidening",
    "typeWidening-preview",
    "v2Checkpoint",
    "vacuumProtocolCheck",
    "variantType",
    "variantType-preview",
];
/// An action is one line. Statistics of thousands of columns fit in this, and junk is not held whole.
const LONGEST_ACTION: u64 = 16 << 20;

/// Replaces what is listed of each Delta table with its current files. Those are placed in folders
/// by their partition values and then by the commit that added them, whatever their paths.
pub(super) fn follow_logs(mut entries: Vec<Entry>, notes: &mut Vec<String>) -> Result<Vec<Entry>> {
    let roots: BTreeSet<_> =
        entries.iter().filter_map(|e| Some(root_of(e, DELTA_LOG)?.to_vec())).collect();
    let mut current = Vec::new();
    for root in roots {
        let listed: Vec<_> =
            entries.extract_if(.., |entry| entry.parts.starts_with(&root)).collect();
        // A table within another has gone with that one.
        if listed.is_empty() {
            continue;
        }
        let commits = commits(&listed, root.len())?;
        let table = Table::replay(commits.clone())?;
        notes.push(format!(
            "a Delta table is read as of version {}: its current files, by partition and then by commit",
            commits.len() - 1
        ));
        current.extend(table.current_files(listed, &root)?);
    }
    entries.extend(current);
    Ok(entries)
}

/// The commits from version 0 on, if that is all of them.
fn commits(listed: &[Entry], depth: usize) -> Result<Vec<Origin>> {
    let (mut commits, mut newest) = (BTreeMap::new(), 0);
    for entry in listed.iter().filter(|entry| entry.parts[depth] == DELTA_LOG) {
        let name = String::from_utf8_lossy(entry.name());
        let Some((digits, kind)) = name.split_once('.') else { continue };
        let Some(version) = digits.parse::<u64>().ok().filter(|_| digits.len() == VERSION_DIGITS)
        else {
            continue;
        };
        // A checkpoint or a staged commit shows that its version exists.
        newest = newest.max(version);
        if kind == "json" && entry.parts.len() == depth + 2 {
            commits.insert(version, entry.origin.clone());
        }
    }
    match (0..=newest).find(|version| !commits.contains_key(version)) {
        Some(missing) => {
            Err(unread(&format!("lacks the JSON commit {missing}, and checkpoints are not read")))
        }
        None => Ok(commits.into_values().collect()),
    }
}

#[derive(Default)]
struct Table {
    /// By decoded path.
    files: HashMap<Vec<u8>, Added>,
    protocol: Value,
    metadata: Value,
}

struct Added {
    version: usize,
    partition_values: Value,
    has_deletion_vector: bool,
}

impl Table {
    fn replay(commits: Vec<Origin>) -> Result<Self> {
        let mut table = Self::default();
        for (version, commit) in ahead::in_turn(commits).enumerate() {
            table.apply(version, &commit).map_err(|error| commit.blame(error))?;
        }
        table.check()?;
        Ok(table)
    }

    /// The actions of a commit have no order, and a file that it both removes and adds stays.
    fn apply(&mut self, version: usize, commit: &Origin) -> Result<()> {
        let (mut reader, mut line, mut added) =
            (BufReader::new(commit.open()?), Vec::new(), Vec::new());
        while reader.by_ref().take(LONGEST_ACTION).read_until(b'\n', &mut line)? > 0 {
            if !line.trim_ascii().is_empty() {
                let actions = serde_json::from_slice::<serde_json::Map<_, _>>(&line)
                    .map_err(|_| damaged())?;
                for (kind, action) in actions.into_iter().filter(|(_, action)| !action.is_null()) {
                    match kind.as_str() {
                        "add" => {
                            let path = path_of(&action)?;
                            // A file that is added again, with new statistics, keeps its place.
                            let version =
                                self.files.get(&path).map_or(version, |file| file.version);
                            let partition_values = action["partitionValues"].clone();
                            let has_deletion_vector = !action["deletionVector"].is_null();
                            added.push((
                                path,
                                Added { version, partition_values, has_deletion_vector },
                            ));
                        }
                        "remove" => drop(self.files.remove(&path_of(&action)?)),
                        "protocol" => self.protocol = action,
                        "metaData" => self.metadata = action,
                        _ => {}
                    }
                }
            }
            line.clear();
        }
        self.files.extend(added);
        Ok(())
    }

    /// Refuses a table whose files, read as plain Parquet, would not give its rows.
    fn check(&self) -> Result<()> {
        if self.protocol["minReaderVersion"]
            .as_u64()
            .is_some_and(|version| version > READER_VERSION)
        {
            return Err(unread("needs a newer reader"));
        }
        if let Some(feature) =
            strings(&self.protocol["readerFeatures"]).find(|f| !KNOWN_FEATURES.contains(f))
        {
            return Err(unread(&format!(
                "uses the feature {}, which is not read",
                quoted(feature, 60)
            )));
        }
        let mapping = self.metadata["configuration"]["delta.columnMapping.mode"].as_str();
        if mapping.is_some_and(|mode| !mode.eq_ignore_ascii_case("none")) {
            return Err(unread("uses column mapping, which is not read"));
        }
        if self.files.values().any(|file| file.has_deletion_vector) {
            return Err(unread("has deletion vectors, which are not read"));
        }
        Ok(())
    }

    fn current_files(mut self, listed: Vec<Entry>, root: &[Vec<u8>]) -> Result<Vec<Entry>> {
        let keys: Vec<_> = strings(&self.metadata["partitionColumns"]).collect();
        let mut current = Vec::new();
        for entry in listed {
            let Some(file) = self.files.remove(&entry.parts[root.len()..].join(&b'/')) else {
                continue;
            };
            let value =
                |key: &str| file.partition_values[key].as_str().filter(|value| !value.is_empty());
            let mut parts = root.to_vec();
            if keys.is_empty() {
                parts.extend(
                    entry.folders()[root.len()..].iter().filter(|f| f.contains(&b'=')).cloned(),
                );
            }
            parts.extend(
                keys.iter().map(|key| partition::folder_name(key, value(key)).into_bytes()),
            );
            parts.extend([file.version.to_string().into_bytes(), entry.name().to_vec()]);
            current.push(Entry { parts, ..entry });
        }
        match self.files.keys().min() {
            Some(path) => {
                let path = quoted(&String::from_utf8_lossy(path), 200);
                Err(unread(&format!("needs the file {path}, which is not in its folder")))
            }
            None => Ok(current),
        }
    }
}

/// Paths in the log are written as in a URL. One that is a whole URL may be signed, and is not shown.
fn path_of(action: &Value) -> Result<Vec<u8>> {
    let path = crate::location::without_secrets(action["path"].as_str().ok_or_else(damaged)?);
    Ok(percent_encoding::percent_decode_str(&path).collect())
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn damaged() -> Error {
    Error::Malformed("this commit of a Delta table is damaged".into())
}

fn unread(why: &str) -> Error {
    Error::Unsupported(format!(
        "this Delta table {why}; export it, or name the files that are current"
    ))
}
