//! A batch of rows in an IPC file, and one column's buffers in it.

use super::cells::{Buffers, Cells, bit, damaged};
use super::schema::Position;
use crate::compression::Codec;
use crate::disk::Handle;
use crate::table::Limit;
use crate::{Chunk, Result};
use arrow_ipc::{CompressionType, RecordBatch};
use bytes::Bytes;
use std::collections::HashMap;
use std::ops::Range;

/// A compressed buffer starts with its size once unpacked, or with this if it was left as it is.
const NOT_PACKED: i64 = -1;

pub(super) struct Batch {
    pub(super) rows: u64,
    codec: Option<Codec>,
    /// For each array, whether it has nulls.
    has_nulls: Vec<bool>,
    /// Where each buffer is in the file.
    buffers: Vec<Range<u64>>,
    /// For each array of views, its buffers of long strings.
    long_buffers: Vec<usize>,
}

impl Batch {
    /// The batch that `stated` describes, whose buffers lie in `body`.
    pub(super) fn new(stated: RecordBatch, body: &Range<u64>) -> Result<Self> {
        let codec = match stated.compression().map(|compression| compression.codec()) {
            None => None,
            Some(CompressionType::LZ4_FRAME) => Some(Codec::Lz4Frame),
            Some(CompressionType::ZSTD) => Some(Codec::Zstd),
            Some(_) => return Err(damaged("its compression is not known")),
        };
        let extent = |buffer: &arrow_ipc::Buffer| {
            let start = body.start.checked_add(buffer.offset().try_into().ok()?)?;
            let end = start.checked_add(buffer.length().try_into().ok()?)?;
            (end <= body.end).then_some(start..end)
        };
        let buffers = stated.buffers().into_iter().flatten().map(extent).collect::<Option<_>>();
        let buffers: Vec<_> = buffers.ok_or_else(|| damaged("a buffer lies outside its batch"))?;
        let counts = stated.variadicBufferCounts().into_iter().flatten();
        let long_buffers = counts.map(|count| (count as usize).min(buffers.len())).collect();
        let has_nulls = stated.nodes().into_iter().flatten().map(|n| n.null_count() != 0).collect();
        // Nulls need no bytes, so the size of the body does not limit every batch.
        let most_rows = (body.end - body.start).saturating_mul(1 << 10).max(i32::MAX as u64);
        let rows = u64::try_from(stated.length()).ok().filter(|&rows| rows <= most_rows);
        let rows = rows.ok_or_else(|| damaged("a batch has an impossible length"))?;
        Ok(Self { rows, codec, has_nulls, buffers, long_buffers })
    }

    pub(super) fn memory(&self) -> u64 {
        let lists = self.has_nulls.len() + 16 * self.buffers.len() + 8 * self.long_buffers.len();
        (size_of::<Self>() + lists) as u64
    }

    /// The array of `cells` at the end of `path`, after the structs that it is in.
    pub(super) fn array(&self, cells: &Cells, path: &[Position]) -> Result<Array> {
        let find = || {
            let (mut bitmaps, mut buffers) = (Vec::new(), &self.buffers[..]);
            for at in path.iter().filter(|_| !matches!(cells, Cells::Null)) {
                let long: usize = self.long_buffers.get(..at.view_arrays)?.iter().sum();
                let (bitmap, rest) = self.buffers.get(at.buffers + long..)?.split_first()?;
                bitmaps.extend(self.has_nulls.get(at.arrays)?.then(|| bitmap.clone()));
                buffers = rest;
            }
            let count = match cells {
                Cells::Null => 0,
                Cells::Bits | Cells::Fixed(_) => 1,
                Cells::Offsets(_) => 2,
                Cells::Views => 1 + self.long_buffers.get(path.last()?.view_arrays)?,
            };
            Some((bitmaps, buffers.get(..count)?.to_vec()))
        };
        let (bitmaps, buffers) =
            find().ok_or_else(|| damaged("a batch does not match the schema"))?;
        let array =
            Array { rows: self.rows, cells: cells.clone(), codec: self.codec, bitmaps, buffers };
        let stored = array.buffers.first().map_or(0, |first| first.end - first.start);
        if self.codec.is_none() && self.rows > 0 && cells.extent(&(0..self.rows)).end > stored {
            return Err(damaged("a buffer is too short"));
        }
        Ok(array)
    }
}

