//! Learning where a chunk's pages are, for a sample: from the page index, or else by forecast.

use super::chunk::{ColumnChunk, Place, Places};
use super::claims;
use super::fault::guarded;
use super::forecast::{Outline, agree};
use crate::disk::Handle;
use crate::table::{Cuts, Precedents};
use crate::{Result, Values};
use parquet::basic::{Encoding, PageType};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::page_index::index_reader::decode_offset_index;
use ptree::PAGE_BYTES;
use std::ops::Range;
use std::sync::Arc;

/// The pages' least and greatest values are read if the column is this many times their size.
const BYTES_PER_CLAIM_BYTE: u64 = 500;
/// In a chunk no larger than this, a walk would touch most of the file's pages that hold it.
const SMALL_CHUNK: u64 = 4 * PAGE_BYTES;
/// In a store each header is a round trip. That is worth it only for a few pages, each of which
/// takes several round trips to arrive.
const LEAST_WALKED_REMOTE_PAGE: u64 = 256 << 10;
const MOST_WALKED_REMOTE_PAGES: u64 = 64;
/// This many chunks of each writer are walked: one for the pattern, and one to confirm it.
const PRECEDENTS: usize = 2;
/// They are walked this far, which is past the point where a writer gives up its dictionary.
const PRECEDENT_PAGES: usize = 64;

/// What the footer says of a chunk's pages.
pub(super) struct Clues {
    outline: Outline,
    writer: Arc<str>,
    offset_index: Option<Range<u64>>,
    column_index: Option<Range<u64>>,
}

/// What a survey found.
#[derive(Default)]
pub(super) struct Survey {
    /// With the bytes that reading each takes, in whole pages of the file.
    pub(super) cuts: Cuts,
    /// The bytes that it takes, on average, to pass a page on the way to another.
    pub(super) step_bytes: u64,
    /// The bytes of the headers that were read.
    pub(super) walked_bytes: u64,
    pub(super) index: Option<Arc<Places>>,
    /// What the file claims of each page in the index, if that was read.
    pub(super) claims: Vec<Option<Values>>,
}

impl Clues {
    pub(super) fn new(
        chunk: &ColumnChunk,
        metadata: &ColumnChunkMetaData,
        writer: Arc<str>,
    ) -> Self {
        let pages = metadata.page_encoding_stats().map(|stats| {
            let data = || stats.iter().filter(|stat| stat.page_type != PageType::DICTIONARY_PAGE);
            let coded = data().filter(|stat| {
                matches!(stat.encoding, Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY)
            });
            let all = data().map(|stat| stat.count.max(0) as u64).sum();
            (all, coded.map(|stat| stat.count.max(0) as usize).sum())
        });
        let first_page = u64::try_from(metadata.data_page_offset()).unwrap_or(0);
        let outline = Outline {
            rows: chunk.rows,
            bytes: chunk.size(),
            dictionary_bytes: first_page.saturating_sub(chunk.bytes.start).min(chunk.size()),
            pages: pages.filter(|&(all, _)| all > 0),
        };
        let extent = |start: Option<i64>, size: Option<i32>, most: u64| {
            let (start, size) = (u64::try_from(start?).ok()?, u64::try_from(size?).ok()?);
            let is_useful = outline.pages.is_none_or(|(all, _)| all > 1);
            let fits = (1..=most.min(chunk.limit.bytes() / 16)).contains(&size);
            (is_useful && fits && start + size <= chunk.file.len).then_some(start..start + size)
        };
        let offset_index =
            extent(metadata.offset_index_offset(), metadata.offset_index_length(), u64::MAX);
        let affordable = offset_index.as_ref().map_or(0, |_| chunk.size() / BYTES_PER_CLAIM_BYTE);
        let column_index =
            extent(metadata.column_index_offset(), metadata.column_index_length(), affordable);
        Self { outline, writer, offset_index, column_index }
    }

    pub(super) fn index_extents(&self) -> Vec<Range<u64>> {
        [&self.offset_index, &self.column_index].into_iter().flatten().cloned().collect()
    }

    /// Whether the chunk is known to be one page.
    pub(super) fn is_one_page(&self) -> bool {
        self.outline.pages.is_some_and(|(all, _)| all == 1)
    }

    /// Whether to look for a page by the headers before it takes less than to read the whole chunk.
    pub(super) fn is_worth_walking(&self, chunk: &ColumnChunk) -> bool {
        match (self.outline.pages, chunk.file.origin.is_remote()) {
            (Some((1, _)), _) | (None, true) => false,
            (Some((all, _)), true) => {
                all <= MOST_WALKED_REMOTE_PAGES && chunk.size() / all >= LEAST_WALKED_REMOTE_PAGE
            }
            (_, false) => chunk.size() > SMALL_CHUNK,
        }
    }

