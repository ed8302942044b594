//! Finding, checking and decoding the footer.

use super::fault::{damaged, guarded};
use super::thrift::{Fault, I32, LIST, Reader, STRUCT};
use crate::disk::{Access, DiskFile};
use crate::table::Limit;
use crate::{Error, Result};
use parquet::file::metadata::{
    ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader, ParquetStatisticsPolicy,
};
use std::sync::Arc;

/// The footer's length and the signature end the file.
const TAIL: u64 = 8;
/// A footer takes about this many times its size in memory.
const EXPANSION: u64 = 4;
/// The `parquet` crate recurses into nested fields, so their depth has to be limited.
const DEEPEST: usize = 100;
/// What the crate sets aside, at most, for an item of a list and for a name in a column's path.
const ITEM_BYTES: u64 = 128;

pub(super) fn read(file: &Arc<DiskFile>, limit: Limit) -> Result<ParquetMetaData> {
    let mut handle = file.open(Access::Scattered)?;
    let end = file.len.saturating_sub(TAIL);
    let length = match *handle.slice(end..file.len)? {
        [a, b, c, d, b'P', b'A', b'R', b'1'] => u64::from(u32::from_le_bytes([a, b, c, d])),
        [.., b'P', b'A', b'R', b'E'] => return Err(encrypted()),
        _ => return Err(damaged("it is cut off, or not Parquet: the footer is missing")),
    };
    if length > end {
        return Err(damaged(format_args!("its footer claims {length} bytes")));
    }
    limit.check("the footer", EXPANSION * length)?;
    if !file.origin.is_remote() && *handle.slice(0..4)? != *b"PAR1" {
        return Err(damaged("its signature is missing"));
    }
    let footer = handle.slice(end - length..end)?;
    let census = Census::take(&footer).map_err(|_| damaged("its footer is invalid"))?;
    limit.check("the footer", census.bytes)?;
    let decode = |options| {
        guarded(|| ParquetMetaDataReader::decode_metadata_with_options(&footer, Some(&options)))
    };
    // Statistics only guide a sample, so a writer's faults in them are no reason to refuse the file.
    let options = ParquetMetaDataOptions::new().with_encoding_stats_as_mask(false);
    let without_statistics = ParquetMetaDataOptions::new()
        .with_column_stats_policy(ParquetStatisticsPolicy::SkipAll)
        .with_encoding_stats_policy(ParquetStatisticsPolicy::SkipAll)
        .with_size_stats_policy(ParquetStatisticsPolicy::SkipAll);
    match census.is_encrypted {
        true => Err(encrypted()),
        false => decode(options).or_else(|_| decode(without_statistics)),
    }
}

fn encrypted() -> Error {
    Error::Unsupported("this is an encrypted Parquet file; decrypt it first".into())
}

/// What has to be known of a footer before the `parquet` crate may decode it.
#[derive(Default)]
struct Census {
    /// The memory that the schema will take.
    bytes: u64,
    is_encrypted: bool,
}

impl Census {
    fn take(footer: &[u8]) -> Result<Self, Fault> {
        const SCHEMA: i64 = 2;
        const ENCRYPTION: i64 = 8;
        let mut census = Self::default();
        Reader(footer).fields(|reader, number, code| {
            census.is_encrypted |= (number, code) == (ENCRYPTION, STRUCT);
            match (number, code) {
                (SCHEMA, LIST) => census.count_schema(reader),
                // The crate goes by a field's number, whatever its type.
                (SCHEMA, _) => Err(Fault::Invalid),
                _ => reader.skip(code),
            }
        })?;
        Ok(census)
    }

    /// The schema is a tree, listed depth first. Every column keeps a copy of its whole path.
    fn count_schema(&mut self, reader: &mut Reader) -> Result<(), Fault> {
        const CHILDREN: i64 = 5;
        // For each open group: the children still to come, and the size of its path.
        let mut groups: Vec<(u32, u64)> = Vec::new();
        for _ in 0..reader.list()?.0 {
            let (before, mut children) = (reader.0.len(), 0);
            reader.fields(|reader, number, code| match (number, code) {
                (CHILDREN, I32) => reader.count().map(|count| children = count),
                (CHILDREN, _) => Err(Fault::Invalid),
                _ => reader.skip(code),
            })?;
            while groups.pop_if(|group| group.0 == 0).is_some() {}
            let parent = groups.last_mut().map_or(0, |(left, path)| {
                *left -= 1;
                *path
            });
            let path = parent + ITEM_BYTES + (before - reader.0.len()) as u64;
            self.bytes += path;
            groups.push((children, path));
            if groups.len() > DEEPEST {
                return Err(Fault::Invalid);
            }
        }
        Ok(())
    }
}
