//! The values of one page, in any encoding, a run at a time.

use super::alp::Alp;
use super::delta::{Arrays, Integers};
use super::fault::{damaged, short_page};
use super::header as encoding;
use super::hybrid::Hybrid;
use super::types::Decoding;
use crate::table::{Limit, look_up};
use crate::{Error, Result, Values};
use bytes::Bytes;
use parquet::basic::Type;
use std::sync::Arc;

/// Values that can be passed over only by decoding them are decoded this many at a time.
const SKIPPED_AT_ONCE: usize = 1024;

pub(super) struct Decoder {
    state: State,
    decoding: Decoding,
    limit: Limit,
}

enum State {
    /// Values of one width, end to end: those still to come.
    Fixed {
        data: Bytes,
        width: usize,
    },
    /// The first byte of every value, then the second, and so on.
    Split {
        data: Bytes,
        width: usize,
        next: usize,
    },
    /// Byte arrays, each behind its length.
    Counted(Bytes),
    Booleans(Hybrid),
    Indices(Hybrid, Arc<Values>),
    Integers(Integers),
    Arrays(Box<Arrays>),
    Alp(Box<Alp>),
}

impl Decoder {
    /// For the `count` values in `data`. There is a `dictionary` if the encoding needs one.
    pub(super) fn new(
        mut data: Bytes,
        (code, count): (u32, usize),
        dictionary: Option<Arc<Values>>,
        decoding: &Decoding,
        limit: Limit,
    ) -> Result<Self> {
        use Type::{BOOLEAN, BYTE_ARRAY, DOUBLE, FIXED_LEN_BYTE_ARRAY, FLOAT, INT32, INT64};
        let state = match (code, decoding.physical, decoding.width, dictionary) {
            // A page of nulls may lack even the header of its encoding.
            _ if count == 0 && data.is_empty() => State::Counted(data),
            (.., Some(dictionary)) => {
                let width = *data.first().ok_or_else(short_page)?;
                State::Indices(Hybrid::new(data.split_off(1), width.into())?, dictionary)
            }
            (encoding::PLAIN, BOOLEAN, ..) => State::Booleans(Hybrid::packed(data, 1)),
            (encoding::RLE, BOOLEAN, ..) => State::Booleans(Hybrid::new(counted(&mut data)?, 1)?),
            (encoding::PLAIN, _, None, _) => State::Counted(data),
            (encoding::PLAIN, _, Some(width), _) => {
                State::Fixed { data: exactly(data, count, width)?, width }
            }
            (encoding::BYTE_STREAM_SPLIT, _, Some(width), _) => {
                State::Split { data: exactly(data, count, width)?, width, next: 0 }
            }
            (encoding::DELTA_BINARY_PACKED, INT32 | INT64, ..) => {
                State::Integers(Integers::new(data, count)?)
            }
            (encoding::DELTA_LENGTH_BYTE_ARRAY, BYTE_ARRAY | FIXED_LEN_BYTE_ARRAY, ..) => {
                State::Arrays(Arrays::whole(data, count)?.into())
            }
            (encoding::DELTA_BYTE_ARRAY, BYTE_ARRAY | FIXED_LEN_BYTE_ARRAY, ..) => {
                State::Arrays(Arrays::sharing(data, count)?.into())
            }
            (encoding::ALP, physical @ (FLOAT | DOUBLE), ..) => {
                State::Alp(Alp::new(data, count, physical)?.into())
            }
            (_, physical, ..) => {
                let why =
                    format!("Parquet's encoding {code} is not known for values of {physical}");
                return Err(Error::Unsupported(why));
            }
        };
        Ok(Self { state, decoding: decoding.clone(), limit })
    }

    /// The next `count` stored values, NaN among them. There must be that many left.
    pub(super) fn read(&mut self, count: usize) -> Result<Values> {
        let decoding = &self.decoding;
        match &mut self.state {
            State::Fixed { data, width } => decoding.packed(&data.split_to(count * *width)),
            State::Split { data, width, next } => {
                let mut packed = vec![0; count * *width];
                for (byte, stream) in data.chunks((data.len() / *width).max(1)).enumerate() {
                    let values = packed.chunks_exact_mut(*width);
                    values.zip(&stream[*next..]).for_each(|(value, &from)| value[byte] = from);
                }
                *next += count;
                decoding.packed(&packed)
            }
            State::Counted(data) => {
                let mut rest = &data[..];
                let arrays = (0..count).map_while(|_| {
                    let length = u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?);
                    rest.split_off(..length as usize)
                });
                let values = decoding.arrays(arrays)?;
                *data = data.slice(data.len() - rest.len()..);
                if values.len() == count { Ok(values) } else { Err(short_page()) }
            }
            State::Booleans(bits) => {
                Ok(Values::Signed(bits.read(count)?.into_iter().map(|b| (b != 0).into()).collect()))
            }
            State::Indices(indices, entries) => look_up(entries, &indices.read(count)?, self.limit),
            State::Integers(integers) => Ok(decoding.integers(integers.read(count)?)),
            State::Arrays(arrays) => decoding.arrays(arrays.read(count, self.limit)?.iter()),
            State::Alp(floats) => floats.read(count),
        }
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<()> {
        match &mut self.state {
            State::Fixed { data, width } => *data = data.slice(count * *width..),
            State::Split { next, .. } => *next += count,
            State::Booleans(hybrid) | State::Indices(hybrid, _) => hybrid.skip(count)?,
            _ => {
                for done in (0..count).step_by(SKIPPED_AT_ONCE) {
                    self.read(SKIPPED_AT_ONCE.min(count - done))?;
                }
            }
        }
        Ok(())
    }

    /// After the last value: checks that no others follow, where the encoding tells.
    pub(super) fn finish(&self) -> Result<()> {
        if let State::Counted(rest) = &self.state { only_padding(rest) } else { Ok(()) }
    }
}

/// Takes from the front of `data` a length of four bytes, and returns that many more.
pub(super) fn counted(data: &mut Bytes) -> Result<Bytes> {
    let length = data.first_chunk().map(|length| u32::from_le_bytes(*length) as usize);
    let length = length.filter(|&length| length <= data.len() - 4).ok_or_else(short_page)?;
    Ok(data.split_to(4 + length).split_off(4))
}

/// The bytes of `count` values, which is all that `data` may hold.
fn exactly(mut data: Bytes, count: usize, width: usize) -> Result<Bytes> {
    let size = count.checked_mul(width).filter(|&size| size <= data.len());
    only_padding(&data.split_off(size.ok_or_else(short_page)?))?;
    Ok(data)
}

/// Values beyond those that the levels count mean that the levels are wrong. Some writers, such as
/// fastparquet, end each page with zeros.
fn only_padding(rest: &[u8]) -> Result<()> {
    match rest.iter().all(|&byte| byte == 0) {
        true => Ok(()),
        false => Err(damaged("a page's levels and values differ in number")),
    }
}
