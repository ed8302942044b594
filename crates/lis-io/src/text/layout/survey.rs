//! What is known when a file is opened, and the samples of its first rows.

use super::found::Layout;
use super::sample::{Row, Sample};
use crate::Result;
use crate::text::decode;
use crate::text::notes::{Notes, Place};
use crate::text::options::{Separator, TextOptions};
use crate::text::record::Record;
use crate::text::request::{Request, same_name};
use crate::text::split::{Comments, Dialect};
use crate::text::window::Window;

/// The rows that the layout of the first file is told from.
const SAMPLE_ROWS: usize = 400;
/// The window grows until it holds this many. They also do for files after the first.
const FEW_ROWS: usize = 24;
/// Past this size the window holds enough if it has a header and two rows.
const AMPLE_BYTES: usize = 2 << 20;

pub(in crate::text) struct Survey<'a> {
    pub(in crate::text) window: &'a mut Window,
    pub(in crate::text) options: &'a TextOptions,
    pub(in crate::text) request: &'a Request,
    /// The layout of the input's first file, if this is a later one.
    pub(in crate::text) earlier: Option<&'a Layout>,
    /// The file's name, in lower case.
    pub(in crate::text) name: &'a str,
    pub(in crate::text) file: usize,
    pub(in crate::text) notes: Notes,
    pub(in crate::text) comments: Comments,
}

impl Survey<'_> {
    /// Whether the file has one of these extensions, perhaps before that of its compression.
    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        self.name.split('.').skip(1).any(|part| extensions.contains(&part))
    }

    pub(super) fn is_named_table(&self) -> bool {
        self.has_extension(&["csv", "tsv"])
    }

    fn most_rows(&self) -> usize {
        self.earlier.map_or(SAMPLE_ROWS, |earlier| 2 * earlier.top_rows + FEW_ROWS)
    }

    pub(super) fn fill_window(&mut self) -> Result<()> {
        let lines = Dialect { quotes: false, ..self.dialect(Separator::None) };
        let wanted = if self.earlier.is_some() { self.most_rows() } else { FEW_ROWS };
        while !self.window.at_end() && !self.window.is_full() {
            let rows = Sample::new(self.window, lines.clone(), wanted, self.options).rows.len();
            if rows >= wanted || (rows > 2 && self.window.bytes().len() >= AMPLE_BYTES) {
                break;
            }
            self.window.grow()?;
        }
        Ok(())
    }

    pub(super) fn dialect(&self, separator: Separator) -> Dialect {
        Dialect::new(separator, self.comments.clone(), !self.options.no_quotes)
    }

    pub(super) fn sample(&self, separator: Separator) -> Sample {
        self.sample_in(self.dialect(separator))
    }

    pub(super) fn sample_in(&self, dialect: Dialect) -> Sample {
        Sample::new(self.window, dialect, self.most_rows(), self.options)
    }

    /// The first lines that are not blank, without their ends.
    pub(super) fn lines(&self) -> Vec<&[u8]> {
        let (mut rest, mut record) = (self.window.bytes(), Record::default());
        let lines = std::iter::from_fn(|| {
            let line = record.take_line(rest, self.window.at_end()).ok()?;
            rest = &rest[record.length..];
            Some(line)
        });
        lines.filter(|line| !line.trim_ascii().is_empty()).take(self.most_rows()).collect()
    }

    /// A row of a sample as it is written.
    pub(super) fn written(&self, row: &Row) -> &[u8] {
        &self.window.bytes()[row.start.offset..row.end.offset]
    }

    /// Whether a row holds a name that is asked for, or the names of the first file.
    pub(super) fn names(&self, row: &Row) -> bool {
        let is_index = |name: &str| is_index(row, name);
        match self.earlier {
            Some(earlier) if !earlier.has_names => false,
            Some(earlier) if earlier.table().is_some_and(|table| row.cells == table.header) => true,
            Some(earlier) if self.request.names().all(is_index) => {
                row.width() >= earlier.names.len()
                    && earlier.names.iter().take(8).all(|name| holds(row, name))
            }
            _ => self.request.names().any(|wanted| !is_index(wanted) && holds(row, wanted)),
        }
    }

    pub(super) fn line(&self, row: &Row) -> u64 {
        self.window.line() + row.start.lines
    }

    pub(super) fn note(&mut self, row: &Row, remark: &str) {
        self.notes.add(Place { file: self.file, line: self.line(row) }, remark);
    }
}

pub(super) fn is_index(row: &Row, name: &str) -> bool {
    name.parse().is_ok_and(|index: usize| index < row.width())
}

pub(super) fn holds(row: &Row, name: &str) -> bool {
    row.cells.iter().any(|cell| same_name(&tidy_name(cell), name))
}

pub(super) fn tidy_name(cell: &[u8]) -> String {
    decode::to_utf8(cell).trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()
}
