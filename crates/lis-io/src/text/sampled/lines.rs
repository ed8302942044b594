//! The rows that begin in a range of a file's bytes, read without what comes before.
//!
//! Every line end is taken for the end of a row. That is certain in JSON Lines and logs. In a table
//! it fails inside a quoted field, so any sign of one that holds a line end stops the sample.

use crate::disk::{DiskFile, Handle};
use crate::text::cutter::Cutter;
use crate::text::limits::MAX_ROW_BYTES;
use crate::text::options::Separator;
use crate::text::record::{Cell, Record, Verdict, line_length};
use crate::{Error, Result};
use bytes::Bytes;
use std::ops::Range;

/// Some bytes of a file, which grow to hold the lines that are asked for.
pub(super) struct Lines<'a> {
    handle: &'a mut Handle,
    file: &'a DiskFile,
    cutter: &'a Cutter,
    bytes: Bytes,
    /// Where `bytes` begin in the file.
    offset: u64,
}

impl<'a> Lines<'a> {
    /// Reads from the byte before `start` to `end`.
    pub(super) fn new(
        handle: &'a mut Handle,
        file: &'a DiskFile,
        cutter: &'a Cutter,
        end: u64,
        start: u64,
    ) -> Result<Self> {
        let offset = start.saturating_sub(1);
        Ok(Self { bytes: handle.slice(offset..end.max(offset))?, handle, file, cutter, offset })
    }

    /// Gives `take` the offset and the cell of each row that begins in `starts`. If it `is_first`,
    /// the range begins with the file's data.
    pub(super) fn each_row(
        mut self,
        starts: Range<u64>,
        is_first: bool,
        mut take: impl FnMut(u64, &Cell) -> Result<()>,
    ) -> Result<()> {
        let (start, end) =
            ((starts.start - self.offset) as usize, (starts.end - self.offset) as usize);
        let mut at = if is_first {
            start
        } else {
            line_length(&self.bytes, self.reaches_end()).unwrap_or(end)
        };
        if !is_first && self.opens_quote(&self.bytes[..at.min(self.bytes.len())]) {
            return Err(self.quoted_line_end(0));
        }
        let mut record = Record::default();
        while at < end {
            let line = self.line(at)?;
            let is_row = match self.cut(&line, at, &mut record)? {
                Verdict::Row(None) => true,
                Verdict::Skipped(_) | Verdict::Blank => false,
                Verdict::Row(Some(_)) if self.cutter.table().is_none() => true,
                Verdict::MayBeTotal => self.precedes_row(at + line.len())?,
                _ => {
                    let place = self.offset + at as u64;
                    return Err(Error::NeedsPass(format!(
                        "the line at byte {place} does not fit the layout of the first rows"
                    )));
                }
            };
            if is_row {
                let cell = self.cutter.cell(0, |field| record.cell(&line, field));
                if str::from_utf8(&cell.text).is_err() {
                    return Err(Error::NeedsPass("a value is not UTF-8".into()));
                }
                take(self.offset + at as u64, &cell)?;
            }
            at += line.len();
        }
        // The lines that were read along with these may close a field that these lie in.
        while self.has_quotes()
            && let Some(length) = self
                .bytes
                .get(at..)
                .and_then(|rest| line_length(rest, self.reaches_end()))
                .filter(|&length| length > 0)
        {
            let line = &self.bytes[at..at + length];
            if line.contains(&b'"') {
                self.cut(line, at, &mut record)?;
            }
            at += length;
        }
        Ok(())
    }

    fn reaches_end(&self) -> bool {
        self.offset + self.bytes.len() as u64 == self.file.len
    }

    /// The line that begins `at` an index of the bytes, with its end.
    fn line(&mut self, at: usize) -> Result<Bytes> {
        loop {
            let rest = self.bytes.slice(at.min(self.bytes.len())..);
            if let Some(length) = line_length(&rest, self.reaches_end()) {
                return Ok(rest.slice(..length));
            }
            if rest.len() > MAX_ROW_BYTES {
                return Err(Error::NeedsPass("a row is longer than the limit".into()));
            }
            // The line at least doubles, so that a long one takes few reads.
            let from = self.offset + self.bytes.len() as u64;
            let more = self
                .handle
                .slice(from..self.file.pages(&(from..from + 1 + rest.len() as u64)).end)?;
            self.bytes = [&self.bytes[..], &more].concat().into();
        }
    }

    /// Cuts one `line` as if the file ended with it.
    fn cut(&self, line: &[u8], at: usize, record: &mut Record) -> Result<Verdict> {
        match self.cutter.cut(line, true, record) {
            Ok(verdict) if !(self.has_quotes() && record.has_stray_quote(line)) => Ok(verdict),
            _ => Err(self.quoted_line_end(at)),
        }
    }

    /// A row that begins like a total is data if another follows it. The last takes a pass to judge.
    fn precedes_row(&mut self, next: usize) -> Result<bool> {
        let line = self.line(next)?;
        match self.cutter.cut(&line, true, &mut Record::default()) {
            Ok(Verdict::Row(_) | Verdict::MayBeTotal) => Ok(true),
            _ => Err(Error::NeedsPass("the last row may be one of totals".into())),
        }
    }

    fn has_quotes(&self) -> bool {
        self.cutter.table().is_some_and(|table| table.dialect.quotes)
    }

    /// Whether the `tail` of a line leaves a field open: its last run of an odd number of quotes
    /// stands before something other than a separator.
    fn opens_quote(&self, tail: &[u8]) -> bool {
        let Some(table) = self.cutter.table().filter(|_| self.has_quotes()) else { return false };
        let mut runs = tail.chunk_by(|a, b| (*a == b'"') == (*b == b'"')).peekable();
        // The tail may begin within a run of quotes, whose length is then unknown.
        let (_, mut is_open) = (runs.next_if(|run| run[0] == b'"'), false);
        while let Some(run) = runs.next() {
            if run[0] == b'"'
                && run.len() % 2 == 1
                && let Some(after) = runs.peek()
            {
                is_open = match (table.dialect.separator, after.trim_ascii_start()) {
                    (Separator::Byte(separator), [next, ..]) => {
                        ![*next, after[0]].contains(&separator)
                    }
                    (_, rest) => !rest.is_empty() && rest.len() == after.len(),
                };
            }
        }
        is_open && matches!(tail, [.., b'\n' | b'\r'])
    }

    fn quoted_line_end(&self, at: usize) -> Error {
        Error::NeedsPass(format!(
            "a quote near byte {} may enclose line ends, which a sample cannot tell from the ends \
             of rows; --no-quotes says that quotes are ordinary characters",
            self.offset + at as u64
        ))
    }
}
