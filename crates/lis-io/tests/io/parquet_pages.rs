//! Parquet's pages: finding them without an index, and what writers and damage do to them.

use crate::fixtures::{
    Folder, column, open, paged, parquet, patched, refusal, signed, streamed, unindexed,
};
use lis_io::{Chunk, Error, Input, Options, Selection, Values};
use parquet::basic::{Compression, Encoding};
use parquet::data_type::{BoolType, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type};
use parquet::file::metadata::{
    ColumnChunkMetaDataBuilder, ParquetMetaData, ParquetMetaDataReader, ParquetMetaDataWriter,
};
use parquet::file::properties::{WriterPropertiesBuilder, WriterVersion};
use ptree::Source;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The numbers from 0 in row groups of `group_rows`.
fn counting(rows: i64, group_rows: usize, properties: WriterPropertiesBuilder) -> Vec<u8> {
    parquet::<Int64Type>(
        "optional int64 v;",
        &(0..rows).map(Some).collect::<Vec<_>>(),
        group_rows,
        properties,
    )
}

fn footer(file: &[u8]) -> ParquetMetaData {
    ParquetMetaDataReader::new().parse_and_finish(&bytes::Bytes::copy_from_slice(file)).unwrap()
}

/// A file of one column chunk, with what the footer says of that changed.
fn restated(
    file: &[u8],
    change: impl Fn(ColumnChunkMetaDataBuilder) -> ColumnChunkMetaDataBuilder,
) -> Vec<u8> {
    let (metadata, mut bytes) = (footer(file), file.to_vec());
    let group = metadata.row_group(0).clone();
    let chunk = change(group.column(0).clone().into_builder()).build().unwrap();
    let group = group.into_builder().set_column_metadata(vec![chunk]).build().unwrap();
    let metadata = metadata.into_builder().set_row_groups(vec![group]).build();
    ParquetMetaDataWriter::new(&mut bytes, &metadata).finish().unwrap();
    bytes
}

/// Checks scattered reads, and a pass, of random `value`s in each encoding. `None` is a dictionary.
fn check_encodings<T: DataType>(
    field: &str,
    encodings: &[Option<Encoding>],
    value: impl Fn(i64) -> T::T,
    stored: impl Fn(Vec<T::T>) -> Values,
) {
    let (folder, mut random) = (Folder::new(), Xoshiro256PlusPlus::seed_from_u64(3));
    let mut row = |row| {
        (row % 900 < 500 || random.random_bool(0.5))
            .then(|| value(random.random::<i64>() >> (row / 47)))
    };
    let rows: Vec<_> = (0..3000).map(&mut row).collect();
    for &encoding in encodings {
        for version in [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0] {
            let properties = unindexed(400)
                .set_writer_version(version)
                .set_dictionary_enabled(encoding.is_none());
            let properties = properties.set_encoding(encoding.unwrap_or(Encoding::PLAIN));
            let input =
                open(&folder.file("a", parquet::<T>(field, &rows, 1700, properties))).unwrap();
            let whole = Chunk::from_rows(rows.iter().cloned(), &stored);
            assert_eq!(streamed(&input, &Selection::Only).unwrap(), whole, "{field} {encoding:?}");
            let spans: Vec<_> = (0..2900).step_by(97).map(|row| row + row % 5..row + 40).collect();
            let some = spans.iter().cloned().flatten().map(|row| rows[row as usize].clone());
            let read = column(&input, &Selection::Only).values(&spans).unwrap();
            assert_eq!(read, Chunk::from_rows(some, &stored), "{field} {encoding:?}");
        }
    }
}

