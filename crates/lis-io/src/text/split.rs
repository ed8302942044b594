//! Cutting text into rows and fields.
//!
//! Quoting follows RFC 4180, but a line may end in LF, CRLF or CR, and spaces around a field are
//! dropped.

use super::{MAX_COLUMNS, Separator, cell};
use std::borrow::Cow;

/// Which lines are comments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Comments {
    /// Those that begin with this, if it is not empty.
    Stated(String),
    /// Those that begin with `#`, but for spreadsheet errors such as `#N/A`.
    Hash,
    /// Those that begin with `# ` or `##`: for columns that may hold `#ff0000`.
    SpacedHash,
}

impl Comments {
    #[inline]
    fn cover(&self, line: &[u8]) -> bool {
        match (self, line) {
            (Self::Stated(prefix), _) => !prefix.is_empty() && line.starts_with(prefix.as_bytes()),
            (Self::Hash, [b'#', ..]) => !cell::begins_with_spreadsheet_error(line),
            (_, [b'#'] | [b'#', b' ' | b'#' | b'\r' | b'\n', ..]) => {
                !cell::begins_with_spreadsheet_error(line)
            }
            _ => line.starts_with(b"```"),
        }
    }
}

/// The rules by which one file is cut.
#[derive(Clone, Debug)]
pub(super) struct Dialect {
    pub(super) separator: Separator,
    pub(super) comments: Comments,
    pub(super) quotes: bool,
    /// Each field is a row of its own.
    pub(super) flat: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quoting {
    Bare,
    Quoted,
    /// Quoted, with doubled quotes inside.
    Escaped,
}

#[derive(Clone, Copy, Debug)]
struct Field {
    start: usize,
    end: usize,
    quoting: Quoting,
}

/// Where the fields of one row lie in the bytes that it was cut from.
#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    /// None for a comment, and at most one more than [`MAX_COLUMNS`].
    fields: Vec<Field>,
    /// The bytes it takes up, its line end included.
    pub(super) length: usize,
    /// The line ends among them.
    pub(super) lines: u64,
    /// Whether a quoted field holds a line end.
    pub(super) spans_lines: bool,
}

impl Record {
    pub(super) fn width(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn is_comment(&self) -> bool {
        self.fields.is_empty()
    }

    /// Whether it is a blank line or bare separators. A lone `""` is a missing value instead.
    #[inline]
    pub(super) fn is_blank(&self) -> bool {
        !matches!(self.fields[..], [Field { quoting: Quoting::Quoted, .. }])
            && self.is_empty_from(0)
    }

    /// Whether there is nothing in the fields from `column` on.
    #[inline]
    pub(super) fn is_empty_from(&self, column: usize) -> bool {
        self.fields.iter().skip(column).all(|field| field.start == field.end)
    }

    /// A field without its quotes. Those past the last are empty.
    #[inline]
    pub(super) fn field<'a>(&self, bytes: &'a [u8], column: usize) -> Cow<'a, [u8]> {
        let Some(field) = self.fields.get(column) else { return Cow::default() };
        let text = &bytes[field.start..field.end];
        if field.quoting == Quoting::Escaped { unescape(text).into() } else { text.into() }
    }
}

