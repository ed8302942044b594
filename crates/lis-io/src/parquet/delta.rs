//! The encodings that store differences: of integers, of lengths, and of shared prefixes.
//!
//! Integers follow a header that gives the sizes of blocks, the count and the first value. Each
//! block has its least difference, the bit width of each of its miniblocks, and then these, which
//! hold how far each difference lies above the least.

use super::fault::{damaged, short_page};
use super::hybrid::bits_from;
use super::thrift::{Fault, Reader};
use crate::table::Limit;
use crate::{Result, Strings};
use bytes::Bytes;
use std::ops::Range;

/// `DELTA_BINARY_PACKED`. Sums wrap round, as those of the writer did.
#[derive(Clone)]
pub(super) struct Integers {
    data: Bytes,
    miniblocks: u64,
    miniblock_values: u64,
    /// The last value given or, while `is_fresh`, the first.
    value: i64,
    is_fresh: bool,
    least: i64,
    /// Where the widths of the block's remaining miniblocks are, and where the next one starts.
    widths: Range<usize>,
    next: usize,
    /// In the current miniblock: the bits in a value, where the next is, and how many are left.
    width: u64,
    bit: u64,
    left: u64,
}

impl Integers {
    /// `data` has to hold `count` of them.
    pub(super) fn new(data: Bytes, count: usize) -> Result<Self> {
        let mut reader = Reader(&data);
        let mut header = || -> Result<_, Fault> {
            Ok((reader.varint()?, reader.varint()?, reader.varint()?, reader.zigzag()?))
        };
        let (block_values, miniblocks, stated, value) = header().map_err(|_| short_page())?;
        let miniblock_values = block_values.checked_div(miniblocks).unwrap_or(0);
        if !(8..=u32::MAX.into()).contains(&miniblock_values) || miniblock_values % 8 != 0 {
            return Err(damaged("a page of differences has an invalid block size"));
        } else if stated != count as u64 {
            return Err(damaged("a page's levels and values differ in number"));
        }
        let next = data.len() - reader.0.len();
        let (least, widths, width, bit, left) = Default::default();
        let is_fresh = true;
        Ok(Self {
            data,
            miniblocks,
            miniblock_values,
            value,
            is_fresh,
            least,
            widths,
            next,
            width,
            bit,
            left,
        })
    }

    pub(super) fn read(&mut self, count: usize) -> Result<Vec<i64>> {
        let mut values = Vec::with_capacity(count);
        if count > 0 && std::mem::take(&mut self.is_fresh) {
            values.push(self.value);
        }
        while values.len() < count {
            if self.left == 0 {
                self.start_miniblock().ok_or_else(short_page)?;
            }
            let taken = self.left.min((count - values.len()) as u64);
            let (data, first, width) = (&self.data[..], self.bit, self.width);
            (self.bit, self.left) = (first + taken * width, self.left - taken);
            if self.bit > 8 * data.len() as u64 {
                return Err(short_page());
            }
            let mask = u64::MAX.checked_shr(64 - width as u32).unwrap_or(0);
            let (mut value, least) = (self.value, self.least);
            values.extend((0..taken as usize).map(|index| {
                let bit = first + index as u64 * width;
                let high = if width > 56 { bits_from(data, bit + 32) << 32 } else { 0 };
                let excess = (bits_from(data, bit) | high) & mask;
                value = value.wrapping_add(least).wrapping_add_unsigned(excess);
                value
            }));
            self.value = value;
        }
        Ok(values)
    }

    /// The bytes that follow the `count` integers, none of which has been read.
    fn rest(mut self, count: usize) -> Result<Bytes> {
        for _ in 0..(count as u64).saturating_sub(1).div_ceil(self.miniblock_values) {
            self.start_miniblock().ok_or_else(short_page)?;
        }
        Ok(self.data.slice(self.next..))
    }

    fn start_miniblock(&mut self) -> Option<()> {
        if self.widths.is_empty() {
            let mut reader = Reader(&self.data[self.next..]);
            self.least = reader.zigzag().ok()?;
            let widths = reader.bytes(self.miniblocks).ok()?.len();
            self.next = self.data.len() - reader.0.len();
            self.widths = self.next - widths..self.next;
        }
        self.width = Some(self.data[self.widths.next()?].into()).filter(|&width| width <= 64)?;
        (self.bit, self.left) = (8 * self.next as u64, self.miniblock_values);
        let end = self.next as u64 + self.miniblock_values / 8 * self.width;
        self.next = end.min(self.data.len() as u64) as usize;
        Some(())
    }
}

/// Byte arrays, each of which may begin with some bytes of the one before.
pub(super) struct Arrays {
    /// How many bytes each shares, if any can.
    prefixes: Option<Integers>,
    /// How many bytes each adds, and those bytes.
    lengths: Integers,
    data: Bytes,
    last: Vec<u8>,
}

impl Arrays {
    /// `DELTA_LENGTH_BYTE_ARRAY`: the lengths, then the bytes.
    pub(super) fn whole(data: Bytes, count: usize) -> Result<Self> {
        let lengths = Integers::new(data, count)?;
        Ok(Self { prefixes: None, data: lengths.clone().rest(count)?, lengths, last: Vec::new() })
    }

    /// `DELTA_BYTE_ARRAY`: the lengths of the shared prefixes, then the rest of each as above.
    pub(super) fn sharing(data: Bytes, count: usize) -> Result<Self> {
        let prefixes = Integers::new(data, count)?;
        let suffixes = Self::whole(prefixes.clone().rest(count)?, count)?;
        Ok(Self { prefixes: Some(prefixes), ..suffixes })
    }

    pub(super) fn read(&mut self, count: usize, limit: Limit) -> Result<Strings> {
        let lengths = self.lengths.read(count)?;
        let prefixes =
            self.prefixes.as_mut().map_or_else(|| Ok(vec![0; count]), |p| p.read(count))?;
        let sizes = lengths.iter().chain(&prefixes).map(|&size| u64::from(size as u32));
        limit.check("a run of strings", sizes.sum())?;
        let (mut strings, mut rest) = (Strings::default(), &self.data[..]);
        for (prefix, length) in prefixes.into_iter().zip(lengths) {
            if prefix as u32 as usize > self.last.len() {
                return Err(damaged("a string shares more bytes than the one before has"));
            }
            self.last.truncate(prefix as u32 as usize);
            self.last.extend(rest.split_off(..length as u32 as usize).ok_or_else(short_page)?);
            strings.push(&self.last);
        }
        self.data = self.data.slice(self.data.len() - rest.len()..);
        Ok(strings)
    }
}
