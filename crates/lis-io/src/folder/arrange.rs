//! From a listing to the data files in order. Folders and prefixes share these rules.

use super::entry::{Entry, Found};
use super::{delta, litter, order, tables};
use crate::{Error, Result, escape, partition};

/// `name` is the folder's, for the notes.
pub(crate) fn arrange(name: &str, entries: Vec<Entry>) -> Result<Found> {
    let mut notes = Vec::new();
    let entries = litter::without_hidden(entries, tables::is_marker);
    tables::refuse_unread(&entries)?;
    let entries = delta::follow_logs(entries, &mut notes)?;
    let mut entries = litter::without_litter(entries, &mut notes);
    if entries.is_empty() {
        return Err(Error::Unsupported("the folder holds no files".into()));
    }
    order::sort(&mut entries);
    let origin = |entry: Entry| {
        let folders = entry.folders().iter();
        let values =
            folders.filter_map(|name| partition::parse(&String::from_utf8_lossy(name))).collect();
        entry.origin.partitioned(values)
    };
    Ok(Found {
        origins: entries.into_iter().map(origin).collect(),
        notes: notes.iter().map(|note| escape(&format!("{name}: {note}"))).collect(),
    })
}
