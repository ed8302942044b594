//! The files that tools leave beside the data.

use super::entry::Entry;
use crate::error::quoted;

/// Whole names, in lower case, that never hold data.
const NAMES: [&str; 3] = ["desktop.ini", "thumbs.db", "success"];
/// Endings of checksums, of Athena's side files, and of files that are still being written.
const ENDINGS: [&str; 12] = [
    ".crc",
    ".md5",
    ".sha1",
    ".sha256",
    ".sha512",
    ".checksum",
    ".metadata",
    "._copying_",
    ".inprogress",
    ".crdownload",
    ".tmp",
    "~",
];
/// What describes an export, by its name before the first dot.
const DESCRIPTIONS: [&str; 5] = ["readme", "license", "licence", "md5sums", "sha256sums"];
/// The endings that a manifest has: Redshift's, Athena's, and those of S3 inventories.
const MANIFESTS: [&str; 5] =
    ["manifest", "manifest.json", "manifest.txt", "-manifest.csv", "manifest-summary.json"];
/// Text may be empty, but an empty file of these kinds is what a failed writer leaves.
const NEVER_EMPTY: [&str; 6] = [".parquet", ".parq", ".pq", ".npy", ".arrow", ".feather"];
/// A note names this many files.
const MOST_NAMED: usize = 3;

/// Hadoop's rule: a name that starts with `.` or `_`, unless it is a partition such as `_day=3`.
pub(super) fn is_hidden(name: &[u8]) -> bool {
    name.starts_with(b".") || name.starts_with(b"_") && !name.contains(&b'=')
}

/// Leaves out what is hidden or lies in a hidden folder, unless that folder is to be `kept`.
pub(super) fn without_hidden(mut entries: Vec<Entry>, kept: fn(&[u8]) -> bool) -> Vec<Entry> {
    entries.retain(|entry| {
        let hidden = entry.parts.iter().position(|part| is_hidden(part));
        hidden.is_none_or(|depth| entry.folders().get(depth).is_some_and(|folder| kept(folder)))
    });
    entries
}

/// Leaves out empty files, which stores use to mark folders, and litter known by its name. A rule
/// that would leave nothing is not applied: those files are then what the user means.
pub(super) fn without_litter(mut entries: Vec<Entry>, notes: &mut Vec<String>) -> Vec<Entry> {
    entries.retain(|entry| !entry.name().ends_with(b"_$folder$"));
    let mut named = Vec::new();
    if entries.iter().any(|entry| entry.size > 0) {
        let empty = entries.extract_if(.., |entry| entry.size == 0);
        named.extend(empty.filter(|entry| ends_with_any(&lower_name(entry), &NEVER_EMPTY)));
    }
    if !entries.iter().all(is_litter) {
        named.extend(entries.extract_if(.., |entry| is_litter(entry)));
    }
    if !named.is_empty() {
        named.sort_by(|a, b| a.parts.cmp(&b.parts));
        let quote = |entry: &Entry| quoted(&String::from_utf8_lossy(&entry.parts.join(&b'/')), 100);
        let shown: Vec<_> = named.iter().take(MOST_NAMED).map(quote).collect();
        let more = named.len() - shown.len();
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        notes.push(format!("left out as holding no data: {}{more}", shown.join(", ")));
    }
    entries
}

fn is_litter(entry: &Entry) -> bool {
    let name = lower_name(entry);
    let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
    NAMES.contains(&name.as_str())
        || ends_with_any(&name, &ENDINGS)
        || ends_with_any(&name, &MANIFESTS)
        || DESCRIPTIONS.contains(&stem) && ["", "md", "rst", "txt"].contains(&extension)
}

fn lower_name(entry: &Entry) -> String {
    String::from_utf8_lossy(entry.name()).to_ascii_lowercase()
}

fn ends_with_any(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.ends_with(ending))
}
