//! Reading parts of a file, cold or cached, and counting the pages touched.

use crate::origin::Origin;
use crate::{Error, Result};
use bytes::Bytes;
use ptree::PAGE_BYTES;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

/// The most that one system call reads beyond what was asked for.
const LONGEST_READ: u64 = 1 << 20;

/// How a file is about to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    /// Straight through, with the kernel reading ahead.
    Sequential,
    /// Here and there, with read-ahead off, so that only the pages touched leave the disk.
    Scattered,
}

/// A regular file of a known length. It holds no handle, so an input may have any number of them.
pub(crate) struct DiskFile {
    pub(crate) origin: Origin,
    pub(crate) len: u64,
}

impl DiskFile {
    pub(crate) fn new(origin: Origin) -> Result<Arc<Self>> {
        let len = origin.open_file()?.metadata()?.len();
        Ok(Arc::new(Self { origin, len }))
    }

    pub(crate) fn open(self: &Arc<Self>, access: Access) -> Result<Handle> {
        let file = self.origin.open_file()?;
        if file.metadata()?.len() < self.len {
            return Err(shrank().into());
        }
        if access == Access::Scattered {
            stop_read_ahead(&file);
        }
        let (runs, buffer) = Default::default();
        Ok(Handle { disk: self.clone(), file, runs, buffer, buffer_start: 0, position: 0 })
    }

    /// The whole pages around `bytes`, up to the end of the file.
    pub(crate) fn pages(&self, bytes: &Range<u64>) -> Range<u64> {
        let end = bytes.end.min(self.len).next_multiple_of(PAGE_BYTES).min(self.len);
        bytes.start / PAGE_BYTES * PAGE_BYTES..end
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
}

/// An open [`DiskFile`]. As a [`Read`], it goes on from where [`seek`](Self::seek) put it.
pub(crate) struct Handle {
    disk: Arc<DiskFile>,
    file: File,
    runs: Vec<Range<u64>>,
    buffer: Bytes,
    buffer_start: u64,
    position: u64,
}

impl Handle {
    /// Tells the kernel to start fetching `bytes`, so that many reads are in flight at once.
    pub(crate) fn announce(&self, bytes: &Range<u64>) {
        self.disk.touch(bytes);
        fetch_ahead(&self.file, bytes);
    }

    /// Serves the reads within each of the sorted `runs` from as few system calls as it can.
    pub(crate) fn expecting(self, runs: Vec<Range<u64>>) -> Self {
        Self { runs, ..self }
    }

    pub(crate) fn seek(&mut self, position: u64) {
        self.position = position;
    }

    /// The bytes in `range`, all of which must lie in the file.
    pub(crate) fn slice(&mut self, range: Range<u64>) -> Result<Bytes> {
        if range.start > range.end || range.end > self.disk.len {
            return Err(Error::Malformed("the file is cut off: it refers past its end".into()));
        }
        Ok(self.buffered(range)?)
    }

    fn buffered(&mut self, range: Range<u64>) -> io::Result<Bytes> {
        if range.start < self.buffer_start
            || range.end > self.buffer_start + self.buffer.len() as u64
        {
            let run = self.runs.get(self.runs.partition_point(|run| run.end <= range.start));
            let wanted = run.filter(|run| run.start <= range.start).map_or(0, |run| run.end);
            let end = range.end.max(wanted.min(range.start + LONGEST_READ));
            self.load(range.start..self.disk.pages(&(range.start..end)).end)?;
        }
        let offset = |position| (position - self.buffer_start) as usize;
        Ok(self.buffer.slice(offset(range.start)..offset(range.end)))
    }

    fn load(&mut self, range: Range<u64>) -> io::Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer).try_into_mut().unwrap_or_default();
        buffer.resize((range.end - range.start) as usize, 0);
        read_at(&self.file, &mut buffer, range.start).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => shrank(),
            _ => error,
        })?;
        self.disk.touch(&range);
        (self.buffer, self.buffer_start) = (buffer.freeze(), range.start);
        Ok(())
    }
}

impl Read for Handle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let start = self.position.min(self.disk.len);
        let bytes = self.buffered(start..self.disk.len.min(start + out.len() as u64))?;
        out[..bytes.len()].copy_from_slice(&bytes);
        self.position += bytes.len() as u64;
        Ok(bytes.len())
    }
}

fn shrank() -> io::Error {
    io::Error::other("the file shrank while it was being read")
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], position: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, buffer, position)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, buffer: &mut [u8], position: u64) -> io::Result<()> {
    io::Seek::seek(&mut file, io::SeekFrom::Start(position))?;
    file.read_exact(buffer)
}

/// Advice only changes the speed, so a file system that refuses it is no error.
#[cfg(target_os = "linux")]
pub(crate) fn stop_read_ahead(file: &File) {
    let _ = rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::Random);
}

#[cfg(target_os = "linux")]
fn fetch_ahead(file: &File, bytes: &Range<u64>) {
    // One call fetches no more than the device's read-ahead window, which is 128 KiB by default.
    const STEP: u64 = 128 << 10;
    for start in bytes.clone().step_by(STEP as usize) {
        let len = std::num::NonZero::new(STEP.min(bytes.end - start));
        let _ = rustix::fs::fadvise(file, start, len, rustix::fs::Advice::WillNeed);
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn stop_read_ahead(_: &File) {}

#[cfg(not(target_os = "linux"))]
fn fetch_ahead(_: &File, _: &Range<u64>) {}
