//! The ways that Arrow lays values out in buffers, and reading rows from each.

use crate::array::{Class, Dtype};
use crate::kind::Storage;
use crate::table::{Limit, look_up};
use crate::{Chunk, Error, Result, Strings, Values, escape};
use bytes::Bytes;
use std::ops::Range;

/// The bytes in the view of a string, and the longest string that lies in its view.
const VIEW_BYTES: usize = 16;
const INLINE_BYTES: usize = 12;

/// The buffers of an array that follow its bitmap of nulls.
pub(super) trait Buffers {
    /// Some bytes of one buffer. It is an error if there are not that many.
    fn slice(&mut self, buffer: usize, bytes: Range<u64>) -> Result<Bytes>;
}

#[derive(Clone, Debug)]
pub(crate) enum Cells {
    /// No buffer: every row is null.
    Null,
    Bits,
    Fixed(Fixed),
    /// Offsets of this many bytes each, then the bytes of the strings.
    Offsets(usize),
    /// A view of each string, then any number of buffers for the longer strings.
    Views,
}

/// Values of one width, little-endian.
#[derive(Clone, Debug)]
pub(crate) enum Fixed {
    Number(Dtype),
    /// A signed integer of this many bytes, to be stored in this way.
    Integer(usize, Storage),
    /// No type of value holds all of these, so they are stored as big-endian bytes, which sort alike.
    Unsigned128,
    /// At least one byte.
    Bytes(usize),
}

impl Fixed {
    pub(crate) fn width(&self) -> usize {
        match *self {
            Self::Number(ref dtype) => dtype.size,
            Self::Integer(width, _) | Self::Bytes(width) => width,
            Self::Unsigned128 => 16,
        }
    }

    /// The stored values that lie end to end in `bytes`, NaN among them.
    pub(crate) fn decode(&self, bytes: &[u8]) -> Result<Values> {
        let values = || bytes.chunks_exact(self.width());
        Ok(match *self {
            Self::Number(ref dtype) => dtype.numbers(bytes),
            Self::Integer(_, storage) => {
                integers(values().map(|v| v.iter().rev().copied()), storage)?
            }
            Self::Unsigned128 => {
                let reversed = |&value| u128::from_le_bytes(value).to_be_bytes();
                Values::Strings(bytes.as_chunks().0.iter().map(reversed).collect())
            }
            Self::Bytes(_) => Values::Strings(values().collect()),
        })
    }
}

/// The stored values of two's complement integers of any length, given highest byte first.
pub(crate) fn integers(
    integers: impl Iterator<Item = impl Iterator<Item = u8>>,
    storage: Storage,
) -> Result<Values> {
    let wide = integers.map(|mut bytes| {
        let first = bytes.next().map_or(0, |byte| i128::from(byte as i8));
        bytes.try_fold(first, |sum, byte| Some(sum.checked_mul(256)? | i128::from(byte)))
    });
    let values = match storage {
        Storage::Wide => wide.collect::<Option<_>>().map(Values::Instants),
        _ => wide.map(|value| value?.try_into().ok()).collect::<Option<_>>().map(Values::Signed),
    };
    let why = "a value has more digits than its type allows, or more than 38";
    values.ok_or_else(|| Error::Unsupported(why.into()))
}

impl Cells {
    /// The bytes of the first buffer that hold `rows`.
    pub(super) fn extent(&self, rows: &Range<u64>) -> Range<u64> {
        let scaled = |width: usize, end: u64| {
            rows.start.saturating_mul(width as u64)..end.saturating_mul(width as u64)
        };
        match self {
            Self::Null => 0..0,
            Self::Bits => rows.start / 8..rows.end.div_ceil(8),
            Self::Fixed(fixed) => scaled(fixed.width(), rows.end),
            Self::Offsets(width) => scaled(*width, rows.end + 1),
            Self::Views => scaled(VIEW_BYTES, rows.end),
        }
    }

