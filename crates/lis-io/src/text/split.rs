//! Cutting text into rows and fields.
//!
//! Quoting follows RFC 4180, but a line may end in LF, CRLF or CR, spaces outside quotes are
//! dropped, and a row that makes sense only if backslashes protect its quotes is read that way.

use super::cell;
use super::options::Separator;
use super::record::{Field, Quoting, Record, Stop, is_padding, line_length};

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
    pub(super) fn cover(&self, line: &[u8]) -> bool {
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
    /// If the columns have fixed widths: the characters before each but the first.
    pub(super) tab_stops: Vec<usize>,
}

/// What a backslash means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Backslash {
    /// Nothing, but the cut is given up at one that stands before a quote in a quoted field.
    Suspect,
    Plain,
    /// It protects the next byte, in a quoted field.
    EscapesInQuotes,
    /// It protects the next byte, anywhere.
    Escapes,
}

/// Why an attempt to cut a row ended.
enum Halt {
    Stop(Stop),
    SuspectBackslash,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

fn count_line_ends(text: &[u8]) -> u64 {
    let ends = |&at: &usize| text[at] == b'\n' || text.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', text).filter(ends).count() as u64
}

impl Dialect {
    pub(super) fn new(separator: Separator, comments: Comments, quotes: bool) -> Self {
        Self { separator, comments, quotes, flat: false, tab_stops: Vec::new() }
    }

    /// Cuts the first row of `bytes` into `record`. `at_end` says that the file ends with them.
    #[inline]
    pub(super) fn cut(&self, bytes: &[u8], at_end: bool, record: &mut Record) -> Result<(), Stop> {
        if !(self.tab_stops.is_empty() || self.flat) {
            return self.cut_at_tab_stops(bytes, at_end, record);
        }
        match self.cut_with(Backslash::Suspect, bytes, at_end, record) {
            Ok(()) => Ok(()),
            Err(Halt::Stop(stop)) => Err(stop),
            Err(Halt::SuspectBackslash) => self.cut_either_way(bytes, at_end, record),
        }
    }

    /// Cuts a row in which backslashes protect separators, as in `a\,b`, and tells whether it could.
    pub(super) fn cut_escaped(&self, bytes: &[u8], record: &mut Record) -> bool {
        self.cut_with(Backslash::Escapes, bytes, true, record).is_ok()
    }

    fn cut_at_tab_stops(
        &self,
        bytes: &[u8],
        at_end: bool,
        record: &mut Record,
    ) -> Result<(), Stop> {
        let line = record.take_line(bytes, at_end)?;
        if self.comments.cover(line) {
            return Ok(());
        }
        // UTF-8 goes on with a character in bytes of the form 10xxxxxx.
        let mut characters = (0..line.len()).filter(|&at| line[at] & 0xc0 != 0x80).enumerate();
        let mut start = 0;
        for &stop in &self.tab_stops {
            let end = characters.find(|&(count, _)| count == stop).map_or(line.len(), |(_, at)| at);
            record.push(Field::bare(std::mem::replace(&mut start, end), end));
        }
        record.push(Field::bare(start, line.len()));
        Ok(())
    }

    /// `\"` ends the field in `"C:\"` and not in `"a \"b\""`. The first reading that leaves no
    /// stray quote wins, and one that keeps to a line is tried first.
    #[cold]
    fn cut_either_way(&self, bytes: &[u8], at_end: bool, record: &mut Record) -> Result<(), Stop> {
        let line = &bytes[..line_length(bytes, at_end).ok_or(Stop::Short)?];
        for (bytes, at_end) in [(line, true), (bytes, at_end)] {
            for backslash in [Backslash::Plain, Backslash::EscapesInQuotes] {
                match self.cut_with(backslash, bytes, at_end, record) {
                    Ok(()) if !record.has_stray_quote(bytes) => return Ok(()),
                    Err(Halt::Stop(Stop::Short)) => return Err(Stop::Short),
                    _ => {}
                }
            }
        }
        self.cut_with(Backslash::Plain, bytes, at_end, record).map_err(|_| Stop::OpenQuote)
    }

