//! Where bytes come from, and the count of those read.

use crate::{Error, Result};
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

/// A live count of the bytes taken from an input's files. Clones share the count.
#[derive(Clone, Debug, Default)]
pub struct Meter(Arc<AtomicU64>);

impl Meter {
    /// The bytes read so far, as stored: before any decompression.
    pub fn bytes(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn add(&self, bytes: u64) {
        self.0.fetch_add(bytes, Ordering::Relaxed);
    }
}

type Reader = Box<dyn Read + Send>;

/// One file or pipe of an input. A file is open only while it is being read.
#[derive(Clone)]
pub(crate) struct Origin {
    /// `None` for standard input.
    path: Option<PathBuf>,
    /// `None` for a regular file. A pipe's reader is taken by the first `open`.
    pipe: Option<Arc<Mutex<Option<Reader>>>>,
    meter: Meter,
}

impl Origin {
    pub(crate) fn file(path: impl Into<PathBuf>, meter: Meter) -> Self {
        Self { path: Some(path.into()), pipe: None, meter }
    }

    /// Bytes that can be read once only.
    pub(crate) fn pipe(
        path: Option<PathBuf>,
        reader: impl Read + Send + 'static,
        meter: Meter,
    ) -> Self {
        Self { path, pipe: Some(Arc::new(Mutex::new(Some(Box::new(reader))))), meter }
    }

    /// The file's name, if it has one. Even a pipe may.
    pub(crate) fn path(&self) -> Option<&std::path::Path> {
        self.path.as_deref()
    }

    /// Whether this can be opened only once.
    pub(crate) fn is_pipe(&self) -> bool {
        self.pipe.is_some()
    }

    /// An unbuffered reader from the first byte, which adds what it reads to the meter.
    pub(crate) fn open(&self) -> Result<Reader> {
        Ok(Box::new(Metered { reader: self.unmetered()?, meter: self.meter.clone() }))
    }

    /// Up to `count` bytes from the start, which a later `open` yields again.
    pub(crate) fn peek(&self, count: u64) -> Result<Vec<u8>> {
        let mut reader = self.unmetered()?;
        let mut start = Vec::new();
        reader.by_ref().take(count).read_to_end(&mut start).map_err(|e| self.blame(e))?;
        if let Some(Ok(mut slot)) = self.pipe.as_ref().map(|pipe| pipe.lock()) {
            *slot = Some(Box::new(Cursor::new(start.clone()).chain(reader)));
        }
        Ok(start)
    }

    /// The error, with this file's name in front.
    pub(crate) fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().in_file(self)
    }

    fn unmetered(&self) -> Result<Reader> {
        match (&self.pipe, &self.path) {
            (None, Some(path)) => Ok(Box::new(File::open(path).map_err(|e| self.blame(e))?)),
            (pipe, _) => pipe.as_ref().and_then(|pipe| pipe.lock().ok()?.take()).ok_or_else(|| {
                self.blame(Error::Unsupported("a pipe can be read only once".into()))
            }),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => path.display().fmt(f),
            None => f.write_str("standard input"),
        }
    }
}

struct Metered {
    reader: Reader,
    meter: Meter,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.meter.add(count as u64);
        Ok(count)
    }
}