/// One column of a batch.
pub(super) struct Array {
    pub(super) rows: u64,
    pub(super) cells: Cells,
    pub(super) codec: Option<Codec>,
    /// A row is null if its bit is clear in any of these.
    pub(super) bitmaps: Vec<Range<u64>>,
    pub(super) buffers: Vec<Range<u64>>,
}

/// The compressed buffers of an array that have been unpacked, by where they start in the file.
pub(super) type Unpacked = HashMap<u64, Bytes>;

impl Array {
    pub(super) fn extents(&self) -> impl Iterator<Item = &Range<u64>> {
        self.bitmaps.iter().chain(&self.buffers).filter(|extent| !extent.is_empty())
    }

    /// The stored values of `rows`, of which there is at least one.
    pub(super) fn read(
        &self,
        rows: Range<u64>,
        (handle, unpacked): (&mut Handle, &mut Unpacked),
        limit: Limit,
    ) -> Result<Chunk> {
        let count = limit.check("a run of values", 8 * (rows.end - rows.start))? / 8;
        let mut stored = Stored { array: self, handle, unpacked, limit };
        let bitmaps =
            self.bitmaps.iter().map(|bitmap| stored.bytes(bitmap, Cells::Bits.extent(&rows)));
        let bitmaps = bitmaps.collect::<Result<Vec<_>>>()?;
        let is_null = |&row: &usize| bitmaps.iter().any(|bitmap| !bit(bitmap, rows.start, row));
        let missing =
            if bitmaps.is_empty() { Vec::new() } else { (0..count).filter(is_null).collect() };
        self.cells.read(rows, missing, &mut stored, limit)
    }
}

/// The buffers of an array, as its file has them.
struct Stored<'a> {
    array: &'a Array,
    handle: &'a mut Handle,
    unpacked: &'a mut Unpacked,
    limit: Limit,
}

impl Stored<'_> {
    /// Some bytes of the buffer that lies in `extent`.
    fn bytes(&mut self, extent: &Range<u64>, bytes: Range<u64>) -> Result<Bytes> {
        let too_short = || Err(damaged("a buffer is too short"));
        match self.array.codec {
            _ if bytes.is_empty() => Ok(Bytes::new()),
            None if bytes.end > extent.end - extent.start => too_short(),
            None => {
                self.limit.check("a run of values", bytes.end - bytes.start)?;
                self.handle.slice(extent.start + bytes.start..extent.start + bytes.end)
            }
            Some(codec) => match self.unpack(extent, codec)? {
                whole if bytes.end > whole.len() as u64 => too_short(),
                whole => Ok(whole.slice(bytes.start as usize..bytes.end as usize)),
            },
        }
    }

    fn unpack(&mut self, extent: &Range<u64>, codec: Codec) -> Result<Bytes> {
        if let Some(whole) = self.unpacked.get(&extent.start) {
            return Ok(whole.clone());
        }
        let held: u64 = self.unpacked.values().map(|whole| whole.len() as u64).sum();
        let what = "a column of a compressed batch";
        self.limit.check(what, held + (extent.end - extent.start))?;
        let stored = self.handle.slice(extent.clone())?;
        let size = stored.first_chunk().map(|size| i64::from_le_bytes(*size));
        let whole = match size.ok_or_else(|| damaged("a buffer is too short"))? {
            NOT_PACKED => stored.slice(8..),
            size => {
                self.limit.check(what, held.saturating_add(size as u64))?;
                let whole = codec.unpack(&stored[8..], size as usize);
                whole.map_err(|e| damaged(format_args!("a buffer cannot be unpacked: {e}")))?.into()
            }
        };
        Ok(self.unpacked.entry(extent.start).or_insert(whole).clone())
    }
}

impl Buffers for Stored<'_> {
    fn slice(&mut self, buffer: usize, bytes: Range<u64>) -> Result<Bytes> {
        let extent = self.array.buffers.get(buffer);
        self.bytes(extent.ok_or_else(|| damaged("a string lies in no buffer"))?, bytes)
    }
}
