//! How a file is laid out, judged by its first rows.

mod delimited;
mod found;
mod header;
mod lines;
mod sample;
mod separator;
mod survey;

use super::notes::{Notes, Place};
use super::options::Separator;
use crate::Result;
pub(super) use found::{Grammar, Layout};
pub(super) use survey::Survey;

const ALL_SKIPPED: &str = "the file ends here, so --skip-lines leaves nothing of it";

impl Survey<'_> {
    /// Finds the layout and moves the window to the first row of data. `None` if there are no rows.
    pub(super) fn run(mut self, notes: &mut Notes) -> Result<Option<Layout>> {
        self.window.skip_lines(self.options.skip_lines)?;
        self.fill_window()?;
        if self.window.bytes().is_empty() && self.window.line() > 1 {
            notes.add(Place { file: self.file, line: self.window.line() - 1 }, ALL_SKIPPED);
        }
        let layout = self.find();
        notes.append(self.notes);
        layout
    }

    fn find(&mut self) -> Result<Option<Layout>> {
        let stated = self.options.separator.or(self.take_separator_line()?);
        let is_open = stated.is_none() && !self.options.flat;
        if is_open && let Some(layout) = self.json_lines()?.or_else(|| self.later_log()) {
            return Ok(Some(layout));
        }
        let table = self.delimited(stated);
        if is_open && let Some(log) = self.log(table.as_ref().ok().and_then(Option::as_ref)) {
            return Ok(Some(log));
        }
        Ok(table?.map(|found| {
            self.window.consume(found.data_start.offset, found.data_start.lines);
            found.layout
        }))
    }

    /// Takes a first line such as `sep=;`, which is meant for Excel.
    fn take_separator_line(&mut self) -> Result<Option<Separator>> {
        let ([b's', b'e', b'p', b'=', byte, b'\r' | b'\n', ..]
        | [b'"', b's', b'e', b'p', b'=', byte, b'"', b'\r' | b'\n', ..]) = *self.window.bytes()
        else {
            return Ok(None);
        };
        self.window.skip_lines(1)?;
        Ok(Some(Separator::Byte(byte)))
    }
}