fn unescape(text: &[u8]) -> Vec<u8> {
    let mut second = true;
    let keep = |byte: &u8| {
        second ^= *byte == b'"';
        *byte != b'"' || second
    };
    text.iter().copied().filter(keep).collect()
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

/// The length of the first line with its line end, or `None` if that takes more bytes to tell.
#[inline]
pub(super) fn line_length(bytes: &[u8], at_end: bool) -> Option<usize> {
    let end = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(bytes.len());
    match bytes[end..] {
        [b'\r', b'\n', ..] => Some(end + 2),
        [] | [b'\r'] => at_end.then_some(bytes.len()),
        _ => Some(end + 1),
    }
}

fn count_line_ends(text: &[u8]) -> u64 {
    let ends = |&at: &usize| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', text).filter(ends).count() as u64
}

impl Dialect {
    /// Cuts the first row of `bytes` into `record`. `at_end` says that the file ends with them.
    pub(super) fn cut(&self, bytes: &[u8], at_end: bool, record: &mut Record) -> Result<(), Stop> {
        if bytes.is_empty() && at_end {
            return Err(Stop::End);
        }
        record.fields.clear();
        (record.lines, record.spans_lines) = (0, false);
        let mut at = self.skip_padding(bytes, 0);
        let mut more = !self.comments.cover(&bytes[at..]);
        while more {
            let (field, end) = match self.quoted_field(bytes, at, at_end, record)? {
                Some(quoted) => quoted,
                None => self.bare_field(bytes, at),
            };
            if record.fields.len() <= MAX_COLUMNS {
                record.fields.push(field);
            }
            let goes_on = |at: usize| !matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
            (at, more) = (end, goes_on(end));
            if more {
                at = self.skip_padding(bytes, end + 1);
                more = self.separator != Separator::Spaces || goes_on(at);
            }
            if more && self.flat {
                record.length = end + 1;
                return Ok(());
            }
        }
        record.length = at + line_length(&bytes[at..], at_end).ok_or(Stop::Short)?;
        record.lines += 1;
        Ok(())
    }

    /// The two bytes, besides line ends, at which a field stops.
    #[inline]
    fn stops(&self) -> [u8; 2] {
        match self.separator {
            Separator::Byte(byte) => [byte; 2],
            Separator::Spaces => *b" \t",
            Separator::None => [b'\n'; 2],
        }
    }

    /// Padding includes the end-of-file mark of DOS.
    #[inline]
    fn is_padding(&self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t' | 0x1a) && self.separator != Separator::Byte(byte)
    }

    #[inline]
    fn skip_padding(&self, bytes: &[u8], from: usize) -> usize {
        from + bytes[from..].iter().take_while(|&&byte| self.is_padding(byte)).count()
    }

    /// The field at `start`, and where its separator or line end is.
    #[inline]
    fn bare_field(&self, bytes: &[u8], start: usize) -> (Field, usize) {
        let [first, second] = self.stops();
        let inside = |&&byte: &&u8| !(byte == first || byte == second || b"\n\r".contains(&byte));
        let stop = start + bytes[start..].iter().take_while(inside).count();
        let padding = bytes[start..stop].iter().rev().take_while(|&&b| self.is_padding(b)).count();
        (Field { start, end: stop - padding, quoting: Quoting::Bare }, stop)
    }

    /// Like [`Self::bare_field`], or `None` if no quotes enclose the field, as in `"Hi" she said`.
    #[inline]
    fn quoted_field(
        &self,
        bytes: &[u8],
        open: usize,
        at_end: bool,
        record: &mut Record,
    ) -> Result<Option<(Field, usize)>, Stop> {
        if !self.quotes || bytes.get(open) != Some(&b'"') {
            return Ok(None);
        }
        let unclosed = if at_end { Stop::OpenQuote } else { Stop::Short };
        let mut field = Field { start: open + 1, end: open + 1, quoting: Quoting::Quoted };
        loop {
            field.end += memchr::memchr(b'"', &bytes[field.end..]).ok_or(unclosed)?;
            if bytes.get(field.end + 1) != Some(&b'"') {
                break;
            }
            (field.end, field.quoting) = (field.end + 2, Quoting::Escaped);
        }
        let lines = count_line_ends(&bytes[field.start..field.end]);
        let (after, stop) = self.bare_field(bytes, field.end + 1);
        if after.start != after.end {
            return if lines == 0 { Ok(None) } else { Err(Stop::OpenQuote) };
        }
        record.lines += lines;
        record.spans_lines |= lines > 0;
        Ok(Some((field, stop)))
    }
}
