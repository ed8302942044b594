//! LZ4 frames one after another.
//!
//! The library's decoder stops after one frame, and takes a frame that is cut off between two
//! blocks for a whole one.

use lz4_flex::frame::FrameDecoder;
use std::io::{self, BufRead, ErrorKind, Read};

/// The first byte of a legacy frame, which has no end mark.
const LEGACY: u8 = 0x02;

/// Holds the decoder of the current frame, or `None` after the last.
pub(super) struct Frames<R: BufRead>(Option<FrameDecoder<Frame<R>>>);

impl<R: BufRead> Frames<R> {
    pub(super) fn new(mut stored: R) -> io::Result<Self> {
        let first = stored.fill_buf()?.first().copied();
        let frame = first.map(|first| Frame { stored, has_end_mark: first != LEGACY });
        Ok(Self(frame.map(FrameDecoder::new)))
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.0 {
            let count = decoder.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            if let Some(decoder) = self.0.take() {
                *self = Self::new(decoder.into_inner().stored)?;
            }
        }
        Ok(0)
    }
}

/// The stored bytes of a frame, which must not run out before its end mark.
struct Frame<R> {
    stored: R,
    has_end_mark: bool,
}

impl<R: Read> Read for Frame<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.stored.read(buffer)? {
            0 if self.has_end_mark && !buffer.is_empty() => {
                Err(io::Error::new(ErrorKind::InvalidData, "a frame has no end"))
            }
            count => Ok(count),
        }
    }
}
