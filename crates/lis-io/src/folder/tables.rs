//! Recognising table formats, in which a log and not the listing says which files count.

use super::entry::Entry;
use crate::{Error, Result};

pub(super) const DELTA_LOG: &[u8] = b"_delta_log";
const HUDI_TIMELINE: &[u8] = b".hoodie";
const ICEBERG_METADATA: &str = "metadata";

/// Whether a hidden folder of this name has to be looked into.
pub(super) fn is_marker(folder: &[u8]) -> bool {
    folder == DELTA_LOG || folder == HUDI_TIMELINE
}

/// Refuses a listing that holds an Iceberg or a Hudi table. A Delta table may keep such metadata
/// too, for other readers, and then its own log decides.
pub(super) fn refuse_unread(entries: &[Entry]) -> Result<()> {
    let delta: Vec<_> = entries.iter().filter_map(|entry| root_of(entry, DELTA_LOG)).collect();
    for entry in entries {
        let iceberg = root_of(entry, ICEBERG_METADATA.as_bytes())
            .filter(|_| is_iceberg_metadata(&String::from_utf8_lossy(entry.name())));
        for (root, format) in [(iceberg, "an Iceberg"), (root_of(entry, HUDI_TIMELINE), "a Hudi")] {
            if root.is_some_and(|root| !delta.contains(&root)) {
                return Err(unread("this folder holds", format));
            }
        }
    }
    Ok(())
}

/// Refuses a folder that is a partition of a table, or an Iceberg table's `data`. `folders` lead to
/// it, and `list(depth, name)` gives some file names of the folder `name` under the first `depth`.
pub(crate) fn check_surroundings(
    folders: &[impl AsRef<str>],
    list: impl Fn(usize, &str) -> Vec<String>,
) -> Result<()> {
    let partitions = folders.iter().rev().take_while(|name| name.as_ref().contains('=')).count();
    let root = folders.len() - partitions;
    let has = |marker| partitions > 0 && !list(root, &String::from_utf8_lossy(marker)).is_empty();
    if has(DELTA_LOG) {
        return Err(Error::Unsupported(
            "this folder is part of a Delta table, whose log says which files count; name the \
             table's own folder, or the files"
                .into(),
        ));
    }
    if has(HUDI_TIMELINE) {
        return Err(unread("this folder is part of", "a Hudi"));
    }
    let is_data = root > 0 && folders[root - 1].as_ref() == "data";
    if is_data && list(root - 1, ICEBERG_METADATA).iter().any(|name| is_iceberg_metadata(name)) {
        return Err(unread("this folder is part of", "an Iceberg"));
    }
    Ok(())
}

/// The folders above the one named `marker`, if the entry lies in such a one.
pub(super) fn root_of<'a>(entry: &'a Entry, marker: &[u8]) -> Option<&'a [Vec<u8>]> {
    entry.folders().iter().position(|folder| folder == marker).map(|depth| &entry.parts[..depth])
}

fn is_iceberg_metadata(name: &str) -> bool {
    name.ends_with(".metadata.json") || name.ends_with(".metadata.json.gz")
}

fn unread(place: &str, format: &str) -> Error {
    Error::Unsupported(format!(
        "{place} {format} table, whose metadata is not read, so deleted rows would be counted; \
         export the table, or name the files that are current"
    ))
}
