//! The part of a file that is in memory.

use super::MAX_ROW_BYTES;
use super::decode::Bytes;
use super::split::line_length;
use crate::{Error, Result};
use std::io::Read;

/// Small enough to stay in the cache between the read and the parse.
const READ_BYTES: usize = 128 << 10;

/// Bytes that have been read but not yet consumed.
pub(super) struct Window {
    text: Bytes,
    buffer: Vec<u8>,
    start: usize,
    at_end: bool,
    line: u64,
}

impl Window {
    pub(super) fn new(text: Bytes) -> Self {
        Self { text, buffer: Vec::new(), start: 0, at_end: false, line: 1 }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Whether the file ends where the window does.
    pub(super) fn at_end(&self) -> bool {
        self.at_end
    }

    /// Whether the window may grow no further.
    pub(super) fn is_full(&self) -> bool {
        self.bytes().len() > MAX_ROW_BYTES
    }

    /// The line that the window starts in.
    pub(super) fn line(&self) -> u64 {
        self.line
    }

    /// Drops `length` bytes that hold `lines` line ends.
    #[inline]
    pub(super) fn consume(&mut self, length: usize, lines: u64) {
        self.start += length;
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
        self.buffer.drain(..std::mem::take(&mut self.start));
        let wanted = self.buffer.len().max(READ_BYTES).min(MAX_ROW_BYTES + 2 - self.buffer.len());
        self.buffer.reserve(wanted);
        self.at_end = (&mut self.text).take(wanted as u64).read_to_end(&mut self.buffer)? < wanted;
        Ok(())
    }

    /// Passes over `count` lines, or as many as there are.
    pub(super) fn skip_lines(&mut self, mut count: u64) -> Result<()> {
        while count > 0 && !(self.at_end && self.bytes().is_empty()) {
            match line_length(self.bytes(), self.at_end) {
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
