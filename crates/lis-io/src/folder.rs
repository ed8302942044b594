//! The files of a folder, in the order that a person would put them.

use crate::{Error, Result};
use std::path::{Path, PathBuf};

/// Deeper than any partitioned data set goes; a loop of links gets here.
const DEEPEST: usize = 32;

/// The regular files under `folder` in natural name order, subfolders in their place. Names that
/// start with `.` or `_`, such as `_SUCCESS` and checksum files, are left out.
pub(crate) fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    walk(folder, 0, &mut files)?;
    if files.is_empty() {
        return Err(
            Error::Unsupported("the folder holds no files".into()).in_file(folder.display())
        );
    }
    Ok(files)
}

fn walk(path: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    let blame = |error: std::io::Error| Error::from(error).in_file(path.display());
    let metadata = path.metadata().map_err(blame)?;
    if metadata.is_file() {
        files.push(path.to_owned());
    } else if metadata.is_dir() {
        if depth == DEEPEST {
            let why = format!("folders are nested more than {DEEPEST} deep");
            return Err(Error::Malformed(why).in_file(path.display()));
        }
        let entries = path.read_dir().map_err(blame)?.map(|entry| Ok(entry?.file_name()));
        let mut names = entries.collect::<std::io::Result<Vec<_>>>().map_err(blame)?;
        names.retain(|name| !matches!(name.as_encoded_bytes(), [b'.' | b'_', ..]));
        names.sort_by_cached_key(|name| (natural_key(name.as_encoded_bytes()), name.clone()));
        for name in names {
            walk(&path.join(name), depth + 1, files)?;
        }
    }
    Ok(())
}

/// Sorts as the name does, except that a run of digits counts as a number: `part-9` comes before
/// `part-10`. Each run becomes `0`, its length without leading zeros, and its digits.
fn natural_key(name: &[u8]) -> Vec<usize> {
    let mut key = Vec::new();
    for run in name.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        if run[0].is_ascii_digit() {
            key.extend([usize::from(b'0'), digits.len()]);
        }
        key.extend(digits.iter().map(|&byte| usize::from(byte)));
    }
    key
}
