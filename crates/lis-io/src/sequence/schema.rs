//! The selected columns, looked up in every file.

use super::choice::{Choice, Head, choose, heads};
use super::files::Files;
use super::partition::{key, key_kind};
use super::selected::{Part, Selected};
use crate::ahead::AT_ONCE;
use crate::kind::Kind;
use crate::table::Table;
use crate::{Error, Result, Selection, escape};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(super) struct Schema {
    pub(super) columns: Vec<Selected>,
    /// Those that are about no one column.
    pub(super) notes: Vec<String>,
    /// Whether arrays of one row are read as tables, and not as sequences.
    as_rows: bool,
}

impl Schema {
    pub(super) fn new(files: &Files, selection: &Selection) -> Result<Self> {
        let mut heads = heads(files)?;
        let mut schema = Self { columns: Vec::new(), notes: Vec::new(), as_rows: false };
        schema.choose_shapes(&mut heads, selection);
        // An empty file has no say in the columns or their types, unless all are empty.
        if heads.iter().all(|head| head.is_empty) {
            let widest = heads.iter_mut().rev().max_by_key(|head| head.names.len());
            widest.expect("an input has a file").is_empty = false;
        }
        let first = heads.iter().position(|head| !head.is_empty).unwrap_or(0);
        let choices = choose(files, &heads, first, selection)?;
        schema.columns = choices.iter().map(|choice| Selected::new(choice.name.clone())).collect();
        let mut faults = schema.locate(files, &heads, first, &choices)?;
        let as_rows = schema.as_rows;
        let open = |file| files.table(file).map(|table| view(table, as_rows));
        let keeps_rest = *selection == Selection::All && faults.iter().any(Option::is_none);
        let mut settled = Vec::new();
        for ((mut column, choice), fault) in schema.columns.drain(..).zip(&choices).zip(&mut faults)
        {
            match fault.take() {
                Some(_) if keeps_rest => continue,
                Some(fault) => return Err(fault),
                None => column.settle(files, &open, choice.as_text)?,
            }
            settled.push(column);
        }
        Ok(Self { columns: settled, ..schema })
    }

    /// A file as the selection sees it.
    pub(super) fn view(&self, table: Arc<dyn Table>) -> Arc<dyn Table> {
        view(table, self.as_rows)
    }

    /// An array of shape (1, k) is a sequence by itself, but a row among tables or if a column of it
    /// is asked for.
    fn choose_shapes(&mut self, heads: &mut [Head], selection: &Selection) {
        let names_column = |name: &str| heads.len() > 1 || name != "0";
        let is_asked = match selection {
            Selection::Named(name) => names_column(name),
            Selection::FirstOf(lists) => lists.iter().flatten().any(|w| names_column(&w.name)),
            _ => false,
        };
        let are_alike =
            heads.iter().all(|h| h.row_names.is_some() && h.row_names == heads[0].row_names);
        self.as_rows = heads.iter().any(|head| head.names.len() > 1) || (are_alike && is_asked);
        if self.as_rows {
            heads.iter_mut().for_each(|h| h.names = h.row_names.take().unwrap_or(h.names.clone()));
        } else if are_alike && heads.iter().filter(|head| !head.is_empty).count() > 1 {
            let note = "each array has one row, which was read as a sequence; --column reads one \
                        value of each";
            self.notes.push(note.into());
        }
        let numbered =
            heads.iter().filter(|h| !h.is_empty && h.names.first().is_some_and(|n| n == "0"));
        if numbered.map(|head| head.names.len()).collect::<HashSet<_>>().len() > 1 {
            self.notes.push("the arrays differ in how many columns they have".into());
        }
    }

    /// Adds each file's part to each column. Returns for each why it has no order, if it has none.
    fn locate(
        &mut self,
        files: &Files,
        heads: &[Head],
        first: usize,
        choices: &[Choice],
    ) -> Result<Vec<Option<Error>>> {
        let mut faults: Vec<_> = choices.iter().map(|_| None).collect();
        let keys: Vec<_> = choices.iter().map(|choice| key_kind(files, choice)).collect();
        let mut lacking = vec![0; choices.len()];
        for start in (0..files.len()).step_by(AT_ONCE) {
            let wave = start..files.len().min(start + AT_ONCE);
            let found = files.each(wave.clone(), |file, table| {
                let (table, names) = (self.view(table), &heads[file].names);
                let is_like_first = Arc::ptr_eq(names, &heads[first].names);
                let places = names.iter().enumerate().rev().filter(|_| !is_like_first);
                let places: HashMap<_, _> = places.map(|(index, name)| (name, index)).collect();
                let find = |choice: &Choice| {
                    let known = Some(choice.index).filter(|&i| is_like_first && i < names.len());
                    let column = known.or(places.get(&choice.name).copied())?;
                    Some((column, table.kind(column)))
                };
                Ok(choices.iter().map(find).collect::<Vec<_>>())
            })?;
            for (file, found) in wave.zip(found) {
                for (slot, (selected, found)) in self.columns.iter_mut().zip(found).enumerate() {
                    let part = match (found, key(files, file, &selected.name)) {
                        _ if heads[file].is_empty => Part::missing(),
                        (Some((_, Ok(kind))), _) if kind == Kind::nulls() => Part::missing(),
                        (Some((column, Ok(kind))), _) => {
                            Part::Stored { column, kind: selected.admit(kind) }
                        }
                        (Some((_, Err(why))), _) => {
                            let why = escape(&format!("column \"{}\": {why}", selected.name));
                            faults[slot]
                                .get_or_insert(files.origin(file).blame(Error::Unsupported(why)));
                            Part::missing()
                        }
                        (None, Some(Some(text))) => {
                            let (kind, parse) = &keys[slot];
                            Part::Constant {
                                value: parse(text),
                                kind: selected.admit(kind.clone()),
                            }
                        }
                        (None, key) => {
                            lacking[slot] += usize::from(key.is_none());
                            Part::missing()
                        }
                    };
                    selected.parts.push(part);
                }
            }
        }
        for (selected, count) in self.columns.iter_mut().zip(lacking).filter(|lack| lack.1 > 0) {
            selected.note(&format!(
                "is not in {count} of the {} files, whose rows count as missing",
                files.len()
            ));
        }
        Ok(faults)
    }
}

fn view(table: Arc<dyn Table>, as_row: bool) -> Arc<dyn Table> {
    as_row.then(|| table.as_row()).flatten().unwrap_or(table)
}
