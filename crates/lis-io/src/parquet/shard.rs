//! A column chunk as a shard: what reading its rows costs, and which bytes that takes.

use super::chunk::{ColumnChunk, Places};
use super::claims;
use super::cursor::PageCursor;
use super::survey::{Clues, Survey};
use crate::disk::{Access, DiskFile, Handle};
use crate::table::{Cursor, Precedents, Shard};
use crate::{Result, Values};
use parquet::basic::Type;
use parquet::file::metadata::ColumnChunkMetaData;
use ptree::Layout;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A piece holds about this many bytes of values: the whole of most writers' row groups of numbers.
const PIECE_BYTES: u64 = 8 << 20;
/// Pages of more rows than this are too few to sample well. It is above the 20,000 rows at which
/// pyarrow and Spark cut pages, and below the pages of polars and DuckDB.
const LARGE_PAGE_ROWS: u64 = 50_000;

const HOW_TO_WRITE: &str = "write small pages with an index: in pyarrow, \
    write_table(..., write_page_index=True, max_rows_per_page=2048, use_dictionary=False); in \
    polars, write_parquet(..., data_page_size=16384); in Spark, \
    .option(\"parquet.page.row.count.limit\", 2048); in DuckDB, COPY ... (ROW_GROUP_SIZE 16384)";

pub(super) struct ChunkShard {
    chunk: Arc<ColumnChunk>,
    clues: Clues,
    /// The least and greatest value by the footer's account.
    claim: Option<Values>,
    piece_rows: u64,
    survey: OnceLock<Survey>,
}

impl ChunkShard {
    pub(super) fn new(
        chunk: ColumnChunk,
        metadata: &ColumnChunkMetaData,
        writer: Arc<str>,
    ) -> Self {
        let string_bytes = match chunk.decoding.physical {
            Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY => {
                let unencoded = metadata.unencoded_byte_array_data_bytes().unwrap_or(0);
                unencoded.max(metadata.uncompressed_size()).unsigned_abs() / chunk.rows + 64
            }
            _ => 0,
        };
        Self {
            clues: Clues::new(&chunk, metadata, writer),
            claim: claims::of_chunk(metadata, &chunk.decoding),
            piece_rows: (PIECE_BYTES / (8 + string_bytes)).max(1),
            chunk: chunk.into(),
            survey: OnceLock::new(),
        }
    }

    fn index(&self) -> Option<&Arc<Places>> {
        self.survey.get()?.index.as_ref()
    }

    /// The pages of `spans` among `places`, and the rest of the chunk if the spans go on past those.
    fn extents_among(&self, places: &Places, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        let spans = spans.iter().filter(|span| !span.is_empty());
        let mut numbers: Vec<usize> = spans
            .flat_map(|span| places.index_of(span.start)..=places.index_of(span.end - 1))
            .collect();
        numbers.dedup();
        let pages = || numbers.iter().map(|&number| places.pages.get(number));
        let rest = places.end.min(self.chunk.bytes.end)..self.chunk.bytes.end;
        let needs_dictionary = pages().flatten().any(|page| page.needs_dictionary);
        let bytes = pages().map(|page| page.map_or(&rest, |page| &page.bytes).clone());
        needs_dictionary.then(|| places.dictionary.clone()).into_iter().chain(bytes).collect()
    }
}

impl Shard for ChunkShard {
    fn file(&self) -> &Arc<DiskFile> {
        &self.chunk.file
    }

    fn rows(&self) -> u64 {
        self.chunk.rows
    }

    fn index_extents(&self) -> Vec<Range<u64>> {
        self.clues.index_extents()
    }

    fn survey(&self, handle: &mut Handle, precedents: &mut Precedents) -> Result<u64> {
        let survey = self.clues.survey(&self.chunk, handle, precedents)?;
        Ok(self.survey.get_or_init(|| survey).walked_bytes)
    }

    fn advice(&self) -> Option<String> {
        let survey = self.survey.get()?;
        let page_rows = survey.cuts.pages.iter().map(|page| page.0).max()?;
        let is_walked = self.clues.is_worth_walking(&self.chunk);
        let flaw = match survey.index {
            None if !is_walked && !self.clues.is_one_page() && page_rows > LARGE_PAGE_ROWS => {
                "has no page index, so a sample reads whole row groups"
            }
            _ if page_rows > LARGE_PAGE_ROWS => "has very large pages, so a sample can afford few",
            None if survey.cuts.pages.len() > 1 => {
                "has no page index, so a sample reads page headers to find each page"
            }
            _ => return None,
        };
        Some(format!("the Parquet column {flaw}; {HOW_TO_WRITE}"))
    }

    fn lay_out(&self, layout: &mut Layout) {
        let whole = Survey::whole(&self.chunk);
        let Survey { cuts, step_bytes, .. } = self.survey.get().unwrap_or(&whole);
        let dictionary = (cuts.dictionary_bytes, cuts.dictionary_pages);
        layout.push_walked(*step_bytes, dictionary, cuts.pages.iter().copied());
    }

    fn extents(&self, spans: &[Range<u64>]) -> Vec<Range<u64>> {
        match self.index() {
            // A pass must not depend on the index for the bytes that lie between its pages.
            _ if spans.first() == Some(&(0..self.rows())) => vec![self.chunk.bytes.clone()],
            Some(index) => self.extents_among(index, spans),
            None => self.extents_among(&self.chunk.walked(), spans),
        }
    }

    fn piece_rows(&self) -> u64 {
        self.piece_rows
    }

    fn stretch_rows(&self) -> u64 {
        self.rows()
    }

    fn extremes(&self) -> Values {
        let in_bytes =
            matches!(self.chunk.decoding.physical, Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY);
        self.claim.clone().filter(|_| in_bytes).unwrap_or_default()
    }

    fn claims(&self) -> Vec<(Range<u64>, Values)> {
        match self.survey.get() {
            Some(Survey { index: Some(index), claims, .. }) if !claims.is_empty() => {
                let pages = index.pages.iter().zip(claims);
                pages
                    .filter_map(|(page, claim)| Some((page.rows.clone(), claim.clone()?)))
                    .collect()
            }
            _ => self.claim.iter().map(|claim| (0..self.rows(), claim.clone())).collect(),
        }
    }

    fn is_located(&self, spans: &[Range<u64>]) -> bool {
        let wanted: u64 = spans.iter().map(|span| span.end - span.start).sum();
        self.index().is_some()
            || wanted == self.rows()
            || !self.clues.is_worth_walking(&self.chunk)
            || spans.last().is_none_or(|last| last.end <= self.chunk.walked().rows())
    }

    fn locate(&self, spans: &[Range<u64>]) -> Result<()> {
        let Some(last) = spans.last().and_then(|span| span.clone().next_back()) else {
            return Ok(());
        };
        self.chunk.walk_to(last, &mut self.chunk.file.open(Access::Scattered)?).map(drop)
    }

    fn cursor(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(PageCursor::new(self.chunk.clone(), handle, None)))
    }

    fn sampler(self: Arc<Self>, handle: Handle) -> Result<Box<dyn Cursor>> {
        Ok(Box::new(PageCursor::new(self.chunk.clone(), handle, self.index().cloned())))
    }
}
