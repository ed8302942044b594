//! Reading an object from end to end.

use super::queue::Queue;
use super::ranged::{Pending, Ranged, SharedRead};
use crate::{Error, Result};
use bytes::{Buf, Bytes};
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

/// An object as a [`Read`], with read-ahead.
pub(crate) struct Download {
    object: Arc<dyn Ranged>,
    queue: Queue,
    /// What has arrived and is unread, and the position after it.
    part: Bytes,
    end: u64,
}

impl Download {
    pub(crate) fn new(object: Arc<dyn Ranged>, read_ahead: u64) -> Self {
        let queue = Queue::open_ended(0..object.len(), read_ahead);
        Self { object, queue, part: Bytes::new(), end: 0 }
    }

    fn next_part(&mut self) -> Result<Bytes> {
        self.queue.advance(self.end, |part| self.object.start(part));
        match self.queue.part_at(self.end)? {
            Some((_, part)) => Ok(part),
            None => self.object.read(self.end..self.queue.end_of_part(self.end), Bytes::new()),
        }
    }
}

impl Read for Download {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.part.is_empty() && self.end < self.object.len() {
            self.part = self.next_part().map_err(Error::into_io)?;
            self.end += self.part.len() as u64;
        }
        let count = out.len().min(self.part.len());
        self.part.copy_to_slice(&mut out[..count]);
        Ok(count)
    }
}

/// A small object that is fetched in one request, whichever parts of it are read.
pub(crate) struct Preloaded {
    object: Arc<dyn Ranged>,
    whole: SharedRead,
}

impl Preloaded {
    pub(crate) fn start(object: Arc<dyn Ranged>) -> Self {
        Self { whole: SharedRead::new(object.start(0..object.len())), object }
    }
}

impl Ranged for Preloaded {
    fn len(&self) -> u64 {
        self.object.len()
    }

    fn read(&self, range: Range<u64>, spare: Bytes) -> Result<Bytes> {
        match self.whole.wait()? {
            Some(whole) => Ok(whole.slice(range.start as usize..range.end as usize)),
            None => self.object.read(range, spare),
        }
    }

    fn start(&self, _: Range<u64>) -> Option<Pending> {
        None
    }
}
