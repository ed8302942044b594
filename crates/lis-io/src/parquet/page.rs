//! One page: unpacked and checked, then read a run of rows at a time.

use super::chunk::ColumnChunk;
use super::decoder::{Decoder, counted};
use super::fault::{damaged, short_page};
use super::header::{BIT_PACKED, Header, PLAIN, PLAIN_DICTIONARY, RLE, Role};
use super::hybrid::Hybrid;
use crate::disk::Handle;
use crate::{Chunk, Result, Values};
use bytes::Bytes;
use std::ops::Range;
use std::sync::Arc;

/// The entries of the chunk's dictionary, or `None` if it has none.
pub(super) fn dictionary(chunk: &ColumnChunk, handle: &mut Handle) -> Result<Option<Values>> {
    let header = Header::read(&chunk.file, handle, chunk.bytes.start)?;
    if header.role != Role::Dictionary || !matches!(header.encoding, PLAIN | PLAIN_DICTIONARY) {
        return Ok(None);
    }
    let data = unpack(chunk, stored(chunk, &header, handle)?, header.size)?;
    let count = header.count as usize;
    if count / 8 > data.len() {
        return Err(damaged(format_args!(
            "a dictionary of {} bytes claims {count} entries",
            data.len()
        )));
    }
    chunk.limit.check("a dictionary", 8 * u64::from(header.count))?;
    Decoder::new(data, (PLAIN, count), None, &chunk.decoding, chunk.limit)?.read(count).map(Some)
}

/// A page of rows. Clones share its bytes.
#[derive(Clone)]
pub(super) struct Page {
    pub(super) rows: Range<u64>,
    /// The definition levels, if any row is null.
    levels: Option<Hybrid>,
    /// The rows that have a value, and those values.
    present: usize,
    values: Bytes,
    encoding: u32,
    dictionary: Option<Arc<Values>>,
}

impl Page {
    /// The page behind `header`, which holds `rows`. Its levels are all checked here.
    pub(super) fn load(
        chunk: &ColumnChunk,
        (header, rows): (&Header, Range<u64>),
        dictionary: Option<Arc<Values>>,
        handle: &mut Handle,
    ) -> Result<Self> {
        let (levels, values) = split(chunk, header, stored(chunk, header, handle)?)?;
        let count = header.count as usize;
        let mut present = count;
        if let Some(mut levels) = levels.clone() {
            let mut highest = 0;
            levels.visit(count, |level, times| {
                present -= if level == chunk.defined { 0 } else { times };
                highest = highest.max(level);
            })?;
            if highest > chunk.defined || !levels.ends_here() {
                return Err(damaged("a page's levels, which tell its nulls, are damaged"));
            }
        }
        let levels = levels.filter(|_| present < count);
        Ok(Self { rows, levels, present, values, encoding: header.encoding, dictionary })
    }
}

/// The bytes of a page as the file has them.
fn stored(chunk: &ColumnChunk, header: &Header, handle: &mut Handle) -> Result<Bytes> {
    chunk.limit.check("a page", (header.body.end - header.body.start).max(header.size.into()))?;
    let bytes = handle.slice(header.body.clone())?;
    if header.crc.is_some_and(|crc| crc != crc32fast::hash(&bytes)) {
        return Err(damaged("a page's checksum is wrong"));
    }
    Ok(bytes)
}

fn unpack(chunk: &ColumnChunk, bytes: Bytes, size: u32) -> Result<Bytes> {
    match chunk.codec {
        None => Ok(bytes),
        // Writers differ in whether they compress nothing to nothing.
        Some(_) if size == 0 => Ok(Bytes::new()),
        Some(codec) => (codec.unpack(&bytes, size as usize).map(Bytes::from))
            .map_err(|error| damaged(format_args!("a page cannot be unpacked: {error}"))),
    }
}

/// The definition levels of a page, if the column has any, and its values.
fn split(
    chunk: &ColumnChunk,
    header: &Header,
    mut bytes: Bytes,
) -> Result<(Option<Hybrid>, Bytes)> {
    let width = u32::BITS - chunk.defined.leading_zeros();
    let take = |bytes: &mut Bytes, count: u64| match count <= bytes.len() as u64 {
        true => Ok(bytes.split_to(count as usize)),
        false => Err(short_page()),
    };
    if let Role::DataV2 { repetition_bytes, definition_bytes, is_compressed } = header.role {
        take(&mut bytes, repetition_bytes.into())?;
        let levels = Hybrid::new(take(&mut bytes, definition_bytes.into())?, width)?;
        let size = header.size.saturating_sub(repetition_bytes).saturating_sub(definition_bytes);
        let values = if is_compressed { unpack(chunk, bytes, size)? } else { bytes };
        return Ok(((width > 0).then_some(levels), values));
    }
    let mut bytes = unpack(chunk, bytes, header.size)?;
    let levels = match header.role {
        _ if width == 0 => None,
        Role::DataV1 { level_encoding: RLE } => Some(Hybrid::new(counted(&mut bytes)?, width)?),
        Role::DataV1 { level_encoding: BIT_PACKED } => {
            let size = (u64::from(header.count) * u64::from(width)).div_ceil(8);
            Some(Hybrid::packed(take(&mut bytes, size)?, width))
        }
        _ => return Err(damaged("a page's levels have an unknown encoding")),
    };
    Ok((levels, bytes))
}

/// Reads a page forwards.
pub(super) struct PageReader {
    pub(super) page: Page,
    /// The row that comes next.
    pub(super) next: u64,
    levels: Option<Hybrid>,
    defined: u32,
    decoder: Decoder,
}

impl PageReader {
    pub(super) fn new(chunk: &ColumnChunk, page: Page) -> Result<Self> {
        let (values, dictionary) = (page.values.clone(), page.dictionary.clone());
        let contents = (page.encoding, page.present);
        let decoder = Decoder::new(values, contents, dictionary, &chunk.decoding, chunk.limit)?;
        let (next, levels) = (page.rows.start, page.levels.clone());
        Ok(Self { page, next, levels, defined: chunk.defined, decoder })
    }

    /// The stored values of `rows`, which lie in the page and not before the next.
    pub(super) fn read(&mut self, rows: Range<u64>) -> Result<Chunk> {
        let (gap, count) = ((rows.start - self.next) as usize, (rows.end - rows.start) as usize);
        let (mut passed, mut missing, mut row) = (gap, Vec::new(), 0);
        if let Some(levels) = &mut self.levels {
            let defined = self.defined;
            levels.visit(gap, |level, times| passed -= if level == defined { 0 } else { times })?;
            levels.visit(count, |level, times| {
                if level != defined {
                    missing.extend(row..row + times);
                }
                row += times;
            })?;
        }
        self.decoder.skip(passed)?;
        let values = self.decoder.read(count - missing.len())?;
        self.next = rows.end;
        if self.next == self.page.rows.end {
            self.decoder.finish()?;
        }
        Ok(Chunk::new(values, missing))
    }
}
