//! One column of one row group, and the walk from header to header that finds its pages.

use super::fault::damaged;
use super::header::{Header, Role};
use super::types::Decoding;
use crate::compression::Codec;
use crate::disk::{DiskFile, Handle};
use crate::table::Limit;
use crate::{Error, Result};
use parquet::basic::CompressionCodec;
use parquet::file::metadata::ColumnChunkMetaData;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// No page comes before the end of the file's signature.
const FIRST_BYTE: u64 = 4;

/// Where a page of rows is.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) rows: Range<u64>,
    /// From the start of its header.
    pub(super) bytes: Range<u64>,
    pub(super) needs_dictionary: bool,
}

/// The first pages of a chunk, or all of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    pub(super) dictionary: Range<u64>,
    pub(super) pages: Vec<Place>,
    /// Where the header after the last of them is.
    pub(super) end: u64,
}

impl Places {
    pub(super) fn rows(&self) -> u64 {
        self.pages.last().map_or(0, |page| page.rows.end)
    }

    /// The index of the page that holds `row`; past the last page, their number.
    pub(super) fn index_of(&self, row: u64) -> usize {
        self.pages.partition_point(|page| page.rows.end <= row)
    }
}

pub(super) struct ColumnChunk {
    pub(super) file: Arc<DiskFile>,
    pub(super) rows: u64,
    pub(super) bytes: Range<u64>,
    pub(super) codec: Option<Codec>,
    pub(super) decoding: Decoding,
    /// The definition level of a row that has a value. If it is 0, all do and none is stored.
    pub(super) defined: u32,
    pub(super) limit: Limit,
    /// The pages whose headers have been read, by any thread.
    walked: Mutex<Places>,
}

impl ColumnChunk {
    pub(super) fn new(
        file: &Arc<DiskFile>,
        metadata: &ColumnChunkMetaData,
        rows: u64,
        decoding: Decoding,
        limit: Limit,
    ) -> Result<Self> {
        // Writers give 0 for a page that there is not, and some leave out the dictionary's offset.
        let offsets =
            metadata.dictionary_page_offset().into_iter().chain([metadata.data_page_offset()]);
        let start =
            offsets.filter_map(|at| u64::try_from(at).ok()).filter(|&at| at >= FIRST_BYTE).min();
        let bytes = start.zip(u64::try_from(metadata.compressed_size()).ok());
        let bytes = bytes.map(|(start, size)| start..start + size).filter(|b| b.end <= file.len);
        let Some(bytes) = bytes else {
            return Err(if metadata.file_path().is_some_and(|path| !path.is_empty()) {
                Error::Unsupported("this Parquet file only points to others".into())
            } else {
                damaged("a column lies past the end of the file")
            });
        };
        if u64::try_from(metadata.num_values()) != Ok(rows) {
            return Err(damaged("a row group and its column differ in length"));
        }
        let codec = match metadata.compression_codec() {
            CompressionCodec::UNCOMPRESSED => None,
            CompressionCodec::SNAPPY => Some(Codec::Snappy),
            CompressionCodec::GZIP => Some(Codec::Gzip),
            CompressionCodec::BROTLI => Some(Codec::Brotli),
            CompressionCodec::ZSTD => Some(Codec::Zstd),
            CompressionCodec::LZ4 => Some(Codec::Lz4Any),
            CompressionCodec::LZ4_RAW => Some(Codec::Lz4Block),
            CompressionCodec::LZO => {
                return Err(Error::Unsupported("Parquet's LZO codec cannot be read".into()));
            }
        };
        let defined = metadata.column_descr().max_def_level().unsigned_abs().into();
        let walked = Mutex::new(Places { end: bytes.start, ..Places::default() });
        Ok(Self { file: file.clone(), rows, bytes, codec, decoding, defined, limit, walked })
    }

    pub(super) fn size(&self) -> u64 {
        self.bytes.end - self.bytes.start
    }

    pub(super) fn walked(&self) -> MutexGuard<'_, Places> {
        self.walked.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The page that holds `row`. The headers up to it are read, unless they have been.
    pub(super) fn walk_to(&self, row: u64, handle: &mut Handle) -> Result<Place> {
        loop {
            let start = {
                let walked = self.walked();
                match walked.pages.get(walked.index_of(row)) {
                    Some(page) => return Ok(page.clone()),
                    None => walked.end,
                }
            };
            // Only a page's start is held to the chunk, whose size old Java writers gave too small.
            if start >= self.bytes.end {
                return Err(damaged("a column ends before its last row"));
            }
            self.record(start, &Header::read(&self.file, handle, start)?)?;
        }
    }

    fn record(&self, start: u64, header: &Header) -> Result<()> {
        let mut walked = self.walked();
        if walked.end != start {
            // Another thread has taken this step meanwhile.
            return Ok(());
        }
        let (rows, bytes) = (walked.rows()..walked.rows() + header.rows(), start..header.body.end);
        if rows.end > self.rows {
            return Err(damaged("a column has more rows than its row group"));
        } else if header.role == Role::Dictionary && start != self.bytes.start {
            return Err(damaged("a dictionary is not the first page of its column"));
        } else if header.role == Role::Dictionary {
            walked.dictionary = bytes;
        } else if !rows.is_empty() {
            walked.pages.push(Place { rows, bytes, needs_dictionary: header.needs_dictionary() });
        }
        walked.end = header.body.end;
        Ok(())
    }
}
