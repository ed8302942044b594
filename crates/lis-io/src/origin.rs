//! Where bytes come from: a file, a pipe or an object in a store.

use crate::meter::Touched;
use crate::partition::PartitionValue;
use crate::storage::{Access, Download, LocalFile, Preloaded, READ_AHEAD, Ranged};
use crate::{Cancel, Error, Meter, Result};
use bytes::Bytes;
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use tempfile::{NamedTempFile, TempPath};

type Reader = Box<dyn Read + Send>;

/// However little memory is allowed, requests are not made smaller than an eighth of this.
const LEAST_READ_AHEAD: u64 = 1 << 20;

/// Read-ahead gets an eighth of the memory: a sample holds two waves of it, and a pass one at each end.
pub(crate) fn read_ahead_within(max_memory: Option<u64>) -> u64 {
    max_memory.map_or(READ_AHEAD, |memory| memory / 8).clamp(LEAST_READ_AHEAD, READ_AHEAD)
}

/// One file, pipe or object of an input. A file is open only while it is being read.
#[derive(Clone)]
pub(crate) struct Origin {
    /// `None` for standard input. For an object, its URL without credentials or query.
    path: Option<PathBuf>,
    place: Place,
    partition_values: Arc<[PartitionValue]>,
    meter: Meter,
    touched: Touched,
    cancel: Cancel,
    read_ahead: u64,
}

#[derive(Clone)]
enum Place {
    File(PathBuf),
    /// The reader is taken by the first `open`.
    Pipe(Arc<Mutex<Option<Reader>>>),
    /// The temporary copy of a pipe.
    Copy(Arc<TempPath>),
    Object(Arc<dyn Ranged>),
}

impl Origin {
    fn new(path: Option<PathBuf>, place: Place, meter: Meter) -> Self {
        let (partition_values, touched, cancel) = Default::default();
        Self { path, place, partition_values, meter, touched, cancel, read_ahead: READ_AHEAD }
    }

    pub(crate) fn file(path: impl Into<PathBuf>, meter: Meter) -> Self {
        let path = path.into();
        Self::new(Some(path.clone()), Place::File(path), meter)
    }

    /// Bytes that can be read once only.
    pub(crate) fn pipe(
        path: Option<PathBuf>,
        reader: impl Read + Send + 'static,
        meter: Meter,
    ) -> Self {
        Self::new(path, Place::Pipe(Arc::new(Mutex::new(Some(Box::new(reader))))), meter)
    }

    /// An object whose reads are requests. `url` is safe to print. The object adds what it fetches to
    /// the meter, and to `touched`.
    #[cfg(feature = "remote")]
    pub(crate) fn object(
        url: String,
        object: Arc<dyn Ranged>,
        meter: Meter,
        touched: Touched,
    ) -> Self {
        Self { touched, ..Self::new(Some(url.into()), Place::Object(object), meter) }
    }

    /// Takes on the caller's flag and limit on memory.
    pub(crate) fn limited_by(self, cancel: &Cancel, max_memory: Option<u64>) -> Self {
        let read_ahead = read_ahead_within(max_memory);
        Self { cancel: cancel.clone(), read_ahead, ..self }
    }

    pub(crate) fn partitioned(self, values: Vec<PartitionValue>) -> Self {
        Self { partition_values: values.into(), ..self }
    }

    /// The file's name, if it has one. Even a pipe may. An object's is its URL without credentials
    /// or query, so that the last component and the extension are the object's. Never open it.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The `key=value` folders between the named input and this file, outermost first.
    pub(crate) fn partition_values(&self) -> &[PartitionValue] {
        &self.partition_values
    }

    /// Whether this can be opened only once.
    pub(crate) fn is_pipe(&self) -> bool {
        matches!(self.place, Place::Pipe(_))
    }

    /// Whether each read costs a request.
    pub(crate) fn is_remote(&self) -> bool {
        matches!(self.place, Place::Object(_))
    }

    /// The length in bytes, unless this is a pipe or has vanished.
    pub(crate) fn size(&self) -> Option<u64> {
        match &self.place {
            Place::File(path) => path.metadata().ok().map(|metadata| metadata.len()),
            Place::Copy(path) => path.metadata().ok().map(|metadata| metadata.len()),
            Place::Object(object) => Some(object.len()),
            Place::Pipe(_) => None,
        }
    }

    pub(crate) fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// The most bytes that one reader may have in flight.
    pub(crate) fn read_ahead(&self) -> u64 {
        self.read_ahead
    }

    /// A reader from the first byte, which adds what it reads to the meter. It is unbuffered, except
    /// that an object is read ahead.
    pub(crate) fn open(&self) -> Result<Reader> {
        let reader = match &self.place {
            Place::File(path) => Box::new(File::open(path).map_err(|e| self.blame(e))?),
            Place::Copy(path) => Box::new(File::open(&**path).map_err(|e| self.blame(e))?),
            Place::Pipe(pipe) => self.take(pipe)?,
            Place::Object(object) => Box::new(Download::new(object.clone(), self.read_ahead)),
        };
        let meter = if self.is_remote() { Meter::default() } else { self.meter.clone() };
        Ok(Box::new(Metered { reader, meter, cancel: self.cancel.clone() }))
    }

    /// Up to `count` bytes from the start, which a later `open` yields again.
    pub(crate) fn peek(&self, count: u64) -> Result<Vec<u8>> {
        let Place::Pipe(pipe) = &self.place else {
            let file = self.ranged(Access::Scattered)?;
            let start = file.read(0..count.min(file.len()), Bytes::new());
            return Ok(start.map_err(|error| self.blame(error))?.into());
        };
        let (mut reader, mut start) = (self.take(pipe)?, Vec::new());
        reader.by_ref().take(count).read_to_end(&mut start).map_err(|e| self.blame(e))?;
        if let Ok(mut slot) = pipe.lock() {
            *slot = Some(Box::new(Cursor::new(start.clone()).chain(reader)));
        }
        Ok(start)
    }

    /// Opens what is not a pipe, for reads that the caller adds to the meter.
    pub(crate) fn ranged(&self, access: Access) -> Result<Arc<dyn Ranged>> {
        self.cancel.check()?;
        let path: &Path = match &self.place {
            Place::File(path) => path,
            Place::Copy(path) => path,
            Place::Object(object) => return Ok(object.clone()),
            Place::Pipe(_) => return Err(self.read_only_once()),
        };
        Ok(Arc::new(LocalFile::open(path, access).map_err(|error| self.blame(error))?))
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
        let place = Place::Copy(Arc::new(copy.into_temp_path()));
        Ok(Self { place, meter: Meter::default(), ..self.clone() })
    }

    /// Starts to fetch the whole of an object. What is returned, and its clones, read from that copy.
    pub(crate) fn preloaded(self) -> Self {
        let Place::Object(object) = &self.place else { return self };
        Self { place: Place::Object(Arc::new(Preloaded::start(object.clone()))), ..self }
    }

    fn take(&self, pipe: &Mutex<Option<Reader>>) -> Result<Reader> {
        pipe.lock().ok().and_then(|mut reader| reader.take()).ok_or_else(|| self.read_only_once())
    }

    fn read_only_once(&self) -> Error {
        self.blame(Error::Unsupported("a pipe can be read only once".into()))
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
    cancel: Cancel,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.cancel.check().map_err(Error::into_io)?;
        let count = self.reader.read(buffer)?;
        self.meter.add(count as u64);
        Ok(count)
    }
}