#[test]
fn every_encoding_can_be_entered_in_the_middle_of_a_page() {
    use Encoding::*;
    let integers = [None, Some(PLAIN), Some(DELTA_BINARY_PACKED), Some(BYTE_STREAM_SPLIT)];
    check_encodings::<Int64Type>("optional int64 v;", &integers, |n| n, Values::Signed);
    let unsigned =
        |all: Vec<i32>| Values::Signed(all.into_iter().map(|n| (n as u32).into()).collect());
    check_encodings::<Int32Type>("optional int32 v (uint_32);", &integers, |n| n as i32, unsigned);
    let floats = [None, Some(BYTE_STREAM_SPLIT), Some(ALP)];
    check_encodings::<DoubleType>(
        "optional double v;",
        &floats,
        |n| n as f64 / 100.0,
        Values::Floats,
    );
    let bits = |all: Vec<bool>| Values::Signed(all.into_iter().map(i64::from).collect());
    check_encodings::<BoolType>(
        "optional boolean v;",
        &[Some(PLAIN), Some(RLE)],
        |n| n % 5 == 0,
        bits,
    );
    check_encodings::<ByteArrayType>(
        "optional binary v;",
        &[None, Some(PLAIN), Some(DELTA_LENGTH_BYTE_ARRAY), Some(DELTA_BYTE_ARRAY)],
        |n| format!("id{n}").as_str().into(),
        |all| Values::Strings(all.iter().map(|array| array.data()).collect()),
    );
}

#[test]
fn without_an_index_a_page_costs_the_headers_before_it_and_no_dictionary_that_it_does_not_use() {
    const PAGE_BYTES: u64 = 8 * 5000;
    let properties = unindexed(5000).set_dictionary_page_size_limit(3 * PAGE_BYTES as usize);
    let folder = Folder::new();
    let input = open(&folder.file("a.parquet", counting(500_000, 100_000, properties))).unwrap();
    let column = column(&input, &Selection::Only);
    let layout = column.layout().unwrap();
    assert_eq!((layout.pages(), layout.page(67)), (100, 335_000..340_000));
    let cost = |page| {
        let (before, rows) = (input.meter().bytes(), layout.page(page));
        let expected = signed(rows.clone().map(|row| Some(row as i64)));
        assert_eq!(column.values(&[rows]).unwrap(), expected);
        input.meter().bytes() - before
    };
    assert!(input.meter().bytes() <= layout.overhead() && layout.overhead() < 50 * 4096);
    assert!((PAGE_BYTES..=PAGE_BYTES + 10 * 4096).contains(&cost(67)));
    assert!(cost(81) > 3 * PAGE_BYTES, "this one needs the dictionary");
}

#[test]
fn a_layout_that_samples_badly_comes_with_advice() {
    let folder = Folder::new();
    let advice = |properties: WriterPropertiesBuilder| {
        let bytes = counting(1 << 20, 1 << 18, properties.set_dictionary_enabled(false));
        column(&open(&folder.file("a.parquet", bytes)).unwrap(), &Selection::Only).advice()
    };
    assert!(advice(unindexed(20_000)).unwrap().contains("no page index"));
    assert!(advice(paged(100_000)).unwrap().contains("very large pages"));
    assert_eq!(advice(paged(2048)), None);
}

#[test]
fn a_pass_from_either_end_ignores_the_page_index_and_a_sample_checks_it() {
    const ROWS: u64 = (1 << 20) + 50_000;
    let properties =
        paged(30_000).set_dictionary_enabled(false).set_compression(Compression::SNAPPY);
    let whole = counting(ROWS as i64, ROWS as usize, properties);
    let index = footer(&whole).row_group(0).column(0).offset_index_offset().unwrap() as usize;
    // The first row of the second page, as Thrift has it: 30,000, then one more, then below zero.
    for (row, is_usable) in [(b"\x16\xe2\xd4\x03", true), (b"\x16\xe1\xd4\x03", false)] {
        let bytes = [&whole[..index], &patched(&whole[index..], b"\x16\xe0\xd4\x03", row)].concat();
        let folder = Folder::new();
        let column = column(&open(&folder.file("a.parquet", bytes)).unwrap(), &Selection::Only);
        let second_page = column.values(&[column.layout().unwrap().page(1)]);
        match second_page {
            Err(Error::InFile { error, .. }) => {
                assert!(is_usable && matches!(*error, Error::NeedsPass(_)))
            }
            read => assert_eq!(read.unwrap(), signed((30_000..60_000).map(Some))),
        }
        let mut scanner = column.scanner();
        for row in [ROWS - 1, 0] {
            let keys = scanner.read(row).unwrap().0;
            assert!(keys.into_iter().eq(column.piece(row).map(|row| row ^ 1 << 63)));
        }
    }
}

