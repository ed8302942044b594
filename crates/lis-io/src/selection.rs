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
}

impl Selection {
    /// The indices of the selected columns among `names`.
    pub(crate) fn resolve(&self, names: &[String]) -> Result<Vec<usize>> {
        match self {
            Self::Only if names.len() > 1 => Err(Error::SeveralColumns { columns: names.to_vec() }),
            Self::Only | Self::All => Ok((0..names.len()).collect()),
            Self::Named(wanted) => find(wanted, names).map(|index| vec![index]),
        }
    }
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
