//! The rows of one file, handed to the selected columns.

use super::cell::unbracketed;
use super::column::Column;
use super::layout::Layout;
use super::notes::{Notes, Place};
use super::split::{Comments, Record, Stop};
use super::window::Window;
use super::{Separator, integers};
use crate::{Error, Result};

/// The text that goes into one round of chunks.
const BATCH_BYTES: usize = 256 << 10;

/// What a last row begins with if it sums up the others.
const TOTALS: [&str; 9] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "合计"];

const COMMENT: &str = "skipped as a comment; --comment sets what comments begin with";
const BLANK: &str = "skipped as empty, and not counted as a row";
const REPEATED_HEADER: &str = "skipped as a repeat of the header";
const TOTAL: &str = "skipped as a row of totals";
const SHORT: &str = "has too few fields; those at its end are read as missing";
const SPANNING: &str = "a quoted field goes on in the next line; --no-quotes overrides this";

/// A selected column, which outlives the files.
pub(super) struct Target {
    pub(super) column: Column,
    /// Its index in the current file.
    pub(super) field: usize,
    pub(super) failure: Option<Error>,
}

pub(super) struct Rows {
    window: Window,
    layout: Layout,
    file: usize,
    record: Record,
    /// A row that is data only if another row follows it.
    total: Option<(Record, Vec<u8>, Place)>,
    /// The first empty line since the last row, and how many there are.
    blanks: Option<(Place, u64)>,
}

impl Rows {
    /// `window` starts at the data.
    pub(super) fn new(window: Window, layout: Layout, file: usize) -> Self {
        Self { window, layout, file, record: Record::default(), total: None, blanks: None }
    }

    pub(super) fn file(&self) -> usize {
        self.file
    }

