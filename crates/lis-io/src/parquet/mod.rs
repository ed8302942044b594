//! Parquet files: the footer, and from it the columns.

mod claims;
mod cursor;
mod shard;
mod types;

use crate::disk::{Access, DiskFile};
use crate::kind::Kind;
use crate::origin::Origin;
use crate::table::{Chunks, Cursor, Shard, Table};
use crate::{Chunk, Error, Result, escape};
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader};
use shard::ColumnChunk;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use types::Decoding;

/// The footer's length and the signature end the file.
const TAIL: u64 = 8;
const LONGEST_FOOTER: u64 = 1 << 30;

pub(crate) struct ParquetFile {
    file: Arc<DiskFile>,
    metadata: ParquetMetaData,
}

impl ParquetFile {
    /// The footer comes last, so a pipe is first copied to a temporary file.
    pub(crate) fn open(origin: &Origin) -> Result<Self> {
        let file = DiskFile::new(origin.spooled()?)?;
        let mut handle = file.open(Access::Scattered)?;
        let end = file.len.saturating_sub(TAIL);
        let length = match *handle.slice(end..file.len)? {
            [a, b, c, d, b'P', b'A', b'R', b'1'] => u64::from(u32::from_le_bytes([a, b, c, d])),
            [.., b'P', b'A', b'R', b'E'] => {
                return Err(Error::Unsupported("the Parquet file is encrypted".into()));
            }
            _ => return Err(damaged("it is cut off, or not Parquet: the footer is missing")),
        };
        if length > end.min(LONGEST_FOOTER) {
            return Err(damaged(format_args!("its footer claims {length} bytes")));
        }
        if *handle.slice(0..4)? != *b"PAR1" {
            return Err(damaged("its signature is missing"));
        }
        let footer = handle.slice(end - length..end)?;
        let options = ParquetMetaDataOptions::new().with_encoding_stats_as_mask(false);
        let metadata = guarded(|| {
            ParquetMetaDataReader::decode_metadata_with_options(&footer, Some(&options))
        })?;
        Ok(Self { file, metadata })
    }

    fn decoding(&self, column: usize) -> Result<(Decoding, Kind), String> {
        types::classify(&self.metadata.file_metadata().schema_descr().column(column))
    }

    fn chunks(&self, column: usize) -> Result<Vec<ColumnChunk>> {
        let (decoding, _) = self.decoding(column).map_err(Error::Unsupported)?;
        let groups = self.metadata.row_groups().iter().filter(|group| group.num_rows() != 0);
        groups.map(|group| ColumnChunk::new(&self.file, group, column, decoding)).collect()
    }
}

impl Table for ParquetFile {
    fn names(&self) -> Vec<String> {
        let columns = self.metadata.file_metadata().schema_descr().columns();
        columns.iter().map(|column| column.path().string()).collect()
    }

    fn kind(&self, column: usize) -> Result<Kind, String> {
        self.decoding(column).map(|(_, kind)| kind)
    }

    fn into_chunks(self: Box<Self>, columns: &[usize]) -> Result<Chunks> {
        let columns =
            columns.iter().map(|&column| self.chunks(column)).collect::<Result<Vec<_>>>()?;
        let mut columns: Vec<_> = columns
            .into_iter()
            .map(|parts| parts.into_iter().map(Arc::new).flat_map(pieces))
            .collect();
        let mut turns = (0..columns.len()).cycle();
        Ok(Box::new(std::iter::from_fn(move || {
            let slot = turns.next()?;
            Some(columns[slot].next()?.map(|chunk| (slot, chunk)))
        })))
    }

    fn shards(&self, column: usize) -> Result<Option<Vec<Arc<dyn Shard>>>> {
        let mut handle = self.file.open(Access::Scattered)?;
        let indexed =
            |part: ColumnChunk| Ok(Arc::new(part.indexed(&mut handle)?) as Arc<dyn Shard>);
        self.chunks(column)?.into_iter().map(indexed).collect::<Result<_>>().map(Some)
    }
}

/// A pass over one column of one row group.
fn pieces(part: Arc<ColumnChunk>) -> impl Iterator<Item = Result<Chunk>> {
    const ROWS: u64 = 1 << 14;
    let mut open: Option<Box<dyn Cursor>> = None;
    (0..part.rows()).step_by(ROWS as usize).map(move |start| {
        let cursor = match &mut open {
            Some(cursor) => cursor,
            None => open.insert(part.clone().cursor(part.file().open(Access::Sequential)?)?),
        };
        cursor.read(&[Range { start, end: part.rows().min(start + ROWS) }])
    })
}

/// Calls into the `parquet` crate, which answers some kinds of damage with a panic.
fn guarded<T>(call: impl FnOnce() -> Result<T, ParquetError>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(ParquetError::External(cause))) => {
            Err(cause.downcast().map_or_else(damaged, |ours| *ours))
        }
        Ok(Err(ParquetError::General(fault))) => Err(damaged(fault)),
        Ok(Err(fault)) => Err(damaged(fault)),
        Err(_) => Err(damaged("its contents contradict each other")),
    }
}

fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::Malformed(format!("the Parquet file cannot be read: {}", escape(&fault.to_string())))
}
