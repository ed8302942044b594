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

fn natural_key(name: &[u8]) -> Vec<u8> {
    let mut key = Vec::new();
    crate::natural_key(name, &mut key);
    key
}
