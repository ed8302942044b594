//! Reading rows of a column chunk from the pages that hold them, and from no others.

use super::chunk::{ColumnChunk, Place, Places};
use super::fault::damaged;
use super::header::Header;
use super::page::{self, Page, PageReader};
use crate::disk::Handle;
use crate::table::Cursor;
use crate::{Chunk, Error, Result, Values};
use std::ops::Range;
use std::sync::Arc;

pub(super) struct PageCursor {
    chunk: Arc<ColumnChunk>,
    handle: Handle,
    /// Where the page index says that the pages are. Without it they are found by their headers.
    index: Option<Arc<Places>>,
    /// Read when the first page that needs it is.
    dictionary: Option<Arc<Values>>,
    open: Option<PageReader>,
    /// The page in the middle of which the last read began, and a backward pass will next end.
    first: Option<Page>,
}

impl PageCursor {
    pub(super) fn new(chunk: Arc<ColumnChunk>, handle: Handle, index: Option<Arc<Places>>) -> Self {
        Self { chunk, handle, index, dictionary: None, open: None, first: None }
    }

    /// A reader that has not yet passed `row`. `kept` is a page that need not be loaded again.
    fn reader_at(&mut self, row: u64, kept: Option<&Page>) -> Result<PageReader> {
        let holds_row = |page: &Page| page.rows.contains(&row);
        let page = match self.open.take().filter(|open| holds_row(&open.page)) {
            Some(open) if open.next <= row => return Ok(open),
            Some(open) => open.page,
            None => kept.cloned().filter(holds_row).map_or_else(|| self.load(row), Ok)?,
        };
        PageReader::new(&self.chunk, page)
    }

    fn load(&mut self, row: u64) -> Result<Page> {
        let (chunk, handle) = (&*self.chunk, &mut self.handle);
        let Place { rows, bytes, .. } = match &self.index {
            Some(index) => index.pages[index.index_of(row)].clone(),
            None => chunk.walk_to(row, handle)?,
        };
        let header = match Header::read(&chunk.file, handle, bytes.start) {
            Ok(header) if header.rows() == rows.end - rows.start => header,
            Ok(_) | Err(Error::Malformed(_)) if self.index.is_some() => {
                let why = "the Parquet file's page index does not match its pages, so the column \
                           cannot be sampled; a full pass does not use the index";
                return Err(Error::NeedsPass(why.into()));
            }
            Ok(_) => return Err(damaged("it changed while it was being read")),
            Err(error) => return Err(error),
        };
        if header.needs_dictionary() && self.dictionary.is_none() {
            // A chunk of nulls may have none. Any index into an empty one is an error.
            self.dictionary = Some(page::dictionary(chunk, handle)?.unwrap_or_default().into());
        }
        let dictionary = self.dictionary.clone().filter(|_| header.needs_dictionary());
        Page::load(chunk, (&header, rows), dictionary, handle)
    }
}

impl Cursor for PageCursor {
    fn read(&mut self, spans: &[Range<u64>]) -> Result<Chunk> {
        // To read every page takes no index, so a damaged one should not matter.
        self.index.take_if(|_| spans.first() == Some(&(0..self.chunk.rows)));
        let (kept, mut whole) = (self.first.take(), Chunk::default());
        for mut span in spans.iter().cloned() {
            while !span.is_empty() {
                let mut reader = self.reader_at(span.start, kept.as_ref())?;
                if whole.rows() == 0 && reader.page.rows.start < span.start {
                    self.first = Some(reader.page.clone());
                }
                let end = span.end.min(reader.page.rows.end);
                let same_family = whole.append(reader.read(span.start..end)?);
                debug_assert!(same_family, "all pages are stored alike");
                if matches!(whole.values, Values::Strings(_)) {
                    self.chunk.limit.check("a run of strings", whole.values.bytes() as u64)?;
                }
                (self.open, span.start) = (Some(reader), end);
            }
        }
        Ok(whole)
    }
}
