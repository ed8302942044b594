//! Compressed files, told by their signatures and unpacked as they are read.

mod block;
mod lz4;
#[cfg(test)]
mod tests;
mod zip;

pub(crate) use block::Codec;

use crate::{Error, Result};
use std::io::{self, BufRead, BufReader, Cursor, Read};

type Reader = Box<dyn Read + Send>;

/// The bytes that tell any of the signatures.
pub(crate) const SIGNATURE_BYTES: usize = 10;
/// The most history that a decoder may keep: zstd's own default limit, and twice what `xz -9` uses.
const WINDOW_BYTES: u64 = 128 << 20;
/// Compressed bytes are read this many at a time, so that system calls cost little.
const BUFFER_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
    Lz4,
    Zip,
}

impl Compression {
    /// The compression of a file that begins with `start`: [`SIGNATURE_BYTES`], or all it has.
    pub(crate) fn detect(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x1f, 0x8b, 0x08, ..] => Self::Gzip,
            // A frame, or the skippable frame that parallel compressors put first.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            // Text may begin with these letters, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..]
                if mark.starts_with(b"1AY&SY") || mark.starts_with(b"\x17rE8P\x90") =>
            {
                Self::Bzip2
            }
            // A frame, or the legacy frame of `lz4 -l`.
            [0x04, 0x22, 0x4d, 0x18, ..] | [0x02, 0x21, 0x4c, 0x18, ..] => Self::Lz4,
            // A member, or the end of an archive that has none.
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            _ => return None,
        })
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Lz4 => "LZ4",
            Self::Zip => "zip",
        }
    }

    fn decoder(self, stored: impl BufRead + Send + 'static) -> io::Result<Reader> {
        Ok(match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(stored)),
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stored)?;
                decoder.window_log_max(WINDOW_BYTES.ilog2())?;
                Box::new(decoder)
            }
            Self::Xz => {
                use liblzma::stream::{CONCATENATED, Stream};
                let stream = Stream::new_stream_decoder(WINDOW_BYTES, CONCATENATED)?;
                Box::new(liblzma::bufread::XzDecoder::new_stream(stored, stream))
            }
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(stored)),
            Self::Lz4 => Box::new(lz4::Frames::new(stored)?),
            Self::Zip => Box::new(zip::OnlyFile::open(stored)?),
        })
    }

    /// A decoder's error in words that name the format.
    fn explain(self, error: io::Error) -> io::Error {
        let (name, cause) = (self.name(), error.to_string());
        let mebibytes = WINDOW_BYTES >> 20;
        let why = match self {
            _ if error.kind() == io::ErrorKind::Unsupported => return error,
            Self::Zstd if cause.contains("too much memory") => format!(
                "this is long-window zstd (--long), which needs more than {mebibytes} MiB to \
                 unpack; pipe it in through `zstd -dc --long=31`"
            ),
            Self::Xz if cause.contains("memory limit") => format!(
                "this xz file needs more than {mebibytes} MiB to unpack; pipe it in through \
                 `xz -dc`"
            ),
            _ => format!("the {name} data is damaged or cut short ({cause})"),
        };
        io::Error::new(error.kind(), why)
    }
}

/// The bytes that `stored` unpacks to, or its own if it is not compressed. Members that were
/// concatenated are read one after another.
pub(crate) fn decompress(mut stored: Reader) -> Result<Reader> {
    let mut start = Vec::new();
    stored.by_ref().take(SIGNATURE_BYTES as u64).read_to_end(&mut start)?;
    let compression = Compression::detect(&start);
    let whole = Cursor::new(start).chain(stored);
    let Some(compression) = compression else { return Ok(Box::new(whole)) };
    match compression.decoder(BufReader::with_capacity(BUFFER_BYTES, whole)) {
        Ok(decoder) => Ok(Box::new(Explained { compression, decoder })),
        Err(error) if error.kind() == io::ErrorKind::Unsupported => {
            Err(Error::Unsupported(error.to_string()))
        }
        Err(error) => Err(compression.explain(error).into()),
    }
}

/// A decoder whose errors name its format.
struct Explained {
    compression: Compression,
    decoder: Reader,
}

impl Read for Explained {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| self.compression.explain(error))
    }
}
