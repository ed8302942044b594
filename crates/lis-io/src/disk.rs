//! Reading parts of a file or an object, and counting the pages touched.

pub(crate) use crate::storage::Access;

use crate::origin::Origin;
use crate::storage::{Queue, Ranged};
use crate::{Error, Result};
use bytes::{Bytes, BytesMut};
use ptree::PAGE_BYTES;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

/// The most that one system call reads beyond what was asked for.
const LONGEST_READ: u64 = 1 << 20;

/// A regular file or an object, of a known length. It holds no handle, so an input may have any
/// number of them.
pub(crate) struct DiskFile {
    pub(crate) origin: Origin,
    pub(crate) len: u64,
}

impl DiskFile {
    pub(crate) fn new(origin: Origin) -> Result<Arc<Self>> {
        let len = origin.ranged(Access::Sequential)?.len();
        Ok(Arc::new(Self { origin, len }))
    }

    /// For reads that are not known beforehand. On an object, each scattered read away from its two
    /// ends is a request, and sequential ones are read ahead up to the end of the object.
    pub(crate) fn open(self: &Arc<Self>, access: Access) -> Result<Handle> {
        let file = Some(self.ranged(access)?);
        let (runs, queue, buffer) = Default::default();
        let disk = self.clone();
        Ok(Handle { disk, access, file, runs, queue, buffer, buffer_start: 0, position: 0 })
    }

    /// Starts reading `extents` and returns at once, so that many reads of many files are in flight
    /// together. Neighbours are merged. What exceeds the read-ahead is started as the handle moves
    /// forwards. The handle keeps no file open until it is first read.
    pub(crate) fn announce(self: &Arc<Self>, extents: Vec<Range<u64>>) -> Result<Handle> {
        let runs = self.runs(extents);
        let queue = Some(Queue::new(runs.clone(), self.origin.read_ahead()));
        let mut handle = Handle { runs, queue, ..self.open(Access::Scattered)? };
        handle.advance(0)?;
        Ok(Handle { file: None, ..handle })
    }

    /// The whole pages around `bytes`, up to the end of the file.
    pub(crate) fn pages(&self, bytes: &Range<u64>) -> Range<u64> {
        let end = bytes.end.min(self.len).next_multiple_of(PAGE_BYTES).min(self.len);
        (bytes.start / PAGE_BYTES * PAGE_BYTES).min(end)..end
    }

    /// The pages that hold `extents`, sorted, with neighbours merged.
    pub(crate) fn runs(&self, mut extents: Vec<Range<u64>>) -> Vec<Range<u64>> {
        extents.sort_unstable_by_key(|extent| extent.start);
        let mut runs: Vec<Range<u64>> = Vec::new();
        for pages in extents.iter().map(|extent| self.pages(extent)) {
            match runs.last_mut() {
                Some(last) if pages.start <= last.end => last.end = last.end.max(pages.end),
                _ => runs.push(pages),
            }
        }
        runs
    }

    /// The size of the whole pages around `bytes`.
    pub(crate) fn cost(&self, bytes: &Range<u64>) -> u64 {
        let pages = self.pages(bytes);
        pages.end - pages.start
    }

    fn touch(&self, bytes: &Range<u64>) {
        self.origin.touch(self.pages(bytes));
    }

    fn ranged(&self, access: Access) -> Result<Arc<dyn Ranged>> {
        let file = self.origin.ranged(access)?;
        if file.len() < self.len { Err(crate::error::shrank().into()) } else { Ok(file) }
    }
}

/// An open [`DiskFile`]. As a [`Read`], it goes on from where [`seek`](Self::seek) put it.
pub(crate) struct Handle {
    disk: Arc<DiskFile>,
    access: Access,
    file: Option<Arc<dyn Ranged>>,
    /// The reads that were announced, and those of them that are in flight.
    runs: Vec<Range<u64>>,
    queue: Option<Queue>,
    buffer: Bytes,
    buffer_start: u64,
    position: u64,
}

impl Handle {
    /// The announced bytes that are in flight or have arrived.
    pub(crate) fn bytes_ahead(&self) -> u64 {
        self.queue.as_ref().map_or(0, Queue::started_bytes)
    }

    pub(crate) fn seek(&mut self, position: u64) {
        self.position = position;
    }

    /// The bytes in `range`, all of which must lie in the file.
    pub(crate) fn slice(&mut self, range: Range<u64>) -> Result<Bytes> {
        if range.start > range.end || range.end > self.disk.len {
            return Err(Error::Malformed("the file is cut off: it refers past its end".into()));
        }
        let (first, len) = (self.prefix(range.clone())?, (range.end - range.start) as usize);
        if first.len() == len {
            return Ok(first);
        }
        let mut joined = BytesMut::with_capacity(len);
        joined.extend_from_slice(&first);
        while joined.len() < len {
            let next = self.prefix(range.start + joined.len() as u64..range.end)?;
            joined.extend_from_slice(&next);
        }
        Ok(joined.freeze())
    }

    /// The first bytes of `range`: at least one, and all of them unless it spans several reads.
    fn prefix(&mut self, range: Range<u64>) -> Result<Bytes> {
        if range.is_empty() {
            return Ok(Bytes::new());
        }
        let buffered = self.buffer_start..self.buffer_start + self.buffer.len() as u64;
        // The kernel has the last bytes at hand, and to read them again is quicker than to join.
        let will_do = range.end <= buffered.end || self.disk.origin.is_remote();
        if !(buffered.contains(&range.start) && will_do) {
            self.load(&range)?;
        }
        let offset = |position| self.buffer.len().min((position - self.buffer_start) as usize);
        Ok(self.buffer.slice(offset(range.start)..offset(range.end)))
    }

    /// Fills the buffer with bytes that include the first of `range`.
    fn load(&mut self, range: &Range<u64>) -> Result<()> {
        let origin = &self.disk.origin;
        origin.cancel().check()?;
        if self.access == Access::Sequential && origin.is_remote() && self.queue.is_none() {
            self.queue = Some(Queue::open_ended(range.start..self.disk.len, origin.read_ahead()));
        }
        let file = self.advance(range.start)?;
        let arrived = self.queue.as_ref().map_or(Ok(None), |queue| queue.part_at(range.start))?;
        (self.buffer_start, self.buffer) = match arrived {
            Some(part) => part,
            None => {
                let run = self.runs.get(self.runs.partition_point(|run| run.end <= range.start));
                let wanted = run.filter(|run| run.start <= range.start).map_or(0, |run| run.end);
                let end = range.end.max(wanted.min(range.start + LONGEST_READ));
                let read = range.start..self.disk.pages(&(range.start..end)).end;
                self.disk.touch(&read);
                (range.start, file.read(read, std::mem::take(&mut self.buffer))?)
            }
        };
        Ok(())
    }

    /// Opens the file if need be, and starts the announced reads that are due at `position`.
    fn advance(&mut self, position: u64) -> Result<Arc<dyn Ranged>> {
        let file = match &self.file {
            Some(file) => file,
            None => self.file.insert(self.disk.ranged(self.access)?),
        };
        if let Some(queue) = &mut self.queue {
            queue.advance(position, |part| {
                self.disk.touch(&part);
                file.start(part)
            });
        }
        Ok(file.clone())
    }
}

impl Read for Handle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let start = self.position.min(self.disk.len);
        let bytes = self.prefix(start..self.disk.len.min(start + out.len() as u64));
        let bytes = bytes.map_err(Error::into_io)?;
        out[..bytes.len()].copy_from_slice(&bytes);
        self.position += bytes.len() as u64;
        Ok(bytes.len())
    }
}
