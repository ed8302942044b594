//! Listing a folder on this machine.

use super::entry::{Entry, Found};
use super::{arrange, litter, tables};
use crate::origin::Origin;
use crate::{Cancel, Error, Meter, Result};
use std::path::{Path, PathBuf};

/// Deeper than any partitioned data set goes; a loop of links gets here.
pub(crate) const DEEPEST: usize = 32;

/// The data files under `folder`, in order.
pub(crate) fn files(folder: &Path, meter: &Meter, cancel: &Cancel) -> Result<Found> {
    let absolute = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let names: Vec<_> = absolute.iter().map(|name| name.to_string_lossy()).collect();
    tables::check_surroundings(&names, |depth, name| {
        let beside = absolute.iter().take(depth).collect::<PathBuf>().join(name);
        let files = beside.read_dir().into_iter().flatten().flatten();
        files.map(|file| file.file_name().to_string_lossy().into_owned()).collect()
    })?;
    let mut walk = Walk { entries: Vec::new(), parts: Vec::new(), meter, cancel };
    walk.visit(folder)?;
    arrange::arrange(&folder.to_string_lossy(), walk.entries)
}

struct Walk<'a> {
    entries: Vec<Entry>,
    /// The names that lead to the path being visited.
    parts: Vec<Vec<u8>>,
    meter: &'a Meter,
    cancel: &'a Cancel,
}

impl Walk<'_> {
    fn visit(&mut self, path: &Path) -> Result<()> {
        self.cancel.check()?;
        let blame = |error: std::io::Error| Error::from(error).in_file(path.display());
        let metadata = path.metadata().map_err(blame)?;
        if metadata.is_file() {
            let origin = Origin::file(path, self.meter.clone());
            self.entries.push(Entry { parts: self.parts.clone(), size: metadata.len(), origin });
        } else if metadata.is_dir() {
            if self.parts.len() == DEEPEST {
                let why = format!("folders are nested more than {DEEPEST} deep");
                return Err(Error::Malformed(why).in_file(path.display()));
            }
            for child in path.read_dir().map_err(blame)? {
                let name = child.map_err(blame)?.file_name();
                let bytes = name.as_encoded_bytes();
                let in_log = self.parts.last().is_some_and(|folder| folder == tables::DELTA_LOG);
                if !litter::is_hidden(bytes) || tables::is_marker(bytes) || in_log {
                    self.parts.push(bytes.to_owned());
                    self.visit(&path.join(&name))?;
                    self.parts.pop();
                }
            }
        }
        Ok(())
    }
}
