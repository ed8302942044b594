//! Which columns a selection means in files that need not all have the same.

use super::files::Files;
use crate::selection::first_of;
use crate::{Error, Result, Selection};
use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

/// What is known of a file before any column is chosen. Files with the same names share them.
pub(super) struct Head {
    pub(super) names: Arc<[String]>,
    /// The names that it has as a table of one row, if it may be one.
    pub(super) row_names: Option<Arc<[String]>>,
    pub(super) is_empty: bool,
}

/// A selected column, before it is looked for in each file.
pub(super) struct Choice {
    pub(super) name: String,
    /// Where it is in files with the same columns as the first. Its name may not be unique there.
    pub(super) index: usize,
    pub(super) as_text: bool,
}

pub(super) fn heads(files: &Files) -> Result<Vec<Head>> {
    let known = Mutex::new(HashSet::<Arc<[String]>>::new());
    let shared = |names: Vec<String>| {
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        let names = known.get(&names[..]).cloned().unwrap_or_else(|| names.into());
        known.insert(names.clone());
        names
    };
    files.each(0..files.len(), |_, table| {
        let row_names = table.as_row().map(|row| shared(row.names()));
        Ok(Head { names: shared(table.names()), row_names, is_empty: table.rows() == Some(0) })
    })
}

/// Resolves the selection among the columns of the `first` file that counts, then those that later
/// files add, then the partition keys.
pub(super) fn choose(
    files: &Files,
    heads: &[Head],
    first: usize,
    selection: &Selection,
) -> Result<Vec<Choice>> {
    let counted = || heads.iter().enumerate().filter(|(_, head)| !head.is_empty);
    let (own, mut lists) = (&heads[first].names, HashSet::new());
    let others = counted().filter(|(_, head)| lists.insert(head.names.as_ptr()));
    let mut later: Vec<&String> = others.flat_map(|(_, head)| &head.names[..]).collect();
    match selection {
        Selection::Only => {
            let odd = counted().find(|(_, head)| own.len() == 1 && head.names != *own);
            if let Some((file, Head { names, .. })) = odd {
                return Err(files.origin(file).blame(match names.len() {
                    1 => Error::UnknownColumn { wanted: own[0].clone(), columns: names.to_vec() },
                    count => Error::Malformed(format!(
                        "this file has {count} columns and the first has 1; choose one with --column"
                    )),
                }));
            }
        }
        Selection::All => {}
        _ => later.extend(
            counted().flat_map(|(f, _)| files.origin(f).partition_values()).map(|key| &key.0),
        ),
    }
    let mut seen: HashSet<&String> = own.iter().collect();
    let names: Vec<String> =
        own.iter().chain(later.into_iter().filter(|&n| seen.insert(n))).cloned().collect();
    let blame = |error| files.origin(first).blame(error);
    let (wanted, indices) = match selection {
        Selection::FirstOf(lists) => {
            first_of(lists, |name| Ok(Selection::Named(name.into()).resolve(&names)?[0]))
                .map_err(blame)?
        }
        _ => (&[][..], selection.resolve(&names).map_err(blame)?),
    };
    if indices.is_empty() {
        return Err(blame(Error::Unsupported("there are no columns".into())));
    }
    let choice = |(slot, index): (usize, usize)| {
        let as_text = wanted.get(slot).is_some_and(|wanted| wanted.as_text);
        Choice { name: names[index].clone(), index, as_text }
    };
    Ok(indices.into_iter().enumerate().map(choice).collect())
}
