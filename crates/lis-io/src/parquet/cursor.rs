//! Decoding the pages of a column chunk.

use super::guarded;
use super::shard::ColumnChunk;
use super::types::{Decoding, NANOS_PER_DAY};
use crate::disk::Handle;
use crate::table::{Cursor, Shard};
use crate::{Chunk, Result, Values};
use bytes::Bytes;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{DataType, Int96};
use parquet::errors::ParquetError;
use parquet::file::reader::{ChunkReader, Length, SerializedPageReader};
use std::io::{self, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The Julian day of 1970-01-01.
const EPOCH_DAY: i128 = 2_440_588;

pub(super) struct PageCursor {
    reader: ColumnReader,
    decoding: Decoding,
    rows: Rows,
}

/// Which row comes next, and which of those just read have a value.
struct Rows {
    next: u64,
    /// A row has a value if its definition level is `defined`.
    levels: Vec<i16>,
    defined: i16,
}

impl PageCursor {
    pub(super) fn new(chunk: &ColumnChunk, handle: Handle) -> Result<Self> {
        let file = Arc::new(Shared { handle: Arc::new(Mutex::new(handle)), len: chunk.file().len });
        let index = (!chunk.pages.is_empty()).then(|| chunk.pages.clone());
        let column = chunk.metadata.column_descr_ptr();
        let rows = Rows { next: 0, levels: Vec::new(), defined: column.max_def_level() };
        let reader = guarded(|| {
            let pages =
                SerializedPageReader::new(file, &chunk.metadata, chunk.rows() as usize, index)?;
            Ok(get_column_reader(column, Box::new(pages)))
        })?;
        Ok(Self { reader, decoding: chunk.decoding, rows })
    }
}

impl Cursor for PageCursor {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        use {ColumnReader::*, Values::*};
        fn map<A, B>(values: Vec<A>, convert: impl Fn(A) -> B) -> Vec<B> {
            values.into_iter().map(convert).collect()
        }
        let (rows, unsigned) = (&mut self.rows, self.decoding == Decoding::Unsigned);
        let values = match &mut self.reader {
            BoolColumnReader(r) => Signed(map(rows.read(r, spans)?, i64::from)),
            Int32ColumnReader(r) if unsigned => {
                Signed(map(rows.read(r, spans)?, |v| (v as u32).into()))
            }
            Int32ColumnReader(r) => Signed(map(rows.read(r, spans)?, i64::from)),
            Int64ColumnReader(r) if unsigned => Unsigned(map(rows.read(r, spans)?, |v| v as u64)),
            Int64ColumnReader(r) => Signed(rows.read(r, spans)?),
            Int96ColumnReader(r) => Instants(map(rows.read(r, spans)?, nanoseconds)),
            FloatColumnReader(r) => Floats(map(rows.read(r, spans)?, f64::from)),
            DoubleColumnReader(r) => Floats(rows.read(r, spans)?),
            ByteArrayColumnReader(r) => {
                self.decoding.byte_arrays(rows.read(r, spans)?.iter().map(|value| value.data()))?
            }
            FixedLenByteArrayColumnReader(r) => {
                self.decoding.byte_arrays(rows.read(r, spans)?.iter().map(|value| value.data()))?
            }
        };
        let mut missing = Vec::new();
        if rows.levels.len() > values.len() {
            missing.extend((0..rows.levels.len()).filter(|&row| rows.levels[row] != rows.defined));
        }
        Ok(Chunk::new(values, missing))
    }
}

impl Rows {
    /// The values present in `spans`. Pages between them are skipped without being decoded.
    fn read<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        spans: &[Range<u64>],
    ) -> Result<Vec<T::T>> {
        self.levels.clear();
        let mut values = Vec::with_capacity(spans.iter().map(|s| (s.end - s.start) as usize).sum());
        guarded(|| {
            for span in spans {
                let (gap, count) =
                    ((span.start - self.next) as usize, (span.end - span.start) as usize);
                if reader.skip_records(gap)? < gap
                    || reader.read_records(count, Some(&mut self.levels), None, &mut values)?.0
                        < count
                {
                    return Err(ParquetError::General("a column ends before its last row".into()));
                }
                self.next = span.end;
            }
            Ok(values)
        })
    }
}

/// An INT96 timestamp is the nanoseconds into a Julian day, then that day.
///
/// Spark adds the Julian epoch in 64-bit microseconds, which wraps round for years past 287,000
/// and leaves a time earlier than such microseconds can express. That wrap is undone.
fn nanoseconds(value: Int96) -> i128 {
    let words = value.data();
    let into_day = (u64::from(words[1]) << 32 | u64::from(words[0])) as i64;
    let day = i128::from(words[2] as i32);
    let nanos = (day - EPOCH_DAY) * i128::from(NANOS_PER_DAY) + i128::from(into_day);
    if nanos < i128::from(i64::MIN) * 1000 { nanos + (1000 << 64) } else { nanos }
}

/// A [`Handle`] as the `parquet` crate wants it. That uses one reader at a time.
#[derive(Clone)]
struct Shared {
    handle: Arc<Mutex<Handle>>,
    len: u64,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Handle> {
        self.handle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Length for Shared {
    fn len(&self) -> u64 {
        self.len
    }
}

impl Read for Shared {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.lock().read(out)
    }
}

impl ChunkReader for Shared {
    type T = Self;

    fn get_read(&self, start: u64) -> Result<Self, ParquetError> {
        self.lock().seek(start);
        Ok(self.clone())
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes, ParquetError> {
        let bytes = self.lock().slice(start..start.saturating_add(length as u64));
        bytes.map_err(|error| ParquetError::External(error.into()))
    }
}
