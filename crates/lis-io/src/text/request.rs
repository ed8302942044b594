//! The columns that are asked for, which guide the guess at a file's layout.

use crate::selection::first_of;
use crate::{Result, Selection, Wanted};

/// A [`Selection`], as lists of names of which the first that is complete counts.
#[derive(Clone, Debug)]
pub(super) struct Request {
    selection: Selection,
    /// Empty unless columns are asked for by name or index.
    lists: Vec<Vec<Wanted>>,
}

impl Request {
    pub(super) fn new(selection: &Selection) -> Self {
        let lists = match selection {
            Selection::Named(name) => vec![vec![Wanted::new(name, false)]],
            Selection::FirstOf(lists) => lists.clone(),
            _ => Vec::new(),
        };
        Self { selection: selection.clone(), lists }
    }

    /// Whether columns are asked for by name or index.
    pub(super) fn is_named(&self) -> bool {
        !self.lists.is_empty()
    }

    /// Every name or index in any list.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.lists.iter().flatten().map(|wanted| &*wanted.name)
    }

    /// The names in the last list.
    pub(super) fn last_names(&self) -> impl Iterator<Item = &str> {
        self.lists.last().into_iter().flatten().map(|wanted| &*wanted.name)
    }

    /// The greatest of the names that are numbers.
    pub(super) fn last_index(&self) -> Option<usize> {
        self.names().filter_map(|name| name.parse().ok()).max()
    }

    /// Whether some list has several names, and `holds` is true of each.
    pub(super) fn has_several(&self, holds: impl Fn(&str) -> bool) -> bool {
        self.lists.iter().any(|list| list.len() > 1 && list.iter().all(|one| holds(&one.name)))
    }

    /// The index among `names` of each selected column, and whether it is to be taken as text.
    pub(super) fn resolve(&self, names: &[String]) -> Result<Vec<(usize, bool)>> {
        if !self.is_named() {
            return Ok(self.selection.resolve(names)?.into_iter().map(|at| (at, false)).collect());
        }
        let (list, indices) = first_of(&self.lists, |wanted| find(wanted, names))?;
        Ok(indices.into_iter().zip(list.iter().map(|wanted| wanted.as_text)).collect())
    }
}

/// The column with just this name, or else the only one much like it, or else with this index.
pub(super) fn find(wanted: &str, names: &[String]) -> Result<usize> {
    let alike: Vec<usize> = (0..names.len()).filter(|&i| same_name(&names[i], wanted)).collect();
    match alike[..] {
        [index] => Ok(index),
        _ => Ok(Selection::Named(wanted.to_owned()).resolve(names)?[0]),
    }
}

/// Whether two names differ at most in case and in spaces, `_`, `-` and `#`.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !" _-#".contains(*c)).flat_map(char::to_lowercase)
    }
    a == b || (letters(a).any(char::is_alphabetic) && letters(a).eq(letters(b)))
}
