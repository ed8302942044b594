//! Delimited text and lists of values, plain or compressed.
//!
//! [`decode`] turns a file into UTF-8, [`layout`] tells its dialect and header from the first rows,
//! [`rows`] cuts the rest with [`split`], and each selected [`column`](mod@column) turns its cells
//! into values. A guess that could change the answer is either refused or told in the [`notes`].

mod cell;
mod column;
mod decode;
mod files;
mod integers;
mod layout;
mod notes;
mod numeral;
mod options;
mod request;
mod rows;
mod split;
mod stamp;
#[cfg(test)]
mod tests;
mod units;
mod window;

pub use options::{DateOrder, DecimalMark, ReadAs, Separator, TextOptions};

use crate::origin::Origin;
use crate::{Result, Selection, Stream};

/// The longest row, which may be the header. A list of values on one line has no limit.
const MAX_ROW_BYTES: usize = 16 << 20;
const MAX_COLUMNS: usize = 100_000;
/// The memory, over all columns, for cells that wait for their reading to be settled.
const MAX_HELD_BYTES: usize = 128 << 20;

/// The selected columns of text files that are read one after another.
pub(crate) fn open(
    origins: Vec<Origin>,
    selection: &Selection,
    options: &TextOptions,
) -> Result<Box<dyn Stream>> {
    Ok(Box::new(files::Files::open(origins, selection, options)?))
}
