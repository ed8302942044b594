//! Blocks that are compressed on their own and whose size is stated: pages and buffers.
//!
//! A stated size is never trusted with more memory than the compressed bytes can bear out.

use super::lz4::Frames;
use std::cell::RefCell;
use std::io::{self, ErrorKind, Read};

/// A stated size up to this is allocated at once. Past it, memory follows the bytes produced.
const TRUSTED_BYTES: usize = 16 << 20;
/// The most that the formats let a byte expand to, rounded up.
const SNAPPY_RATIO: usize = 22;
const LZ4_RATIO: usize = 256;
/// The first seven bits of Brotli data whose window may be as large as 1 GiB. This is an extension
/// that no writer of tables uses.
const BROTLI_LARGE_WINDOW: u8 = 0x11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Codec {
    Snappy,
    Gzip,
    Brotli,
    Zstd,
    Lz4Block,
    Lz4Frame,
    /// Parquet's first LZ4 codec. Writers took it for Hadoop's framing, a frame or a bare block.
    Lz4Any,
}

impl Codec {
    /// The `size` bytes that `packed` holds. It is an error if it holds more or fewer.
    pub(crate) fn unpack(self, packed: &[u8], size: usize) -> io::Result<Vec<u8>> {
        let zeroed = |ratio: usize| match size <= packed.len().saturating_mul(ratio) {
            true => Ok(vec![0; size]),
            false => Err(wrong_size()),
        };
        let bytes = match self {
            Self::Snappy => {
                let mut bytes = zeroed(SNAPPY_RATIO)?;
                let count = snap::raw::Decoder::new().decompress(packed, &mut bytes)?;
                bytes.truncate(count);
                bytes
            }
            Self::Lz4Block => {
                let mut bytes = zeroed(LZ4_RATIO)?;
                let count = lz4_flex::decompress_into(packed, &mut bytes);
                bytes.truncate(count.map_err(io::Error::other)?);
                bytes
            }
            Self::Lz4Any => match hadoop_lz4(packed, size) {
                Some(bytes) => bytes,
                None => (Self::Lz4Frame.unpack(packed, size))
                    .or_else(|_| Self::Lz4Block.unpack(packed, size))?,
            },
            Self::Zstd if size <= TRUSTED_BYTES => {
                // To set a decoder up takes as long as to unpack a small page.
                thread_local!(static ZSTD: RefCell<zstd::bulk::Decompressor<'static>> = RefCell::default());
                let mut bytes = Vec::with_capacity(size);
                ZSTD.with_borrow_mut(|zstd| zstd.decompress_to_buffer(packed, &mut bytes))?;
                bytes
            }
            Self::Zstd => drain(zstd::Decoder::with_buffer(packed)?, size)?,
            Self::Gzip => drain(flate2::bufread::MultiGzDecoder::new(packed), size)?,
            Self::Lz4Frame => drain(Frames::new(packed)?, size)?,
            Self::Brotli if packed.first().is_some_and(|b| b & 0x7f == BROTLI_LARGE_WINDOW) => {
                return Err(io::Error::other("its window is too large"));
            }
            Self::Brotli => drain(brotli::Decompressor::new(packed, 4096), size)?,
        };
        if bytes.len() == size { Ok(bytes) } else { Err(wrong_size()) }
    }
}

/// What a decoder yields, up to one byte more than `size`.
fn drain(decoder: impl Read, size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(size.min(TRUSTED_BYTES));
    decoder.take(size as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Blocks that each follow their sizes, unpacked and packed, in four big-endian bytes.
fn hadoop_lz4(mut packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        let (unpacked_size, rest) = packed.split_first_chunk()?;
        let (packed_size, rest) = rest.split_first_chunk()?;
        let (block, rest) = rest.split_at_checked(u32::from_be_bytes(*packed_size) as usize)?;
        let unpacked_size = u32::from_be_bytes(*unpacked_size) as usize;
        if unpacked_size > size - bytes.len() {
            return None;
        }
        bytes.extend(Codec::Lz4Block.unpack(block, unpacked_size).ok()?);
        packed = rest;
    }
    (bytes.len() == size).then_some(bytes)
}

fn wrong_size() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "it does not have the size that is stated")
}
