//! Formats that are not read are named.

use crate::fixtures::{Folder, arrow, little_endian, open, parquet, refusal, signed, streamed};
use lis_io::{Input, Options, Selection};
use parquet::data_type::Int64Type;
use parquet::file::properties::WriterProperties;
use std::sync::Arc;

fn as_integers() -> Options {
    let mut options = Options::default();
    options.dtype = Some("i64".parse().unwrap());
    options
}

#[test]
fn well_known_formats_are_named_with_or_without_a_type() {
    let tar = [&[b'a'; 257][..], b"ustar\0"].concat();
    let cases: [(&[u8], &str); 6] = [
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (b"ORC\x0a\x03", "ORC"),
        (b"Obj\x01\x04\x14avro.codec", "Avro"),
        (&tar, "tar archive"),
        (b"PARE\x20\0\0\0", "encrypted Parquet"),
        (b"SQLite format 3\0", "SQLite"),
    ];
    let folder = Folder::new();
    for (start, name) in cases {
        for file in ["data", "data.bin"] {
            let path = folder.file(file, [start, &vec![0; 512 - start.len()]].concat());
            for options in [Options::default(), as_integers()] {
                let message = Input::open(&[&path], &options).err().unwrap().to_string();
                assert!(message.contains(name), "{message}");
            }
        }
    }
}

#[test]
fn parquet_with_a_plain_footer_and_encrypted_columns_is_named() {
    let whole =
        parquet::<Int64Type>("optional int64 v;", &[Some(1)], 1, WriterProperties::builder());
    let (body, tail) = whole.split_at(whole.len() - 9);
    // The footer gains field 8, the algorithm.
    let length = u32::from_le_bytes(tail[1..5].try_into().unwrap()) + 5;
    let file = [body, b"\x0c\x10\x1c\0\0\0", &length.to_le_bytes(), b"PAR1"].concat();
    assert!(refusal(&Folder::new().file("a.parquet", file)).contains("encrypted"));
}

#[test]
fn text_and_raw_values_may_begin_like_a_signature() {
    let folder = Folder::new();
    for header in ["ORCID", "PARENT", "ARROW1"] {
        let input = open(&folder.file("a.csv", format!("{header}\n1\n"))).unwrap();
        assert_eq!(streamed(&input, &Selection::Only).unwrap(), signed([Some(1)]));
    }
    let values = [8 << 32 | 0xffff_ffff, 2];
    let input =
        Input::open(&[folder.file("a.bin", little_endian(values))], &as_integers()).unwrap();
    assert_eq!(streamed(&input, &Selection::Only).unwrap(), signed(values.map(Some)));
    let stream =
        folder.file("a.bin", arrow(vec![("v", Arc::new(arrow_array::Int64Array::from(vec![1])))]));
    assert!(Input::open(&[stream], &as_integers()).is_err());
}
