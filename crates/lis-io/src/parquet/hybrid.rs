//! Parquet's hybrid of run-length encoding and bit packing, for levels, indices and booleans.
//!
//! Each run starts with a varint. If that is even, half of it counts the repeats of the one value
//! that follows. If it is odd, half of it counts groups of eight values, packed lowest bit first.

use super::fault::{damaged, short_page};
use super::thrift::Reader;
use crate::Result;
use bytes::Bytes;

#[derive(Clone, Copy)]
enum Run {
    Repeated(u32),
    /// The bit at which the next value starts.
    Packed(u64),
}

#[derive(Clone)]
pub(super) struct Hybrid {
    data: Bytes,
    /// The bits in a value: 32 at most.
    width: u32,
    run: Run,
    /// The values left in the run, and where the next run starts.
    left: u64,
    next: usize,
    /// Whether a run has claimed a group of which there is no byte.
    overran: bool,
}

impl Hybrid {
    pub(super) fn new(data: Bytes, width: u32) -> Result<Self> {
        if width > u32::BITS {
            return Err(damaged(format_args!("a page has indices of {width} bits")));
        }
        // Values of no bits are all zero, and writers differ in which runs they give for them.
        let left = if width == 0 { u64::MAX } else { 0 };
        Ok(Self { data, width, run: Run::Repeated(0), left, next: 0, overran: false })
    }

    /// Packed values with no runs around them. `width` is from 1 to 32.
    pub(super) fn packed(data: Bytes, width: u32) -> Self {
        let (left, next) = (8 * data.len() as u64 / u64::from(width), data.len());
        Self { data, width, run: Run::Packed(0), left, next, overran: false }
    }

    /// Whether the runs so far hold just the values taken, but for the padding of packed ones.
    pub(super) fn ends_here(&self) -> bool {
        !self.overran && (self.left == 0 || matches!(self.run, Run::Packed(_)))
    }

    /// Gives the next `count` values to `take`, each with how many times it repeats.
    #[inline]
    pub(super) fn visit(&mut self, count: usize, mut take: impl FnMut(u32, usize)) -> Result<()> {
        self.runs(count, |hybrid, count| match hybrid.run {
            Run::Repeated(value) => take(value, count),
            Run::Packed(first) => hybrid.unpack(first, count).for_each(|value| take(value, 1)),
        })
    }

    pub(super) fn read(&mut self, count: usize) -> Result<Vec<u32>> {
        let mut values = Vec::with_capacity(count);
        self.runs(count, |hybrid, count| match hybrid.run {
            Run::Repeated(value) => values.resize(values.len() + count, value),
            Run::Packed(first) => values.extend(hybrid.unpack(first, count)),
        })?;
        Ok(values)
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<()> {
        self.runs(count, |_, _| {})
    }

    #[inline]
    fn unpack(&self, first: u64, count: usize) -> impl Iterator<Item = u32> {
        let (data, width) = (&self.data[..], u64::from(self.width));
        let mask = (1 << width) - 1;
        (0..count).map(move |index| (bits_from(data, first + index as u64 * width) & mask) as u32)
    }

    /// Moves on by `count` values, and calls `part` with how many of them each run holds.
    #[inline]
    fn runs(&mut self, mut count: usize, mut part: impl FnMut(&Self, usize)) -> Result<()> {
        while count > 0 {
            while self.left == 0 {
                self.start_run().ok_or_else(short_page)?;
            }
            let taken = self.left.min(count as u64);
            part(self, taken as usize);
            if let Run::Packed(bit) = &mut self.run {
                *bit += taken * u64::from(self.width);
            }
            self.left -= taken;
            count -= taken as usize;
        }
        Ok(())
    }

    fn start_run(&mut self) -> Option<()> {
        let mut reader = Reader(&self.data[self.next..]);
        let head = reader.varint().ok()?;
        let (length, width) = (head >> 1, u64::from(self.width));
        if head & 1 == 0 {
            let bytes = reader.bytes(width.div_ceil(8)).ok()?;
            let value = bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
            (self.run, self.left) = (Run::Repeated(value), length);
        } else {
            // Some writers leave out the bytes of the last group that would only be padding.
            let bytes = length.saturating_mul(width).min(reader.0.len() as u64);
            self.overran |= length > bytes.div_ceil(width);
            let first = 8 * (self.data.len() - reader.0.len()) as u64;
            (self.run, self.left) = (Run::Packed(first), 8 * bytes / width);
            reader.bytes(bytes).ok()?;
        }
        self.next = self.data.len() - reader.0.len();
        Some(())
    }
}

/// At least 57 bits of `data` from the bit `first` on, with zeros past its end.
#[inline]
pub(super) fn bits_from(data: &[u8], first: u64) -> u64 {
    let rest = data.get((first / 8) as usize..).unwrap_or_default();
    let word = match rest.first_chunk() {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    word >> (first % 8)
}
