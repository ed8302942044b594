//! The part of a file that is in memory.

use super::decode::Bytes;
use super::limits::MAX_ROW_BYTES;
use super::record::line_length;
use crate::{Error, Result};
use std::io;

/// Room before the bytes that are read ahead, for the unfinished row that precedes them.
const HEADROOM: usize = 64 << 10;

/// Bytes that have been read but not yet consumed.
pub(super) struct Window {
    text: Text,
    current: Buffer,
    /// What follows `current`, if it was read ahead.
    next: Buffer,
    /// The least that is read at a time.
    read_bytes: usize,
    offset: u64,
    line: u64,
}

/// `bytes[start..end]` are in use.
#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    start: usize,
    end: usize,
}

impl Buffer {
    #[inline]
    fn used(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    /// The `count` bytes after those in use.
    fn room(&mut self, count: usize) -> &mut [u8] {
        if self.bytes.len() < self.end + count {
            self.bytes.resize(self.end + count, 0);
        }
        &mut self.bytes[self.end..][..count]
    }
}

struct Text {
    reader: Bytes,
    has_ended: bool,
    /// It is kept until the bytes before it are used up, so that the first fault in the file is the
    /// one reported, however far ahead the reading was.
    failure: Option<io::Error>,
}

impl Text {
    /// Adds `count` bytes to `buffer`, or as many as there are.
    fn read(&mut self, buffer: &mut Buffer, count: usize) {
        let (room, mut filled) = (buffer.room(count), 0);
        while filled < count && !self.has_ended && self.failure.is_none() {
            match self.reader.read(&mut room[filled..]) {
                Ok(more) => (filled, self.has_ended) = (filled + more, more == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(error),
            }
        }
        buffer.end += filled;
    }
}

impl Window {
    /// `offset` is where `reader` starts in its file.
    pub(super) fn new(reader: Bytes, offset: u64, read_bytes: usize) -> Self {
        let (text, (current, next)) =
            (Text { reader, has_ended: false, failure: None }, Default::default());
        Self { text, current, next, read_bytes, offset, line: 1 }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        self.current.used()
    }

    /// Whether the file ends where the window does.
    #[inline]
    pub(super) fn at_end(&self) -> bool {
        self.text.has_ended && self.next.start == self.next.end
    }

    /// Whether the window may grow no further.
    pub(super) fn is_full(&self) -> bool {
        self.bytes().len() > MAX_ROW_BYTES
    }

    /// Where the window starts in the text.
    #[inline]
    pub(super) fn offset(&self) -> u64 {
        self.offset
    }

    /// The line that the window starts in.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// Drops `length` bytes that hold `lines` line ends.
    #[inline]
    pub(super) fn consume(&mut self, length: usize, lines: u64) {
        self.current.start += length;
        self.offset += length as u64;
        self.line += lines;
    }

    /// Reads on. The window at least doubles, so that a long row is not scanned over and over.
    pub(super) fn grow(&mut self) -> Result<()> {
        if self.is_full() {
            return Err(Error::Malformed(format!(
                "line {}: the row is longer than the limit of {} MiB, or a quote is never closed",
                self.line,
                MAX_ROW_BYTES >> 20
            )));
        }
        let (current, next) = (&mut self.current, &mut self.next);
        let (kept, ahead) = (current.used().len(), next.used().len());
        if ahead > 0 && kept <= HEADROOM.min(next.start) {
            next.start -= kept;
            next.bytes[next.start..][..kept].copy_from_slice(current.used());
            current.start = current.end;
            std::mem::swap(current, next);
            return Ok(());
        }
        current.bytes.copy_within(current.start..current.end, 0);
        (current.start, current.end) = (0, kept);
        let wanted = kept.max(self.read_bytes).min(MAX_ROW_BYTES + 2 - kept);
        if ahead > 0 {
            let count = wanted.min(ahead);
            current.room(count).copy_from_slice(&next.used()[..count]);
            (current.end, next.start) = (kept + count, next.start + count);
            return Ok(());
        }
        self.text.read(current, wanted);
        match self.text.failure.take_if(|_| current.end == kept) {
            Some(error) => Err(error.into()),
            None => Ok(()),
        }
    }

    /// Runs `work` on the window while another thread of the pool reads the next `count` bytes.
    pub(super) fn read_ahead_during<T: Send>(
        &mut self,
        count: usize,
        work: impl FnOnce(&[u8]) -> T + Send,
    ) -> T {
        let (text, next, bytes) = (&mut self.text, &mut self.next, self.current.used());
        let read = || {
            if next.start == next.end && !text.has_ended {
                (next.start, next.end) = (HEADROOM, HEADROOM);
                text.read(next, count);
            }
        };
        rayon::join(read, || work(bytes)).1
    }

    /// Passes over `count` lines, or as many as there are.
    pub(super) fn skip_lines(&mut self, mut count: u64) -> Result<()> {
        while count > 0 && !(self.at_end() && self.bytes().is_empty()) {
            match line_length(self.bytes(), self.at_end()) {
                Some(length) => {
                    self.consume(length, 1);
                    count -= 1;
                }
                None => self.grow()?,
            }
        }
        Ok(())
    }
}
