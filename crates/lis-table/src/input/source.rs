//! An opened input, and the two ways to read it: at any position, or in one pass.

use super::keyed::Keyed;
use super::pattern::NamedPattern;
use super::series::{KeyedSeries, Series, SeriesStream};
use crate::error::{Error, Result};
use lis_io::{Selection, Stream};
use std::sync::Arc;

pub(crate) enum Input {
    Files(Box<lis_io::Input>),
    Pattern(NamedPattern),
    Series(Vec<Arc<dyn Series>>),
}

impl Input {
    pub(crate) fn files(&self) -> Option<&lis_io::Input> {
        if let Self::Files(files) = self { Some(files) } else { None }
    }

    /// The bytes in all the files, or `None` for a pipe or what is not in a file.
    pub(crate) fn size(&self) -> Option<u64> {
        self.files()?.size()
    }

    pub(crate) fn is_text(&self) -> bool {
        self.files().is_some_and(lis_io::Input::is_text)
    }

    pub(crate) fn is_remote(&self) -> bool {
        self.files().is_some_and(lis_io::Input::is_remote)
    }

    /// The selected columns, if every row of them can be read by its number.
    pub(crate) fn keyed(&self, selection: &Selection) -> Result<Option<Vec<Box<dyn Keyed>>>> {
        fn boxed(column: impl Keyed + 'static) -> Box<dyn Keyed> {
            Box::new(column)
        }
        match self {
            Self::Files(files) => Ok(files
                .columns(selection)?
                .map(|columns| columns.into_iter().map(boxed).collect())),
            Self::Pattern(pattern) => Ok(Some(vec![boxed(pattern.clone())])),
            Self::Series(all) => {
                let keyed = |series| Ok(KeyedSeries::new(series)?.map(boxed));
                select(all, selection)?.iter().map(keyed).collect()
            }
        }
    }

    /// One pass over the selected columns. With `as_text`, text files are not read as numbers or dates.
    pub(crate) fn stream(&self, selection: &Selection, as_text: bool) -> Result<Box<dyn Stream>> {
        match self {
            Self::Files(files) if as_text => Ok(files.stream_as_text(selection)?),
            Self::Files(files) => Ok(files.stream(selection)?),
            Self::Series(all) => Ok(Box::new(SeriesStream::new(select(all, selection)?))),
            Self::Pattern(_) => Err(Error::Usage(
                "a pattern is one column of numbers, with no keys or groups".into(),
            )),
        }
    }
}

fn select(all: &[Arc<dyn Series>], selection: &Selection) -> Result<Vec<Arc<dyn Series>>> {
    let names: Vec<String> = all.iter().map(|series| series.name()).collect();
    Ok(selection.resolve(&names)?.into_iter().map(|index| all[index].clone()).collect())
}