#[test]
fn damaged_levels_are_errors() {
    let folder = Folder::new();
    let whole = counting(50, 50, unindexed(50).set_dictionary_enabled(false));
    // The length of the levels, then one run of 50 ones.
    let levels = b"\x02\0\0\0\x64\x01";
    for run in [b"\x66\x01", b"\x62\x01", b"\x64\x00", b"\x64\x02", b"\x0f\xff"] {
        let message = refusal(
            &folder.file("a.parquet", patched(&whole, levels, &[&levels[..4], run].concat())),
        );
        assert!(message.contains("levels") || message.contains("ends before"), "{message}");
    }
}

#[test]
fn sizes_are_checked_before_they_are_allocated() {
    let folder = Folder::new();
    let huge = b"\xfe\xff\xff\xff\x0f";
    let replace = |whole: &[u8], at: usize| {
        // The five bytes of a size take the place of one, and of four in the page, which shrinks.
        let whole = patched(whole, b"\x15\x30\x4c", b"\x15\x28\x4c");
        [&whole[..at], huge, &whole[at + 1..24], &whole[28..]].concat()
    };
    let whole = counting(3, 3, unindexed(3));
    assert_eq!(whole[4..13], *b"\x15\x04\x15\x30\x15\x30\x4c\x15\x06", "a dictionary of three");
    assert!(refusal(&folder.file("a.parquet", replace(&whole, 12))).contains("2147483647 entries"));
    assert!(refusal(&folder.file("a.parquet", replace(&whole, 7))).contains("2147483647 bytes"));

    let long = vec![Some(vec![b'x'; 17 << 20].into())];
    let properties = unindexed(1).set_compression(Compression::ZSTD(Default::default()));
    let path = folder
        .file("a.parquet", parquet::<ByteArrayType>("required binary v;", &long, 1, properties));
    let mut options = Options::default();
    for (max_memory, fits) in [(8 << 20, false), (64 << 20, true)] {
        options.max_memory = Some(max_memory);
        let read = streamed(&Input::open(&[&path], &options).unwrap(), &Selection::Only);
        assert_eq!(read.is_err_and(|error| error.to_string().contains("--max-memory")), !fits);
    }
}

#[test]
fn fields_nested_without_end_are_refused() {
    let group = b"\x35\x00\x18\x01g\x15\x02\x00".repeat(100_000);
    let footer = [b"\x15\x02\x19\xfc\xa0\x8d\x06", &group[..], b"\x16\x00\x19\x0c\x00"].concat();
    let file = [b"PAR1", &footer[..], &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat();
    assert!(refusal(&Folder::new().file("a.parquet", file)).contains("footer is invalid"));
}

#[test]
fn writers_quirks_in_the_footer_are_accepted() {
    let (folder, expected) = (Folder::new(), signed((0..100).map(Some)));
    let (coded, plain) = (
        counting(100, 100, paged(30)),
        counting(100, 100, paged(30).set_dictionary_enabled(false)),
    );
    let size = footer(&coded).row_group(0).column(0).compressed_size();
    let files = [
        restated(&plain, |chunk| chunk.set_dictionary_page_offset(Some(0))),
        restated(&coded, |chunk| chunk.set_dictionary_page_offset(None).set_data_page_offset(4)),
        restated(&coded, |chunk| chunk.set_total_compressed_size(size - 15)),
        restated(&coded, |chunk| chunk.set_file_path("part.0.parquet".into())),
        restated(&coded, |chunk| chunk.set_offset_index_offset(Some(1 << 40))),
    ];
    for (case, bytes) in files.into_iter().enumerate() {
        let input = open(&folder.file("a.parquet", bytes)).unwrap();
        assert_eq!(streamed(&input, &Selection::Only).unwrap(), expected, "{case}");
        let column = column(&input, &Selection::Only);
        assert_eq!(column.layout().unwrap().len(), 100);
        assert_eq!(column.values(&[0..7, 7..100]).unwrap(), expected, "{case}");
    }
}