    pub(super) fn survey(
        &self,
        chunk: &ColumnChunk,
        handle: &mut Handle,
        precedents: &mut Precedents,
    ) -> Result<Survey> {
        let mut read =
            |extent: &Option<Range<u64>>| extent.clone().map(|e| handle.slice(e)).transpose();
        if let Some(index) = read(&self.offset_index)?.and_then(|bytes| self.index(chunk, &bytes)) {
            let claims = read(&self.column_index)?.map(|b| claims::of_pages(&b, &chunk.decoding));
            let (cuts, claims) = (
                cuts(&index, usize::MAX, |bytes| chunk.file.cost(bytes)),
                claims.unwrap_or_default(),
            );
            return Ok(Survey { cuts, index: Some(index.into()), claims, ..Survey::default() });
        }
        if !self.is_worth_walking(chunk) {
            return Ok(Survey::whole(chunk));
        }
        let precedents = precedents.entry(self.writer.to_string()).or_default();
        let mut walked_bytes = 0;
        let is_walked = precedents.len() < PRECEDENTS;
        if is_walked {
            let mut row = 0;
            for _ in 0..PRECEDENT_PAGES {
                if row < chunk.rows {
                    let page = chunk.walk_to(row, handle)?;
                    walked_bytes += PAGE_BYTES.min(page.bytes.end - page.bytes.start);
                    row = page.rows.end;
                }
            }
            walked_bytes += 2 * PAGE_BYTES;
            precedents.push(cuts(&chunk.walked(), PRECEDENT_PAGES, size));
        }
        let rows = |cuts: &&Cuts| cuts.pages.iter().map(|page| page.0).sum::<u64>();
        let model = if is_walked { precedents.last() } else { precedents.iter().max_by_key(rows) };
        let (mut cuts, is_exact) = self.outline.forecast(model.expect("a chunk has been walked"));
        let is_exact = is_exact && (is_walked || agree(&precedents[0], &precedents[1]));
        let pages = cuts.pages.len() as u64;
        let page_bytes = (chunk.size() - cuts.dictionary_bytes) / pages;
        // A window that straddles two pages reads one more. A walk takes half the pages' steps on
        // average, so this spreads that cost over them.
        let straddling = if is_exact { 0 } else { 2 * page_bytes / pages };
        let step_bytes = if pages > 1 { PAGE_BYTES.min(page_bytes) + straddling } else { 0 };
        // On average, the file's pages at the two ends of a read add one page to it.
        cuts.pages.iter_mut().for_each(|page| page.1 += PAGE_BYTES);
        cuts.dictionary_bytes += if cuts.dictionary_pages > 0 { PAGE_BYTES } else { 0 };
        Ok(Survey { cuts, step_bytes, walked_bytes, ..Survey::default() })
    }

    /// The pages that an offset index lists, or `None` if it cannot be right.
    fn index(&self, chunk: &ColumnChunk, bytes: &[u8]) -> Option<Places> {
        let listed = guarded(|| decode_offset_index(bytes)).ok()?.page_locations;
        let dictionary = chunk.bytes.start..u64::try_from(listed.first()?.offset).ok()?;
        let coded = self.outline.pages.map_or(usize::MAX, |(_, coded)| coded.max(1));
        let coded = if dictionary.is_empty() { 0 } else { coded };
        let mut places = Places { dictionary, pages: Vec::new(), end: chunk.bytes.start };
        for (number, page) in listed.iter().enumerate() {
            let next = listed.get(number + 1).map(|next| next.first_row_index as u64);
            let rows = page.first_row_index as u64..next.unwrap_or(chunk.rows);
            let start = u64::try_from(page.offset).ok()?;
            let bytes = start..start + u64::try_from(page.compressed_page_size).ok()?;
            let in_place = places.end <= start && !bytes.is_empty() && bytes.end <= chunk.bytes.end;
            if rows.start != places.rows() || rows.start > rows.end || !in_place {
                return None;
            }
            places.end = bytes.end;
            places.pages.push(Place { rows, bytes, needs_dictionary: number < coded });
        }
        Some(places)
    }
}

impl Survey {
    /// The chunk as one block.
    pub(super) fn whole(chunk: &ColumnChunk) -> Self {
        let cuts =
            Cuts { pages: vec![(chunk.rows, chunk.file.cost(&chunk.bytes))], ..Cuts::default() };
        Self { cuts, ..Self::default() }
    }
}

/// The first `most` pages, with the `cost` of their bytes.
fn cuts(places: &Places, most: usize, cost: impl Fn(&Range<u64>) -> u64) -> Cuts {
    let pages = || places.pages.iter().take(most).filter(|page| !page.rows.is_empty());
    Cuts {
        pages: pages().map(|page| (size(&page.rows), cost(&page.bytes))).collect(),
        dictionary_bytes: if places.dictionary.is_empty() { 0 } else { cost(&places.dictionary) },
        dictionary_pages: pages().filter(|page| page.needs_dictionary).count(),
    }
}

fn size(range: &Range<u64>) -> u64 {
    range.end - range.start
}
