//! From stored bytes to UTF-8: compression, then encoding.

use super::boxes;
use super::limits::MAX_ROW_BYTES;
use crate::{Error, Result, compression, escape, format};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::io::{Cursor, Read};

pub(super) type Bytes = Box<dyn Read + Send>;

/// How files begin that hold no text in an encoding that is read.
const OTHER_FORMATS: [(&[u8], &str); 5] = [
    (b"\x93NUMPY", "a compressed NumPy file; decompress it first"),
    (b"PAR1\x15", "a compressed Parquet file; decompress it first"),
    (b"ARROW1\0", "a compressed Arrow file; decompress it first"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// The text of a file. UTF-8 is passed on unchecked, so fields go through [`to_utf8`] where their
/// characters matter.
pub(super) struct Decoded {
    pub(super) text: Bytes,
    pub(super) encoding: &'static Encoding,
    /// Whether the encoding is a code page that was guessed.
    pub(super) is_guess: bool,
    /// Whether it was a table of [box characters](boxes), which are gone.
    pub(super) is_drawn: bool,
    /// The length of the byte-order mark, which is left out.
    pub(super) mark_bytes: usize,
}

/// Unless `label` names the encoding, it is told from the first `probe_bytes`.
pub(super) fn open(stored: Bytes, label: Option<&str>, probe_bytes: usize) -> Result<Decoded> {
    let (mut rest, mut start) = (compression::decompress(stored)?, Vec::new());
    (&mut rest).take(probe_bytes as u64).read_to_end(&mut start)?;
    let other = OTHER_FORMATS.iter().find(|(magic, _)| start.starts_with(magic));
    if let Some(what) = other.map(|other| other.1).or_else(|| format::foreign(&start)) {
        return Err(Error::Unsupported(format!("this is {what}")));
    }
    let stated = label.map(named_encoding).transpose()?;
    let ((encoding, is_guess), mark_bytes) = match (Encoding::for_bom(&start), stated) {
        (Some((marked, length)), _) => ((marked, false), length),
        (None, Some(stated)) => ((stated, false), 0),
        (None, None) => (detect(&start, start.len() == probe_bytes)?, 0),
    };
    start.drain(..mark_bytes);
    let is_drawn = encoding == UTF_8 && boxes::begin(&start);
    if is_drawn {
        (&mut rest).take(MAX_ROW_BYTES as u64).read_to_end(&mut start)?;
        if start.len() >= MAX_ROW_BYTES {
            let why = "a table drawn with box characters is read up to 16 MiB; export it as CSV";
            return Err(Error::Unsupported(why.into()));
        }
        start = boxes::undraw(&to_utf8(&start)).into();
    }
    let mut text: Bytes = Box::new(Cursor::new(start).chain(rest));
    if encoding != UTF_8 {
        text = Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text));
    }
    Ok(Decoded { text, encoding, is_guess, is_drawn, mark_bytes })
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
fn detect(start: &[u8], goes_on: bool) -> Result<(&'static Encoding, bool)> {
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
    if strays <= sequences + usize::from(goes_on) {
        return Ok((UTF_8, false));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(start, false);
    Ok((detector.guess(None, Utf8Detection::Deny), true))
}