    /// Reads a batch of rows, and returns false if the file has ended.
    pub(super) fn read(&mut self, targets: &mut [Target], notes: &mut Notes) -> Result<bool> {
        let mut taken = 0;
        while taken < BATCH_BYTES.max(64 * targets.len()) {
            taken += self.read_integers(targets);
            let (bytes, at_end) = (self.window.bytes(), self.window.at_end());
            match self.layout.dialect.cut(bytes, at_end, &mut self.record) {
                Ok(()) => {
                    self.take_record(targets, notes)?;
                    self.window.consume(self.record.length, self.record.lines);
                    taken += self.record.length;
                }
                Err(Stop::Short) => self.window.grow()?,
                Err(Stop::OpenQuote) => return Err(open_quote(self.window.line())),
                Err(Stop::End) => {
                    self.total.iter().for_each(|total| notes.add(total.2, TOTAL));
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Takes the fast path as far as it goes, and returns the bytes taken.
    #[inline]
    fn read_integers(&mut self, targets: &mut [Target]) -> usize {
        let dialect = &self.layout.dialect;
        let is_plain = self.layout.names.len() == 1
            && self.blanks.is_none()
            && !matches!(&dialect.comments, Comments::Stated(prefix)
                if prefix.starts_with(|c: char| c == '-' || c.is_ascii_digit()));
        let ([Target { column, failure: None, .. }], true) = (targets, is_plain) else { return 0 };
        let Some(values) = column.integers() else { return 0 };
        let separator = match dialect.separator {
            Separator::Byte(b'-' | b'0'..=b'9') => return 0,
            Separator::Byte(byte) if dialect.flat => byte,
            Separator::Spaces if dialect.flat => b' ',
            _ => b'\n',
        };
        let (length, lines) = integers::read_run(self.window.bytes(), separator, values);
        self.window.consume(length, lines);
        length
    }

    #[inline]
    fn take_record(&mut self, targets: &mut [Target], notes: &mut Notes) -> Result<()> {
        let (record, bytes, layout) = (&self.record, self.window.bytes(), &self.layout);
        let at = Place { file: self.file, line: self.window.line() };
        let width = layout.names.len();
        if record.is_comment() || self.is_unspaced_comment() {
            notes.add(at, COMMENT);
            return Ok(());
        }
        if layout.dialect.flat {
            take_list_item(record, bytes, at, targets);
            return Ok(());
        }
        if record.is_blank() {
            self.blanks.get_or_insert((at, 0)).1 += 1;
            return Ok(());
        }
        if let Some((first, count)) = self.blanks.take() {
            (0..count).for_each(|_| notes.add(first, BLANK));
        }
        if let Some((record, bytes, at)) = self.total.take() {
            distribute(&record, &bytes, at, targets);
        }
        if record.spans_lines && !matches!(layout.dialect.separator, Separator::Byte(b',' | b';')) {
            notes.add(at, SPANNING);
        }
        let is_short = record.width() < width;
        if !record.is_empty_from(width)
            || (is_short && layout.dialect.separator == Separator::Spaces)
        {
            return Err(self.wrong_width());
        }
        if width > 1 && self.repeats_header() {
            notes.add(at, REPEATED_HEADER);
        } else if width > 1 && is_total(&record.field(bytes, 0)) {
            self.total = Some((record.clone(), bytes[..record.length].to_vec(), at));
        } else {
            if is_short {
                notes.add(at, SHORT);
            }
            distribute(record, bytes, at, targets);
        }
        Ok(())
    }

    /// Where `#` may begin a value, a line such as `#note` is a comment by its lack of fields.
    fn is_unspaced_comment(&self) -> bool {
        self.record.width() < self.layout.names.len()
            && self.layout.dialect.comments == Comments::SpacedHash
            && self.window.bytes().starts_with(b"#")
    }

    fn repeats_header(&self) -> bool {
        let is_same = |(column, name): (usize, &[u8])| {
            let field = self.record.field(self.window.bytes(), column);
            field.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&field) == name
        };
        self.layout.has_header && self.layout.header.iter().enumerate().all(is_same)
    }

    #[cold]
    fn wrong_width(&self) -> Error {
        let (found, expected) = (self.record.width(), self.layout.names.len());
        let advice = match self.layout.dialect.separator {
            Separator::Spaces => "--flat reads all the values of all lines as one sequence",
            _ => "a value that holds the separator needs quotes; --separator sets another one",
        };
        let model = if self.layout.has_header { "the header has" } else { "other rows have" };
        let plural = if found == 1 { "" } else { "s" };
        let line = self.window.line();
        Error::Malformed(format!(
            "line {line} has {found} field{plural} where {model} {expected}; {advice}"
        ))
    }
}

impl Target {
    #[inline]
    fn push(&mut self, cell: &[u8], at: Place) {
        if self.failure.is_none()
            && let Err(error) = self.column.push(cell, at)
        {
            self.failure = Some(error);
        }
    }
}

#[inline]
fn distribute(record: &Record, bytes: &[u8], at: Place, targets: &mut [Target]) {
    for target in targets {
        target.push(&record.field(bytes, target.field), at);
    }
}

/// Nothing between two separators is a missing value, but nothing before a line end is no item.
fn take_list_item(record: &Record, bytes: &[u8], at: Place, targets: &mut [Target]) {
    let field = record.field(bytes, 0);
    let item = unbracketed(&field);
    let is_bracket = item.is_empty() && !field.is_empty();
    if !(is_bracket || (record.is_blank() && record.lines > 0)) {
        targets.iter_mut().for_each(|target| target.push(item, at));
    }
}

#[inline]
fn is_total(cell: &[u8]) -> bool {
    let cell = cell.strip_suffix(b":").unwrap_or(cell);
    cell.first().is_some_and(|first| *first >= b'G')
        && TOTALS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}

pub(super) fn open_quote(line: u64) -> Error {
    Error::Malformed(format!(
        "line {line}: a quote is not closed at the end of a field; --no-quotes reads quotes as text"
    ))
}
