//! One column of one row group, and where its pages are.

use super::cursor::PageCursor;
use super::types::Decoding;
use super::{claims, damaged, guarded};
use crate::disk::{DiskFile, Handle};
use crate::table::{Cursor, Shard};
use crate::{Error, Result, Values};
use parquet::basic::{Encoding, PageType, Type};
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};
use parquet::file::page_index::index_reader::decode_offset_index;
use parquet::file::page_index::offset_index::PageLocation;
use ptree::Layout;
use std::ops::Range;
use std::sync::Arc;

/// The pages' least and greatest values are read if the column is this many times their size.
const BYTES_PER_CLAIM_BYTE: u64 = 500;

pub(super) struct ColumnChunk {
    file: Arc<DiskFile>,
    rows: u64,
    bytes: Range<u64>,
    pub(super) metadata: ColumnChunkMetaData,
    pub(super) decoding: Decoding,
    /// The data pages. Without a page index there are none, and the chunk is read as a whole.
    pub(super) pages: Vec<PageLocation>,
    /// What the file claims of each page, if that was read.
    page_claims: Vec<Option<Values>>,
}

impl ColumnChunk {
    pub(super) fn new(
        file: &Arc<DiskFile>,
        group: &RowGroupMetaData,
        column: usize,
        decoding: Decoding,
    ) -> Result<Self> {
        let metadata = group.columns().get(column).ok_or_else(|| damaged("a column is missing"))?;
        if metadata.file_path().is_some_and(|path| !path.is_empty()) {
            return Err(Error::Unsupported("this Parquet file only points to others".into()));
        }
        let (start, length) = guarded(|| Ok(metadata.byte_range()))?;
        if start + length > file.len {
            return Err(damaged("a column lies past the end of the file"));
        }
        let rows = u64::try_from(group.num_rows()).ok();
        let rows = rows.filter(|_| group.num_rows() == metadata.num_values());
        Ok(Self {
            file: file.clone(),
            rows: rows.ok_or_else(|| damaged("a row group and its column differ in length"))?,
            bytes: start..start + length,
            metadata: metadata.clone(),
            decoding,
            pages: Vec::new(),
            page_claims: Vec::new(),
        })
    }

    /// Reads the page index, if the file has one.
    pub(super) fn indexed(mut self, handle: &mut Handle) -> Result<Self> {
        let Some(range) = self.metadata.offset_index_range() else { return Ok(self) };
        let index = handle.slice(range)?;
        self.pages = guarded(|| decode_offset_index(&index))?.page_locations;
        let (mut row, mut byte) = (0, self.bytes.start);
        for page in 0..self.pages.len() {
            let (rows, bytes) = (self.page_rows(page), self.page_bytes(page));
            let in_place = byte <= bytes.start && !bytes.is_empty() && bytes.end <= self.bytes.end;
            if rows.start != row || rows.start > rows.end || !in_place {
                return Err(damaged("the page index does not match the column"));
            }
            (row, byte) = (rows.end, bytes.end);
        }
        let affordable = (self.bytes.end - self.bytes.start) / BYTES_PER_CLAIM_BYTE;
        let worthwhile = |range: &Range<u64>| {
            range.end <= self.file.len && range.end.saturating_sub(range.start) <= affordable
        };
        if let Some(range) = self.metadata.column_index_range().filter(worthwhile) {
            let physical = self.metadata.column_type();
            self.page_claims = claims::of_pages(&handle.slice(range)?, physical, self.decoding);
        }
        Ok(self)
    }

    fn page_rows(&self, page: usize) -> Range<u64> {
        let end = self.pages.get(page + 1).map_or(self.rows, |next| next.first_row_index as u64);
        self.pages[page].first_row_index as u64..end
    }

    fn page_bytes(&self, page: usize) -> Range<u64> {
        let start = self.pages[page].offset as u64;
        start..start.saturating_add(self.pages[page].compressed_page_size as u64)
    }

    /// The dictionary's bytes, and how many pages need them. Writers give a dictionary up once it is
    /// full, so those pages come first.
    fn dictionary(&self) -> (Range<u64>, usize) {
        let users = self.metadata.page_encoding_stats().map_or(usize::MAX, |stats| {
            let coded = stats.iter().filter(|stat| {
                stat.page_type != PageType::DICTIONARY_PAGE
                    && matches!(
                        stat.encoding,
                        Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY
                    )
            });
            coded.map(|stat| stat.count.max(0) as usize).sum()
        });
        let bytes = self.bytes.start..self.page_bytes(0).start;
        let users = if bytes.is_empty() { 0 } else { users.max(1) };
        (bytes, users)
    }
}

impl Shard for ColumnChunk {
    fn file(&self) -> &Arc<DiskFile> {
        &self.file
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn lay_out(&self, layout: &mut Layout) {
        if self.pages.is_empty() {
            return layout.push_blocks(0, [(self.rows, self.file.cost(&self.bytes))]);
        }
        let pages = 0..self.pages.len();
        let size = |range: Range<u64>| range.end - range.start;
        let blocks = pages.clone().map(|p| (size(self.page_rows(p)), size(self.page_bytes(p))));
        let (dictionary, users) = self.dictionary();
        let cost = |page| {
            let dictionary = if page < users { self.file.cost(&dictionary) } else { 0 };
            dictionary + self.file.cost(&self.page_bytes(page))
        };
        // The shared bytes stand for the dictionary and for rounding to the kernel's pages. They
        // must cover that both for the dearest page and for the whole chunk.
        let sizes = blocks.clone().filter(|block| block.0 > 0).map(|block| block.1);
        let for_one = pages.map(cost).max().unwrap_or(0) - sizes.clone().max().unwrap_or(0);
        let for_all = self.file.cost(&self.bytes) - sizes.sum::<u64>();
        layout.push_blocks(for_one.max(for_all), blocks);
    }

    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        let spans = spans.iter().filter(|span| !span.is_empty());
        if self.pages.is_empty() {
            return spans.take(1).map(|_| self.bytes.clone()).collect();
        }
        let page_of = |row| self.pages.partition_point(|p| p.first_row_index as u64 <= row) - 1;
        let mut pages: Vec<usize> =
            spans.flat_map(|span| page_of(span.start)..=page_of(span.end - 1)).collect();
        pages.dedup();
        let (dictionary, users) = self.dictionary();
        let dictionary = pages.first().is_some_and(|&page| page < users).then_some(dictionary);
        dictionary.into_iter().chain(pages.into_iter().map(|page| self.page_bytes(page))).collect()
    }

    fn piece_rows(&self) -> u64 {
        1 << 20
    }

    fn extremes(&self) -> Values {
        let in_bytes =
            matches!(self.metadata.column_type(), Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY);
        claims::of_chunk(&self.metadata, self.decoding).filter(|_| in_bytes).unwrap_or_default()
    }

    fn claims(&self) -> Vec<(Range<u64>, Values)> {
        if self.page_claims.is_empty() {
            let whole = claims::of_chunk(&self.metadata, self.decoding);
            return whole.map(|claim| (0..self.rows, claim)).into_iter().collect();
        }
        let pages = (0..self.pages.len()).zip(&self.page_claims);
        pages.filter_map(|(page, claim)| Some((self.page_rows(page), claim.clone()?))).collect()
    }

    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(PageCursor::new(&self, handle)?))
    }
}