    #[inline]
    fn cut_with(
        &self,
        backslash: Backslash,
        bytes: &[u8],
        at_end: bool,
        record: &mut Record,
    ) -> Result<(), Halt> {
        if bytes.is_empty() && at_end {
            return Err(Stop::End.into());
        }
        record.clear();
        // Where the field begins with the spaces before it, and without them.
        let (mut start, mut at) = (0, self.skip_padding(bytes, 0));
        let mut more = !self.comments.cover(&bytes[at..]);
        while more {
            let (field, end) = match self.quoted_field(backslash, bytes, at, at_end, record)? {
                Some(quoted) => quoted,
                None if backslash == Backslash::Escapes => self.escaped_field(bytes, at),
                None => {
                    let end = self.field_end(bytes, at);
                    (
                        Field::bare(
                            if self.separator == Separator::Spaces { at } else { start },
                            end,
                        ),
                        end,
                    )
                }
            };
            record.push(field);
            let goes_on = |at: usize| !matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
            (at, more) = (end, goes_on(end));
            if more {
                (start, at) = (end + 1, self.skip_padding(bytes, end + 1));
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

    #[inline]
    fn skip_padding(&self, bytes: &[u8], from: usize) -> usize {
        let pads = |&&byte: &&u8| is_padding(byte) && self.separator != Separator::Byte(byte);
        from + bytes[from..].iter().take_while(pads).count()
    }

    /// Where the first separator or line end from `start` on is.
    #[inline]
    fn field_end(&self, bytes: &[u8], start: usize) -> usize {
        let [first, second] = match self.separator {
            Separator::Byte(byte) => [byte; 2],
            Separator::Spaces => *b" \t",
            Separator::None => [b'\n'; 2],
        };
        let inside = |&&byte: &&u8| !(byte == first || byte == second || b"\n\r".contains(&byte));
        start + bytes[start..].iter().take_while(inside).count()
    }

    /// A field without quotes that goes on past the separators that backslashes protect.
    fn escaped_field(&self, bytes: &[u8], start: usize) -> (Field, usize) {
        let mut end = self.field_end(bytes, start);
        while bytes[start..end].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
            && !matches!(bytes.get(end), None | Some(b'\n' | b'\r'))
        {
            end = self.field_end(bytes, end + 1);
        }
        let is_escaped = end != self.field_end(bytes, start);
        (
            Field {
                start,
                end,
                quoting: if is_escaped { Quoting::Backslashed } else { Quoting::Bare },
            },
            end,
        )
    }

    /// The field at `open` and where its separator or line end is, or `None` if no quotes enclose
    /// the field, as in `"Hi" she said`.
    #[inline]
    fn quoted_field(
        &self,
        backslash: Backslash,
        bytes: &[u8],
        open: usize,
        at_end: bool,
        record: &mut Record,
    ) -> Result<Option<(Field, usize)>, Halt> {
        if !self.quotes || bytes.get(open) != Some(&b'"') {
            return Ok(None);
        }
        let unclosed = if at_end { Stop::OpenQuote } else { Stop::Short };
        let escapes = matches!(backslash, Backslash::EscapesInQuotes | Backslash::Escapes);
        let mut field = Field { start: open + 1, end: open + 1, quoting: Quoting::Quoted };
        loop {
            let rest = bytes.get(field.end..).ok_or(unclosed)?;
            field.end +=
                memchr::memchr2(b'"', if escapes { b'\\' } else { b'"' }, rest).ok_or(unclosed)?;
            field.quoting = match bytes[field.end - 1..] {
                [_, b'\\', ..] => Quoting::Backslashed,
                [b'\\', ..] if backslash == Backslash::Suspect => {
                    return Err(Halt::SuspectBackslash);
                }
                [_, _, b'"', ..] if !escapes => Quoting::Doubled,
                _ => break,
            };
            field.end += 2;
        }
        let lines = count_line_ends(&bytes[field.start..field.end]);
        let stop = self.field_end(bytes, field.end + 1);
        if !bytes[field.end + 1..stop].iter().copied().all(is_padding) {
            return if lines == 0 { Ok(None) } else { Err(Stop::OpenQuote.into()) };
        }
        record.lines += lines;
        record.spans_lines |= lines > 0;
        Ok(Some((field, stop)))
    }
}
