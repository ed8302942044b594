//! Where the fields of one row lie, and their text.

use super::limits::MAX_COLUMNS;
use crate::Error;
use std::borrow::Cow;

/// How a field is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Quoting {
    #[default]
    Bare,
    Quoted,
    /// Quoted, with doubled quotes inside.
    Doubled,
    /// Quoted or not, with backslashes that protect the next byte.
    Backslashed,
    /// A JSON string that has escapes.
    Json,
}

/// A field without its quotes, or with the spaces around it if it has none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Field {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) quoting: Quoting,
}

impl Field {
    pub(super) fn bare(start: usize, end: usize) -> Self {
        Self { start, end, quoting: Quoting::Bare }
    }

    #[inline]
    pub(super) fn cell<'a>(&self, bytes: &'a [u8]) -> Cell<'a> {
        let written = &bytes[self.start..self.end];
        let text = match self.quoting {
            Quoting::Bare | Quoting::Quoted => written.into(),
            Quoting::Doubled => unescape(written, b'"').into(),
            Quoting::Backslashed => unescape(written, b'\\').into(),
            // Half a surrogate pair is no character, so such a string stays as it is written.
            Quoting::Json => serde_json::from_slice::<String>(&bytes[self.start - 1..=self.end])
                .map_or(written.into(), |string| string.into_bytes().into()),
        };
        Cell { text, is_quoted: self.quoting != Quoting::Bare }
    }
}

/// Drops each `escape` that protects another byte. `\n` and the like stay as they are written.
fn unescape(written: &[u8], escape: u8) -> Vec<u8> {
    let (mut text, mut rest) = (Vec::with_capacity(written.len()), written);
    while let [byte, after @ ..] = rest {
        let (byte, after) = match after {
            [next, after @ ..] if *byte == escape && !next.is_ascii_alphanumeric() => (next, after),
            _ => (byte, after),
        };
        text.push(*byte);
        rest = after;
    }
    text
}

/// The text of a field.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, [u8]>,
    pub(super) is_quoted: bool,
}

impl<'a> Cell<'a> {
    #[inline]
    pub(super) fn bare(text: &'a [u8]) -> Self {
        Self { text: text.into(), is_quoted: false }
    }

    /// Without the spaces that stand outside quotes.
    #[inline]
    pub(super) fn trimmed(&self) -> &[u8] {
        if self.is_quoted { &self.text } else { without_padding(&self.text) }
    }
}

/// Padding includes the end-of-file mark of DOS.
#[inline]
pub(super) fn is_padding(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x1a)
}

#[inline]
fn without_padding(mut text: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = text
        && is_padding(*first)
    {
        text = rest;
    }
    while let [rest @ .., last] = text
        && is_padding(*last)
    {
        text = rest;
    }
    text
}

/// Where the fields of one row lie in the bytes that it was cut from.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// None for a comment, and at most one more than [`MAX_COLUMNS`].
    pub(super) fields: Vec<Field>,
    /// The bytes it takes up, its line end included.
    pub(super) length: usize,
    /// The line ends among them.
    pub(super) lines: u64,
    /// Whether a field holds a line end.
    pub(super) spans_lines: bool,
}

impl Record {
    pub(super) fn clear(&mut self) {
        self.fields.clear();
        (self.lines, self.spans_lines) = (0, false);
    }

    #[inline]
    pub(super) fn push(&mut self, field: Field) {
        if self.fields.len() <= MAX_COLUMNS {
            self.fields.push(field);
        }
    }

    /// Makes this the first line of `bytes`, as yet without fields, and returns the line without
    /// its end.
    #[inline]
    pub(super) fn take_line<'a>(
        &mut self,
        bytes: &'a [u8],
        at_end: bool,
    ) -> Result<&'a [u8], Stop> {
        if bytes.is_empty() && at_end {
            return Err(Stop::End);
        }
        self.clear();
        (self.length, self.lines) = (line_length(bytes, at_end).ok_or(Stop::Short)?, 1);
        let line = &bytes[..self.length];
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        Ok(line.strip_suffix(b"\r").unwrap_or(line))
    }

    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn is_comment(&self) -> bool {
        self.fields.is_empty()
    }

    /// Whether it is a blank line or bare separators. A lone `""` is a missing value instead.
    #[inline]
    pub(super) fn is_blank(&self, bytes: &[u8]) -> bool {
        !matches!(self.fields[..], [Field { quoting: Quoting::Quoted, .. }])
            && self.is_empty_from(bytes, 0)
    }

    /// Whether there is nothing in the fields from `column` on.
    #[inline]
    pub(super) fn is_empty_from(&self, bytes: &[u8], column: usize) -> bool {
        self.fields.iter().skip(column).all(|field| field.cell(bytes).trimmed().is_empty())
    }

    /// Whether a quote stands in a field that is not quoted.
    pub(super) fn has_stray_quote(&self, bytes: &[u8]) -> bool {
        let mut bare = self.fields.iter().filter(|field| field.quoting == Quoting::Bare);
        bare.any(|field| bytes[field.start..field.end].contains(&b'"'))
    }

    /// The cells past the last field are empty.
    #[inline]
    pub(super) fn cell<'a>(&self, bytes: &'a [u8], column: usize) -> Cell<'a> {
        self.fields.get(column).map_or_else(Cell::default, |field| field.cell(bytes))
    }
}

/// Why no row was cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// The file has no more.
    End,
    /// The row may go on past the bytes at hand.
    Short,
    /// A quote is never closed, or is closed in the middle of a field on a later line.
    OpenQuote,
}

/// The error for [`Stop::OpenQuote`] in the row that begins in `line`.
pub(super) fn open_quote(line: u64) -> Error {
    Error::Malformed(format!(
        "line {line}: a quote is not closed at the end of a field; --no-quotes reads quotes as text"
    ))
}

/// The length of the first line with its line end, or `None` if that takes more bytes to tell.
#[inline]
pub(super) fn line_length(bytes: &[u8], at_end: bool) -> Option<usize> {
    let end = match bytes {
        [b'\n' | b'\r', ..] => 0,
        _ => memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()),
    };
    match bytes[end..] {
        [b'\r', b'\n', ..] => Some(end + 2),
        [] | [b'\r'] => at_end.then_some(bytes.len()),
        _ => Some(end + 1),
    }
}

/// What a record turns out to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// A row, with a remark if it is out of the ordinary.
    Row(Option<&'static str>),
    /// No row, for the reason given.
    Skipped(&'static str),
    Blank,
    /// A row that may sum up the others, if it is the last.
    MayBeTotal,
    /// An error. The text goes on from the line as its subject.
    Misfit(String),
}
