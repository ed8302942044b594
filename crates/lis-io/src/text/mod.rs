//! Delimited text, lists of values, logs and JSON Lines, plain or compressed.
//!
//! [`decode`] turns a file into UTF-8, and [`layout`] tells its grammar from the first rows. A
//! [`cutter`] then finds the selected cells of each row, and each [`column`](mod@column) turns its
//! cells into values. A [`pass`] does so for all rows, with [`runs`] of them parsed ahead on other
//! threads, and a [`sampled`] column for some ranges of bytes. A guess that could change the answer
//! is either refused or told in the [`notes`].

mod boxes;
mod cell;
mod column;
mod copy;
mod cutter;
mod decode;
mod dressed;
mod duration;
mod frame;
mod integers;
mod json;
mod layout;
mod limits;
mod log;
mod notes;
mod numeral;
mod opener;
mod options;
mod pass;
mod record;
mod request;
mod rows;
mod runs;
mod sampled;
mod scanner;
mod schema;
mod skim;
mod split;
mod stamp;
mod table;
#[cfg(test)]
mod tests;
mod totals;
mod units;
mod window;

pub use options::{DateOrder, DecimalMark, ReadAs, Separator, TextOptions};

use crate::origin::Origin;
use crate::{Column, Meter, Result, Selection, Stream, ahead};
use limits::Allowance;
use opener::{Opener, Turns};
use request::Request;
use std::io::Write;

/// The selected columns of text files that are read one after another.
pub(crate) struct Files(Opener);

impl Files {
    /// Opens nothing yet.
    pub(crate) fn new(
        origins: &[Origin],
        selection: &Selection,
        options: &TextOptions,
        max_memory: Option<u64>,
    ) -> Self {
        Self(Opener {
            origins: origins.into(),
            options: options.clone(),
            request: Request::new(selection),
            allowance: Allowance::new(max_memory),
        })
    }

    /// One pass, on rayon's current pool.
    pub(crate) fn stream(self) -> Result<Box<dyn Stream>> {
        Ok(Box::new(pass::Pass::open(self.in_turn())?))
    }

    /// The one selected column, as slots of bytes, or else [`crate::Error::NeedsPass`].
    pub(crate) fn sampled(self, meter: &Meter) -> Result<Column> {
        sampled::open(self.0, meter)
    }

    /// Writes the header, then the rows with these ascending numbers as they are written, in UTF-8.
    pub(crate) fn copy_rows(self, rows: &[u64], out: &mut dyn Write) -> Result<()> {
        copy::copy_rows(self.in_turn(), rows, out)
    }

    fn in_turn(self) -> Turns {
        let stored = ahead::in_turn(self.0.origins.to_vec()).map(|origin| origin.open());
        Turns::new(self.0, stored)
    }
}
