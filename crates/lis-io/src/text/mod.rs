//! Delimited text.

use crate::origin::Origin;
use crate::{Error, Result, Selection, Stream};

/// Overrides for the guesses made about text.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TextOptions {}

pub(crate) fn open(
    origins: Vec<Origin>,
    _: &Selection,
    _: &TextOptions,
) -> Result<Box<dyn Stream>> {
    Err(origins[0].blame(Error::Unsupported("text cannot be read yet".into())))
}
