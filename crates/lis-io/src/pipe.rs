//! Pipes whose reads a [`Cancel`] flag can end.

use crate::Cancel;
use std::io::{self, Read};

/// Standard input or a named pipe.
pub(crate) struct Pipe<R> {
    pub(crate) reader: R,
    pub(crate) cancel: Cancel,
}

#[cfg(unix)]
impl<R: Read + std::os::fd::AsFd> Read for Pipe<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let pause = Timespec::try_from(crate::cancel::CHECK_EVERY).map_err(io::Error::other)?;
        // Any failure to poll is left for the read to report.
        while matches!(
            poll(&mut [PollFd::new(&self.reader, PollFlags::IN)], Some(&pause)),
            Ok(0) | Err(rustix::io::Errno::INTR)
        ) {
            self.cancel.check().map_err(crate::Error::into_io)?;
        }
        self.reader.read(buffer)
    }
}

#[cfg(not(unix))]
impl<R: Read> Read for Pipe<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.cancel.check().map_err(crate::Error::into_io)?;
        self.reader.read(buffer)
    }
}
