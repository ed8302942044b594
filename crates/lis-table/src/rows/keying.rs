//! From the names that a user wrote, such as `year,month:desc`, to the columns that they stand for.
//!
//! A name may itself hold a comma or end in `:desc`, and a pipe can be opened only once. So every
//! reading of the text goes to the reader, the most literal first, and the reader takes the first
//! whose columns exist.

use crate::error::{Error, Result};
use lis_io::{Selection, Wanted};

/// The role of each selected column: the keys come first, and then those that make a group.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Keying {
    /// For each key, whether it is to fall. It is empty if each column is measured on its own.
    pub(crate) descending: Vec<bool>,
    pub(crate) group_columns: usize,
}

impl Keying {
    /// Whether a row's value or group comes from more than one column.
    pub(crate) fn joins_columns(&self) -> bool {
        self.descending.len() + self.group_columns > 1
    }

    /// Whether there is one key and it is to fall, which is the reverse order of that key.
    pub(crate) fn reverses_order(&self) -> bool {
        self.descending == [true]
    }
}

/// Every reading of what a user wrote.
pub(crate) struct Request {
    readings: Vec<(Vec<Wanted>, Keying)>,
}

impl Request {
    /// With `keys_as_text`, a text file's keys are not read as numbers or dates. Its groups never are.
    pub(crate) fn new(
        column: Option<&str>,
        group_by: Option<&str>,
        keys_as_text: bool,
    ) -> Result<Self> {
        let Some(column) = column else {
            return match group_by {
                Some(_) => {
                    Err(Error::Usage("--group-by needs --column, the one to measure".into()))
                }
                None => Ok(Self { readings: Vec::new() }),
            };
        };
        let mut key_lists = vec![
            vec![(column, false)],
            vec![directed(column)],
            column.split(',').map(|part| directed(part.trim())).collect(),
        ];
        key_lists.dedup();
        let mut group_lists = group_by.map_or(vec![Vec::new()], |names| {
            vec![vec![names], names.split(',').map(str::trim).collect()]
        });
        group_lists.dedup();
        let mut readings = Vec::new();
        for keys in &key_lists {
            for groups in &group_lists {
                let wanted = (keys.iter().map(|key| Wanted::new(key.0, keys_as_text)))
                    .chain(groups.iter().map(|&name| Wanted::new(name, true)));
                let descending = keys.iter().map(|key| key.1).collect();
                readings
                    .push((wanted.collect(), Keying { descending, group_columns: groups.len() }));
            }
        }
        Ok(Self { readings })
    }

    /// What to ask the reader for. `unnamed` stands where no column was named.
    pub(crate) fn selection(&self, unnamed: Selection) -> Selection {
        match &self.readings[..] {
            [] => unnamed,
            [(wanted, _)] if wanted.len() == 1 => Selection::Named(wanted[0].name.clone()),
            readings => {
                Selection::FirstOf(readings.iter().map(|reading| reading.0.clone()).collect())
            }
        }
    }

    /// The reading that the reader took, from the `names` of the columns that it found, and the
    /// selection of just that reading.
    pub(crate) fn taken(&self, names: &[String]) -> Option<(Keying, Selection)> {
        // An index or a name that is spelled nearly alike also finds a column, so only the
        // punctuation that the readings differ in is compared.
        let marks = |name: &str| name.matches([',', ':']).count();
        let fits = |wanted: &[Wanted]| {
            wanted.len() == names.len()
                && wanted.iter().zip(names).all(|(wanted, name)| marks(&wanted.name) <= marks(name))
        };
        let (wanted, keying) = self.readings.iter().find(|reading| fits(&reading.0))?;
        let selection = match &wanted[..] {
            [only] => Selection::Named(only.name.clone()),
            _ => Selection::FirstOf(vec![wanted.clone()]),
        };
        Some((keying.clone(), selection))
    }
}

/// A key's name, and whether it ends in `:desc`.
fn directed(key: &str) -> (&str, bool) {
    match key.rsplit_once(':') {
        Some((name, way)) if way.eq_ignore_ascii_case("desc") => (name, true),
        Some((name, way)) if way.eq_ignore_ascii_case("asc") => (name, false),
        _ => (key, false),
    }
}
