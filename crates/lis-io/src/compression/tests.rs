//! Each format, as its own library writes it.

use super::{Codec, decompress};
use std::io::{Cursor, Read, Write};

fn text() -> Vec<u8> {
    (0..40_000).flat_map(|row| format!("{row}\n").into_bytes()).collect()
}

fn unpacked(stored: &[u8]) -> Result<Vec<u8>, String> {
    let mut reader =
        decompress(Box::new(Cursor::new(stored.to_vec()))).map_err(|e| e.to_string())?;
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes).map_err(|error| error.to_string())
}

fn all(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

fn lz4(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lz4_flex::frame::FrameEncoder::new(Vec::new());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A zip member. With `is_streamed`, its checksum and sizes follow its data.
fn member(name: &str, bytes: &[u8], is_deflated: bool, is_streamed: bool) -> Vec<u8> {
    let deflated = all(flate2::read::DeflateEncoder::new(bytes, flate2::Compression::fast()));
    let data = if is_deflated { &deflated } else { bytes };
    let sizes = [crc32fast::hash(bytes), data.len() as u32, bytes.len() as u32]
        .map(u32::to_le_bytes)
        .concat();
    let (stated, descriptor) = match is_streamed {
        true => (vec![0; 12], [b"PK\x07\x08", &sizes[..]].concat()),
        false => (sizes, Vec::new()),
    };
    let fixed = [20, 0, 8 * u8::from(is_streamed), 0, 8 * u8::from(is_deflated), 0, 0, 0, 0, 0];
    let lengths = [name.len() as u8, 0, 0, 0];
    [b"PK\x03\x04", &fixed[..], &stated, &lengths, name.as_bytes(), data, &descriptor].concat()
}

fn zip(members: &[Vec<u8>]) -> Vec<u8> {
    [&members.concat()[..], b"PK\x01\x02"].concat()
}

#[test]
fn members_follow_one_another_and_none_may_be_cut_short() {
    let text = text();
    let formats = [
        ("gzip", all(flate2::read::GzEncoder::new(&text[..], flate2::Compression::fast()))),
        ("zstd", zstd::encode_all(&text[..], 1).unwrap()),
        ("xz", all(liblzma::read::XzEncoder::new(&text[..], 0))),
        ("bzip2", all(bzip2::read::BzEncoder::new(&text[..], bzip2::Compression::fast()))),
        ("LZ4", lz4(&text)),
    ];
    for (name, stored) in formats {
        assert!(unpacked(&stored.repeat(2)) == Ok(text.repeat(2)), "{name}");
        for cut in [1, 4, stored.len() / 2] {
            let message = unpacked(&stored[..stored.len() - cut]).map(drop).unwrap_err();
            assert!(message.contains(name) && message.contains("cut short"), "{message}");
        }
    }
    assert_eq!(unpacked(b"BZh9,b\n1,2\n").unwrap(), b"BZh9,b\n1,2\n");
}

#[test]
fn long_window_zstd_is_named() {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.window_log(27).unwrap();
    encoder.write_all(b"1\n").unwrap();
    let mut stored = encoder.finish().unwrap();
    assert_eq!(unpacked(&stored).unwrap(), b"1\n");
    // The sixth byte holds the window's logarithm, above three bits.
    stored[5] += 4 << 3;
    assert!(unpacked(&stored).unwrap_err().contains("long-window zstd"));
}

#[test]
fn a_zip_archive_has_to_hold_one_whole_file() {
    let text = text();
    let (folder, attributes) =
        (member("d/", b"", false, false), member("__MACOSX/._a", b"x", true, true));
    for (is_deflated, is_streamed) in [(false, false), (true, false), (true, true)] {
        let file = member("d/a.csv", &text, is_deflated, is_streamed);
        assert!(
            unpacked(&zip(&[folder.clone(), file.clone(), attributes.clone()])) == Ok(text.clone())
        );
        let mut damaged = file.clone();
        damaged[file.len() / 2] ^= 1;
        let cases = [
            (zip(&[file.clone(), file.clone()]), "several files"),
            (zip(&[damaged]), "damaged"),
            (file[..file.len() / 2].to_vec(), "cut short"),
            (zip(&[folder.clone(), attributes.clone()]), "no file"),
            (zip(&[member("arr_0.npy", b"", false, false)]), ".npz"),
            (zip(&[member("[Content_Types].xml", b"", false, false)]), ".xlsx"),
        ];
        for (stored, cause) in cases {
            let message = unpacked(&stored).map(drop).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}

#[test]
fn a_block_has_to_be_of_its_stated_size() {
    let text = text();
    let block = lz4_flex::compress(&text);
    let hadoop =
        [&(text.len() as u32).to_be_bytes()[..], &(block.len() as u32).to_be_bytes(), &block]
            .concat();
    let blocks = [
        (Codec::Snappy, snap::raw::Encoder::new().compress_vec(&text).unwrap()),
        (Codec::Zstd, zstd::encode_all(&text[..], 1).unwrap()),
        (Codec::Lz4Any, hadoop),
        (Codec::Lz4Any, lz4(&text)),
        (Codec::Lz4Any, block),
    ];
    for (codec, packed) in blocks {
        assert!(codec.unpack(&packed, text.len()).unwrap() == text, "{codec:?}");
        for size in [text.len() - 1, text.len() + 1, usize::MAX / 2] {
            assert!(codec.unpack(&packed, size).is_err(), "{codec:?}");
        }
    }
}
