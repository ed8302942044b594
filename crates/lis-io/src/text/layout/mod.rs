//! How a file is laid out, judged by its first rows.

mod header;
mod sample;
mod separator;

use super::cell::{Class, plain};
use super::column::Locale;
use super::notes::{Notes, Place};
use super::numeral::Dressed;
use super::request::{Request, same_name};
use super::split::{Comments, Dialect, Stop};
use super::window::Window;
use super::{DecimalMark, MAX_COLUMNS, MAX_ROW_BYTES, Separator, TextOptions, decode};
use crate::{Error, Result, Strings};
use header::{Head, Typed};
use sample::{Row, Sample};

/// The rows that the layout of the first file is told from.
const SAMPLE_ROWS: usize = 400;
/// The window grows until it holds this many. They also do for files after the first.
const FEW_ROWS: usize = 24;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) dialect: Dialect,
    /// One per column. A column without a name goes by its index.
    pub(super) names: Vec<String>,
    pub(super) has_header: bool,
    /// The header as it is written, to tell when it comes again.
    pub(super) header: Strings,
    pub(super) locale: Locale,
    /// The rows above the data.
    top_rows: usize,
}

/// What is known when a file is opened.
pub(super) struct Survey<'a> {
    pub(super) window: &'a mut Window,
    pub(super) options: &'a TextOptions,
    pub(super) request: &'a Request,
    /// The layout of the input's first file, if this is a later one.
    pub(super) earlier: Option<&'a Layout>,
    /// Whether the file's extension is that of a table.
    pub(super) is_table_by_name: bool,
    pub(super) file: usize,
    pub(super) notes: &'a mut Notes,
    pub(super) comments: Comments,
}

