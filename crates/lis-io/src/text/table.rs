//! Which lines of delimited text are rows of the table.

use super::frame;
use super::options::Separator;
use super::record::{Record, Stop, Verdict};
use super::split::{Comments, Dialect};
use super::totals::{Totals, is_word_for_total};
use crate::Strings;

pub(super) const COMMENT: &str = "skipped as a comment; --comment sets what comments begin with";
pub(super) const RAGGED: &str =
    "rows differ in their number of fields; the chosen ones are counted from the left";
const FRAME: &str = "skipped as a border or a footer of the table";
const REPEATED_HEADER: &str = "skipped as a repeat of the header";
const SHORT: &str = "has too few fields; those at its end are read as missing";
const SPANNING: &str = "a quoted field goes on in the next line; --no-quotes overrides this";
const SWALLOWING: &str =
    "a quoted field takes in lines that look like rows; --no-quotes reads them as rows";

/// What to make of a row with another number of fields, if it has the chosen ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Raggedness {
    Refused,
    Noted,
    /// The first rows are ragged already, and one note has said so.
    Usual,
}

/// The rules for the rows of one file.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) dialect: Dialect,
    pub(super) width: usize,
    /// The header as it is written, to tell when it comes again. Empty if there is none.
    pub(super) header: Strings,
    /// Whether it has borders, as database clients draw them.
    pub(super) is_framed: bool,
    pub(super) raggedness: Raggedness,
    pub(super) totals: Totals,
}

impl Table {
    /// As [`Dialect::cut`]. A row that fits only if backslashes protect separators is read that way.
    #[inline]
    pub(super) fn cut(&self, bytes: &[u8], at_end: bool, record: &mut Record) -> Result<(), Stop> {
        self.dialect.cut(bytes, at_end, record)?;
        if record.width() > self.width && bytes[..record.length].contains(&b'\\') {
            let mut escaped = Record::default();
            if self.dialect.cut_escaped(&bytes[..record.length], &mut escaped)
                && (escaped.width(), escaped.length) == (self.width, record.length)
            {
                *record = escaped;
            }
        }
        Ok(())
    }

    /// What a record is, if the chosen columns are among the first `needed`.
    #[inline]
    pub(super) fn judge(&self, record: &Record, bytes: &[u8], needed: usize) -> Verdict {
        let line = &bytes[..record.length];
        if record.is_comment() || self.is_unspaced_comment(record, line) {
            return self.judge_comment(line);
        }
        if self.dialect.flat {
            return Verdict::Row(None);
        }
        if record.is_blank(bytes) {
            return Verdict::Blank;
        }
        if frame::is_footer(line, self.is_framed) || (self.is_framed && frame::is_border(line)) {
            return Verdict::Skipped(FRAME);
        }
        let is_short = record.width() < self.width;
        let is_ragged = !record.is_empty_from(bytes, self.width)
            || (is_short && self.dialect.separator == Separator::Spaces);
        if is_ragged && !self.tolerates(record, needed) {
            return self.wrong_width(record);
        }
        if self.width > 1 && self.repeats_header(record, bytes) {
            return Verdict::Skipped(REPEATED_HEADER);
        }
        if self.width > 1 && is_word_for_total(record.cell(bytes, 0).trimmed()) {
            return Verdict::MayBeTotal;
        }
        Verdict::Row(match self.raggedness {
            _ if record.spans_lines => self.remark_on_lines(line),
            Raggedness::Usual if record.width() >= needed => None,
            _ if is_ragged => Some(RAGGED),
            _ => is_short.then_some(SHORT),
        })
    }

    /// Whether a well-formed line of full width is surely a plain row, by its `first` cell alone.
    #[inline]
    pub(super) fn is_plain(&self, line: &[u8], first: &[u8]) -> bool {
        let is_header = self.header.iter().next().is_some_and(|name| without_mark(first) == name);
        !(first.is_empty()
            || line[0] <= b' '
            || self.dialect.comments.cover(line)
            || is_header
            || is_word_for_total(first)
            || frame::is_footer(line, false))
    }

    /// Extra fields must come after the chosen ones, so the last column of a header admits none.
    fn tolerates(&self, record: &Record, needed: usize) -> bool {
        let has_no_last = self.raggedness == Raggedness::Usual && !self.has_header();
        self.raggedness != Raggedness::Refused
            && record.width() >= needed
            && (needed < self.width || has_no_last)
    }

    fn has_header(&self) -> bool {
        self.header.iter().len() > 0
    }

    /// Where `#` may begin a value, a line such as `#note` is a comment by its lack of fields.
    fn is_unspaced_comment(&self, record: &Record, line: &[u8]) -> bool {
        record.width() < self.width
            && self.dialect.comments == Comments::SpacedHash
            && line.starts_with(b"#")
    }

    fn judge_comment(&self, line: &[u8]) -> Verdict {
        let differs = frame::listed_fields(line).is_some_and(|names| !names.eq(self.header.iter()));
        if differs && self.has_header() && self.dialect.comments == Comments::Hash {
            let why = "lists other fields than the header; split the file there";
            return Verdict::Misfit(why.into());
        }
        Verdict::Skipped(COMMENT)
    }

    fn repeats_header(&self, record: &Record, bytes: &[u8]) -> bool {
        let is_same = |(column, name): (usize, &[u8])| {
            without_mark(record.cell(bytes, column).trimmed()) == name
        };
        self.has_header() && self.header.iter().enumerate().all(is_same)
    }

    /// Line ends in quotes are usual in CSV. But if the lines have the separators of whole rows,
    /// two stray quotes may have joined them.
    #[cold]
    fn remark_on_lines(&self, row: &[u8]) -> Option<&'static str> {
        let Separator::Byte(separator @ (b',' | b';')) = self.dialect.separator else {
            return Some(SPANNING);
        };
        let lines = row.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
        let is_row = |line: &&[u8]| memchr::memchr_iter(separator, line).count() + 1 == self.width;
        (2 * lines.clone().filter(is_row).count() > lines.count()).then_some(SWALLOWING)
    }

    #[cold]
    fn wrong_width(&self, record: &Record) -> Verdict {
        let (found, expected) = (record.width(), self.width);
        let advice = match self.dialect.separator {
            Separator::Spaces => "--flat reads all the values of all lines as one sequence",
            _ => "a value that holds the separator needs quotes; --separator sets another one",
        };
        let model = if self.has_header() { "the header has" } else { "other rows have" };
        let plural = if found == 1 { "" } else { "s" };
        Verdict::Misfit(format!("has {found} field{plural} where {model} {expected}; {advice}"))
    }
}

/// Files that were joined end to end have a byte-order mark before each header.
#[inline]
fn without_mark(cell: &[u8]) -> &[u8] {
    cell.strip_prefix("\u{feff}".as_bytes()).unwrap_or(cell)
}
