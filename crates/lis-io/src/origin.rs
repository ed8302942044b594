//! Where bytes come from: a file or a pipe.

use crate::meter::Touched;
use crate::{Error, Meter, Result};
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use tempfile::{NamedTempFile, TempPath};

type Reader = Box<dyn Read + Send>;

/// One file or pipe of an input. A file is open only while it is being read.
#[derive(Clone)]
pub(crate) struct Origin {
    /// `None` for standard input.
    path: Option<PathBuf>,
    /// `None` for a regular file. A pipe's reader is taken by the first `open`.
    pipe: Option<Arc<Mutex<Option<Reader>>>>,
    /// The temporary copy of a pipe, which is read in place of `path`.
    copy: Option<Arc<TempPath>>,
    meter: Meter,
    touched: Touched,
}

impl Origin {
    pub(crate) fn file(path: impl Into<PathBuf>, meter: Meter) -> Self {
        Self { path: Some(path.into()), pipe: None, copy: None, meter, touched: Touched::default() }
    }

    /// Bytes that can be read once only.
    pub(crate) fn pipe(
        path: Option<PathBuf>,
        reader: impl Read + Send + 'static,
        meter: Meter,
    ) -> Self {
        let reader: Reader = Box::new(reader);
        let pipe = Some(Arc::new(Mutex::new(Some(reader))));
        Self { path, pipe, copy: None, meter, touched: Touched::default() }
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
        let mut reader = if self.is_pipe() {
            self.unmetered()?
        } else {
            Box::new(self.open_file().inspect(crate::disk::stop_read_ahead)?)
        };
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

    /// Adds to the meter those of the file's `bytes` that it has not seen.
    pub(crate) fn touch(&self, bytes: Range<u64>) {
        self.meter.add(self.touched.insert(bytes));
    }

    /// The same bytes in a regular file: a pipe is copied to a temporary one.
    pub(crate) fn spooled(&self) -> Result<Self> {
        if !self.is_pipe() {
            return Ok(self.clone());
        }
        let mut copy = NamedTempFile::new()?;
        io::copy(&mut self.open()?, &mut copy)?;
        let copy = Some(Arc::new(copy.into_temp_path()));
        Ok(Self { pipe: None, copy, meter: Meter::default(), ..self.clone() })
    }

    /// Opens what is not a pipe.
    pub(crate) fn open_file(&self) -> Result<File> {
        let path = self.copy.as_deref().map(|copy| &**copy).or(self.path());
        File::open(path.expect("only a pipe has no path")).map_err(|error| self.blame(error))
    }

    fn unmetered(&self) -> Result<Reader> {
        let Some(pipe) = &self.pipe else { return Ok(Box::new(self.open_file()?)) };
        let reader = pipe.lock().ok().and_then(|mut reader| reader.take());
        reader.ok_or_else(|| self.blame(Error::Unsupported("a pipe can be read only once".into())))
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