impl Survey<'_> {
    /// Finds the layout and moves the window to the first row of data. `None` if there are no rows.
    pub(super) fn run(mut self) -> Result<Option<Layout>> {
        self.window.skip_lines(self.options.skip_lines)?;
        self.fill_window()?;
        let stated = self.options.separator.or(self.take_separator_line()?);
        let mut sample = self.separated_sample(stated)?;
        if sample.rows.len() <= 1 && self.comments == Comments::Hash {
            self.comments = Comments::SpacedHash;
            let wider = self.separated_sample(stated)?;
            if !sample.rows.iter().any(Row::has_value) {
                sample = wider;
            }
        }
        if sample.rows.is_empty() {
            return self.no_rows(&sample).map(|()| None);
        }
        if stated.is_none() {
            refuse_markup(&self.window.bytes()[sample.rows[0].start.offset..])?;
        }
        let typed = Typed::new(&sample);
        let (mut dialect, width) = (sample.dialect.clone(), sample.width());
        if dialect.comments == Comments::Hash && !typed.includes(0) {
            dialect.comments = Comments::SpacedHash;
        }
        let mut head = match self.is_one_line_list(&sample) {
            true => Head::bare(&sample.rows),
            false => self.find_head(&sample, &typed),
        };
        let is_list = head.header.is_none() && head.rows.len() == 1 && sample.is_whole();
        dialect.flat = self.options.flat || (is_list && width > 1 && self.may_be_list(&sample));
        if dialect.flat
            && let Some(header) = head.header.take()
        {
            self.note(header, header::TAKEN_AS_HEADER);
        }
        let layout = Layout {
            names: if dialect.flat { vec!["0".into()] } else { self.column_names(&head, width)? },
            has_header: head.header.is_some(),
            header: head.header.map(|row| row.cells.clone()).unwrap_or_default(),
            locale: Locale { separator: dialect.separator, mark: decimal_mark(head.rows) },
            top_rows: sample.rows.len() - head.rows.len(),
            dialect,
        };
        self.window.consume(head.data_start.offset, head.data_start.lines);
        Ok(Some(layout))
    }

    fn fill_window(&mut self) -> Result<()> {
        let lines = Dialect { quotes: false, ..self.dialect(Separator::None) };
        while !self.window.at_end()
            && !self.window.is_full()
            && Sample::new(self.window, lines.clone(), FEW_ROWS, self.options).rows.len() < FEW_ROWS
        {
            self.window.grow()?;
        }
        Ok(())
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

    fn dialect(&self, separator: Separator) -> Dialect {
        let quotes = !self.options.no_quotes;
        Dialect { separator, comments: self.comments.clone(), quotes, flat: false }
    }

    fn sample(&self, separator: Separator) -> Sample {
        let rows = self.earlier.map_or(SAMPLE_ROWS, |earlier| 2 * earlier.top_rows + FEW_ROWS);
        Sample::new(self.window, self.dialect(separator), rows, self.options)
    }

    fn separated_sample(&mut self, stated: Option<Separator>) -> Result<Sample> {
        if let Some(separator) = stated {
            return Ok(self.sample(separator));
        }
        if let Some(earlier) = self.earlier.filter(|earlier| earlier.names.len() > 1) {
            let sample = self.sample(earlier.dialect.separator);
            if sample.width() >= earlier.names.len() {
                return Ok(sample);
            }
        }
        if self.options.flat {
            // Lines of a list may be of any length, so widths say nothing.
            let separators = [b',', b';', b'\t'].map(Separator::Byte);
            let samples = separators.into_iter().chain([Separator::Spaces]).map(|s| self.sample(s));
            let best = samples.max_by(|a, b| a.share_of_values().total_cmp(&b.share_of_values()));
            if let Some(best) = best.filter(|best| best.share_of_values() > 0.0) {
                return Ok(best);
            }
        }
        self.choose_separator()
    }

    fn no_rows(&self, sample: &Sample) -> Result<()> {
        match sample.stop {
            Some(Stop::End) => Ok(()),
            Some(Stop::OpenQuote) => Err(super::rows::open_quote(self.window.line())),
            _ => Err(Error::Malformed(format!(
                "no row ends within the limit of {} MiB, or a quote is never closed",
                MAX_ROW_BYTES >> 20
            ))),
        }
    }

    fn may_be_list(&self, sample: &Sample) -> bool {
        let is_spaced = sample.dialect.separator == Separator::Spaces;
        self.request.names().all(|wanted| wanted == "0" && is_spaced)
            && self.earlier.is_none_or(|earlier| earlier.names.len() == 1)
    }

    /// Whether the file is one line, and that is not a header without rows.
    fn is_one_line_list(&self, sample: &Sample) -> bool {
        let [row] = &sample.rows[..] else { return false };
        let is_spaced = sample.dialect.separator == Separator::Spaces && !self.is_table_by_name;
        sample.is_whole()
            && self.may_be_list(sample)
            && self.options.header.is_none()
            && !self.names(row)
            && (is_spaced || 2 * row.count(Class::is_value) >= row.filled())
    }

    fn column_names(&self, head: &Head, width: usize) -> Result<Vec<String>> {
        let mut names: Vec<String> = match head.header {
            Some(header) => header.cells.iter().map(tidy_name).collect(),
            None => vec![String::new(); width],
        };
        if names.len() > MAX_COLUMNS {
            return Err(Error::Malformed(format!(
                "there are more columns than the limit of {MAX_COLUMNS}; \
                 --flat reads all the values of all lines as one sequence"
            )));
        }
        // A separator at the end of each row makes no column.
        let used = |row: &Row| (0..row.width()).rfind(|&column| !row.cells[column].is_empty());
        let last_used = head.rows.iter().filter_map(used).max().unwrap_or(0);
        let last_wanted = self.request.last_index().unwrap_or(0);
        while names.len() - 1 > last_used.max(last_wanted) && names[names.len() - 1].is_empty() {
            names.pop();
        }
        for (index, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = index.to_string();
        }
        Ok(names)
    }

    /// Whether a row holds the name that is asked for, or the names of the first file.
    fn names(&self, row: &Row) -> bool {
        let is_index = |name: &str| name.parse().is_ok_and(|index: usize| index < row.width());
        let holds = |name: &str| holds(row, name);
        match self.earlier {
            Some(earlier) if !earlier.has_header => false,
            Some(earlier) if row.cells == earlier.header => true,
            Some(earlier) if self.request.names().all(is_index) => {
                row.width() == earlier.names.len() && earlier.names.iter().take(8).all(|n| holds(n))
            }
            _ => self.request.names().any(|wanted| !is_index(wanted) && holds(wanted)),
        }
    }

    fn line(&self, row: &Row) -> u64 {
        self.window.line() + row.start.lines
    }

    fn note(&mut self, row: &Row, remark: &str) {
        self.notes.add(Place { file: self.file, line: self.line(row) }, remark);
    }
}

fn holds(row: &Row, name: &str) -> bool {
    row.cells.iter().any(|cell| same_name(&tidy_name(cell), name))
}

fn tidy_name(cell: &[u8]) -> String {
    decode::to_utf8(cell).trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()
}

/// The decimal mark of the numbers that show one, if they agree.
fn decimal_mark(rows: &[Row]) -> Option<DecimalMark> {
    let cells = rows.iter().flat_map(|row| row.cells.iter().zip(&row.classes));
    let numbers = cells.filter(|(_, class)| **class == Class::Number);
    let mut marks = numbers.filter_map(|(cell, _)| Dressed::new(&plain(cell))?.evidence());
    marks.next().filter(|first| marks.all(|mark| mark == *first))
}

/// Refuses formats that would otherwise pass for lines of text.
fn refuse_markup(text: &[u8]) -> Result<()> {
    let start: Vec<u8> =
        text.iter().copied().filter(|b| !b.is_ascii_whitespace()).take(9).collect();
    let starts = |prefix: &str| start.to_ascii_lowercase().starts_with(prefix.as_bytes());
    let format = match () {
        () if ["{\"", "[{", "[["].into_iter().any(starts) => "JSON",
        () if ["<?xml", "<!doctype", "<html"].into_iter().any(starts) => "XML or HTML",
        () => return Ok(()),
    };
    Err(Error::Unsupported(format!(
        "this looks like {format}; pipe in the values one per line, or give --separator"
    )))
}
