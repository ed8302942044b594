//! Which columns of an input to read.

use crate::{Error, Result};

/// The columns to read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The input's only column. It is an error if there are several.
    #[default]
    Only,
    /// The column with this name or, if none has it, with this index counted from 0.
    Named(String),
    /// Every column.
    All,
    /// The first of these lists whose columns are all there, in the list's order. This lets a
    /// column that is really named `a,b` win over the columns `a` and `b`, in an input that can be
    /// opened only once. A list may name a column twice.
    FirstOf(Vec<Vec<Wanted>>),
}

/// One column of [`Selection::FirstOf`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wanted {
    /// Its name or, if no column has that name, its index counted from 0.
    pub name: String,
    /// Whether the cells of a text file are taken as text, whatever they look like and whatever the
    /// options say. Binary files keep their types.
    pub as_text: bool,
}

impl Wanted {
    /// The column `name`, taken as text or as whatever it holds.
    pub fn new(name: impl Into<String>, as_text: bool) -> Self {
        Self { name: name.into(), as_text }
    }
}

impl Selection {
    /// The indices of the selected columns among `names`.
    ///
    /// # Errors
    /// A name is not among them or is there twice, or one column is needed and there are several.
    pub fn resolve(&self, names: &[String]) -> Result<Vec<usize>> {
        match self {
            Self::Only if names.len() > 1 => Err(Error::SeveralColumns { columns: names.to_vec() }),
            Self::Only | Self::All => Ok((0..names.len()).collect()),
            Self::Named(wanted) => find(wanted, names).map(|index| vec![index]),
            Self::FirstOf(lists) => Ok(first_of(lists, |wanted| find(wanted, names))?.1),
        }
    }
}

/// The first of `lists` in which `find` finds every column, and where. If there is none, the error
/// is that of the last list.
pub(crate) fn first_of(
    lists: &[Vec<Wanted>],
    find: impl Fn(&str) -> Result<usize>,
) -> Result<(&[Wanted], Vec<usize>)> {
    let mut found = Err(Error::Unsupported("no column was asked for".into()));
    for list in lists {
        let indices = list.iter().map(|wanted| find(&wanted.name)).collect::<Result<_>>();
        found = indices.map(|indices| (&list[..], indices));
        if !matches!(found, Err(Error::UnknownColumn { .. })) {
            break;
        }
    }
    found
}

fn find(wanted: &str, names: &[String]) -> Result<usize> {
    let matching: Vec<usize> = (0..names.len()).filter(|&i| names[i] == wanted).collect();
    match matching[..] {
        [index] => Ok(index),
        [] => wanted.parse().ok().filter(|&index| index < names.len()).ok_or_else(|| {
            Error::UnknownColumn { wanted: wanted.to_owned(), columns: names.to_vec() }
        }),
        [first, second, ..] => Err(Error::Ambiguous(format!(
            "columns {first} and {second} are both named \"{}\"; give --column an index",
            crate::escape(wanted)
        ))),
    }
}
