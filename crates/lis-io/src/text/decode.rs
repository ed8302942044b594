//! From stored bytes to UTF-8: compression, then encoding.

use crate::{Error, Result, escape};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::{self, Cursor, Read};

pub(super) type Bytes = Box<dyn Read + Send>;

/// The bytes from which the encoding is told.
const PROBE_BYTES: u64 = 64 << 10;

/// How files begin that are neither text nor compressed in a way that is read.
const OTHER_FORMATS: [(&[u8], &str); 11] = [
    (b"\xfd7zXZ\0", "compressed with xz; pipe it in through `xz -dc`"),
    (b"BZh91AY&SY", "compressed with bzip2; pipe it in through `bzip2 -dc`"),
    (b"\x04\x22\x4d\x18", "compressed with LZ4; pipe it in through `lz4 -dc`"),
    (b"\x93NUMPY", "a compressed NumPy file; decompress it first"),
    (b"PAR1\x15", "a compressed Parquet file; decompress it first"),
    (b"ARROW1\0", "an Arrow file; save it as Parquet or CSV"),
    (b"SQLite format 3\0", "an SQLite database; export the column as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel or other Office file; save it as CSV"),
    (b"%PDF-", "a PDF file"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// The text in `stored`, and the name of its code page if that is a guess. UTF-8 is passed on
/// unchecked, so fields go through [`to_utf8`] where their characters matter.
pub(super) fn open(stored: Bytes, label: Option<&str>) -> Result<(Bytes, Option<&'static str>)> {
    let mut rest = decompress(stored)?;
    let mut start = read_start(&mut rest, PROBE_BYTES)?;
    if let Some((_, what)) = OTHER_FORMATS.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(Error::Unsupported(format!("this is {what}")));
    }
    let stated = label.map(named_encoding).transpose()?;
    let (encoding, guessed) = match (Encoding::for_bom(&start), stated) {
        (Some((marked, length)), _) => {
            start.drain(..length);
            (marked, false)
        }
        (None, Some(stated)) => (stated, false),
        (None, None) => detect(&start)?,
    };
    let mut text: Bytes = Box::new(Cursor::new(start).chain(rest));
    if encoding != UTF_8 {
        text = Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text));
    }
    Ok((text, guessed.then(|| encoding.name())))
}

/// A field as a string. Bytes that are not UTF-8 are taken as Windows-1252.
pub(super) fn to_utf8(field: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(field) {
        return text.into();
    }
    let mut text = String::new();
    for chunk in field.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text.into()
}

fn read_start(bytes: &mut Bytes, count: u64) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    bytes.take(count).read_to_end(&mut start)?;
    Ok(start)
}

fn decompress(mut stored: Bytes) -> io::Result<Bytes> {
    let magic = read_start(&mut stored, 4)?;
    let whole = Cursor::new(magic.clone()).chain(stored);
    Ok(match magic[..] {
        [0x1f, 0x8b, ..] => Box::new(Compressed("gzip", flate2::read::MultiGzDecoder::new(whole))),
        // A frame, or the skippable frame that parallel compressors put first.
        [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
            Box::new(Compressed("zstd", zstd::Decoder::new(whole)?))
        }
        _ => Box::new(whole),
    })
}

/// A decompressor whose errors name its format.
struct Compressed<R>(&'static str, R);

impl<R: Read> Read for Compressed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| {
            let why = format!("the {} data is damaged or cut short ({error})", self.0);
            io::Error::new(error.kind(), why)
        })
    }
}

fn named_encoding(label: &str) -> Result<&'static Encoding> {
    let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    find(label).or_else(|| find(&label.replace('-', ""))).ok_or_else(|| {
        Error::Unsupported(format!(
            "--encoding {} is not known; try utf-8, utf-16le, windows-1252 or shift_jis",
            escape(label)
        ))
    })
}

/// The encoding of text without a byte-order mark, and whether it is only a guess.
fn detect(start: &[u8]) -> Result<(&'static Encoding, bool)> {
    let is_control = |byte: u8| matches!(byte, 0..=8 | 0x0e..=0x19);
    let pairs = start.as_chunks::<2>().0;
    for (encoding, low) in [(UTF_16LE, 0), (UTF_16BE, 1)] {
        let narrow = || pairs.iter().filter(|pair| pair[1 - low] == 0).map(|pair| pair[low]);
        if 2 * narrow().count() > pairs.len() && !narrow().any(is_control) {
            return Ok((encoding, false));
        }
    }
    let controls = start.iter().filter(|&&byte| is_control(byte)).count();
    if controls > 1 + start.len() / 25 {
        return Err(Error::Unsupported(
            "this is not text; raw binary values need --dtype, such as --dtype u32, \
             and --encoding utf-8 reads it as text all the same"
                .into(),
        ));
    }
    let (mut sequences, mut strays) = (0, 0);
    for chunk in start.utf8_chunks() {
        sequences += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    // The probe may end within a character.
    if strays <= sequences + usize::from(start.len() as u64 == PROBE_BYTES) {
        return Ok((UTF_8, false));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(start, false);
    Ok((detector.guess(None, Utf8Detection::Deny), true))
}