    /// The stored values of `rows`, of which there is at least one. Those in `missing`, counted from
    /// the first, are null, and their cells may hold anything.
    pub(super) fn read(
        &self,
        rows: Range<u64>,
        missing: Vec<usize>,
        buffers: &mut dyn Buffers,
        limit: Limit,
    ) -> Result<Chunk> {
        let count = (rows.end - rows.start) as usize;
        if matches!(self, Self::Null) {
            return Ok(Chunk::new(Values::default(), (0..count).collect()));
        }
        let cells = buffers.slice(0, self.extent(&rows))?;
        let mut nulls = missing.iter().peekable();
        let present = (0..count).filter(|row| nulls.next_if_eq(&row).is_none());
        let values = match self {
            Self::Null | Self::Bits => {
                Values::Signed(present.map(|row| bit(&cells, rows.start, row).into()).collect())
            }
            Self::Fixed(fixed) if missing.is_empty() => fixed.decode(&cells)?,
            Self::Fixed(fixed) => {
                let (width, mut packed) = (fixed.width(), Vec::with_capacity(cells.len()));
                present.for_each(|row| packed.extend_from_slice(&cells[row * width..][..width]));
                fixed.decode(&packed)?
            }
            &Self::Offsets(width) => {
                let Values::Signed(offsets) =
                    Dtype::little_endian(Class::Signed, width).numbers(&cells)
                else {
                    unreachable!("signed integers are stored as such")
                };
                if offsets[0] < 0 || !offsets.is_sorted() {
                    return Err(damaged("the offsets of its strings are out of order"));
                }
                limit.check("a run of strings", offsets[count].abs_diff(offsets[0]))?;
                let bytes = buffers.slice(1, offsets[0] as u64..offsets[count] as u64)?;
                let at = |row: usize| (offsets[row] - offsets[0]) as usize;
                Values::Strings(present.map(|row| &bytes[at(row)..at(row + 1)]).collect())
            }
            Self::Views => {
                let views = cells.as_chunks().0;
                Values::Strings(viewed(present.map(|row| &views[row]), buffers, limit)?)
            }
        };
        Ok(Chunk::new(values, missing))
    }
}

/// A view is a length, then the string or else its first four bytes, its buffer and its offset.
fn viewed<'a>(
    views: impl Iterator<Item = &'a [u8; VIEW_BYTES]>,
    buffers: &mut dyn Buffers,
    limit: Limit,
) -> Result<Strings> {
    let (mut strings, mut total) = (Strings::default(), 0);
    for view in views {
        let word = |index: usize| u64::from(u32::from_le_bytes(view.as_chunks().0[index]));
        total += word(0);
        if word(0) <= INLINE_BYTES as u64 {
            strings.push(&view[4..][..word(0) as usize]);
        } else {
            limit.check("a run of strings", total)?;
            strings.push(&buffers.slice(1 + word(2) as usize, word(3)..word(3) + word(0))?);
        }
    }
    Ok(strings)
}

/// The bit for the row that is `row` after `first`, in the bytes of a bitmap from that of `first` on.
pub(super) fn bit(bytes: &[u8], first: u64, row: usize) -> bool {
    let index = (first % 8) as usize + row;
    bytes[index / 8] >> (index % 8) & 1 == 1
}

/// The rows of `dictionary` that `indices` name. A null entry makes a null row.
pub(super) fn entries(dictionary: &Chunk, indices: Chunk, limit: Limit) -> Result<Chunk> {
    // An index that does not fit is past the end of any dictionary.
    let mut numbers: Vec<u32> = match &indices.values {
        Values::Signed(all) => all.iter().map(|&i| i.try_into().unwrap_or(u32::MAX)).collect(),
        Values::Unsigned(all) => all.iter().map(|&i| i.try_into().unwrap_or(u32::MAX)).collect(),
        _ => return Err(damaged("the indices of a dictionary are not integers")),
    };
    let mut nulls = Vec::new();
    if !dictionary.missing.is_empty() {
        let among_values = |(row, number): (usize, u32)| {
            let nulls_before = dictionary.missing.binary_search(&(number as usize)).err();
            nulls.extend(nulls_before.is_none().then_some(row));
            Some(number - nulls_before? as u32)
        };
        numbers = indices.present_rows().zip(numbers).filter_map(among_values).collect();
    }
    nulls.extend(indices.missing);
    nulls.sort();
    Ok(Chunk::new(look_up(&dictionary.values, &numbers, limit)?, nulls))
}

pub(super) fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::Malformed(format!("the Arrow data cannot be read: {}", escape(&fault.to_string())))
}
