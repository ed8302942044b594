//! Parquet's types, codecs and encodings.

use crate::fixtures::{Folder, column, keys, named, open, parquet, ranks, refusal, streamed};
use lis_io::{Number, Selection, Values};
use parquet::basic::{Compression, Encoding};
use parquet::data_type::{
    ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, Int32Type, Int64Type, Int96,
    Int96Type,
};
use parquet::file::properties::{EnabledStatistics, WriterProperties, WriterVersion};

/// Writes `high`, a null and `low`, checks their order and returns the values as streamed.
fn read<T: DataType>(field: &str, name: &str, high: T::T, low: T::T) -> Values {
    let folder = Folder::new();
    let bytes = parquet::<T>(field, &[Some(high), None, Some(low)], 2, WriterProperties::builder());
    let input = open(&folder.file("a.parquet", bytes)).unwrap();
    assert_eq!(ranks(&input, &named(name)), [Some(1), None, Some(0)], "{field}");
    let chunk = streamed(&input, &named(name)).unwrap();
    assert_eq!(chunk.missing, [1]);
    chunk.values
}

#[test]
fn numbers_are_read_as_their_logical_types() {
    let int32 = |field, high, low| read::<Int32Type>(field, "v", high, low);
    assert_eq!(int32("optional int32 v;", 1, -1), Values::Signed(vec![1, -1]));
    assert_eq!(int32("optional int32 v (uint_32);", -1, 1), Values::Signed(vec![0xffff_ffff, 1]));
    let unsigned = read::<Int64Type>("optional int64 v (uint_64);", "v", -1, 1);
    assert_eq!(unsigned, Values::Unsigned(vec![u64::MAX, 1]));
    let floats = read::<DoubleType>("optional double v;", "v", -0.5, -2.0);
    assert_eq!(floats, Values::Floats(vec![-0.5, -2.0]));

    let cents = |high, low| Values::Numbers(vec![Number::new(high, -2), Number::new(low, -2)]);
    assert_eq!(int32("optional int32 v (decimal(9, 2));", 150, -3), cents(150, -3));
    let [high, low] = [1i128 << 100, -3].map(|value| value.to_be_bytes().to_vec().into());
    let field = "optional fixed_len_byte_array(16) v (decimal(38, 2));";
    assert_eq!(read::<FixedLenByteArrayType>(field, "v", high, low), cents(1 << 100, -3));
}

#[test]
fn times_become_nanoseconds() {
    const DAY: i128 = 86_400_000_000_000;
    let dates = read::<Int32Type>("optional int32 v (date);", "v", 2, -1);
    assert_eq!(dates, Values::Instants(vec![2 * DAY, -DAY]));
    let nested = "optional group at { optional int64 v (timestamp(millis, true)); }";
    let stamps = read::<Int64Type>(nested, "at.v", i64::MAX, 7);
    assert_eq!(stamps, Values::Instants(vec![i128::from(i64::MAX) * 1_000_000, 7_000_000]));
    let julian = |day: u32, nanos| Int96::from(vec![nanos, 0, 2_440_588 + day]);
    let old = read::<Int96Type>("optional int96 v;", "v", julian(3_000_000, 0), julian(0, 9));
    assert_eq!(old, Values::Instants(vec![3_000_000 * DAY, 9]));
}

#[test]
fn strings_compare_by_unsigned_bytes_and_may_share_keys() {
    let field = "optional binary v (string);";
    let strings = read::<ByteArrayType>(field, "v", "é".into(), "z".into());
    assert_eq!(strings, Values::Strings(["é", "z"].into_iter().collect()));
    let folder = Folder::new();
    let bytes =
        parquet::<ByteArrayType>(field, &[Some("a".into())], 1, WriterProperties::builder());
    let input = open(&folder.file("a.parquet", bytes)).unwrap();
    assert!(!column(&input, &Selection::Only).has_exact_keys());
}

#[test]
fn every_codec_and_encoding_gives_the_same_values() {
    let folder = Folder::new();
    let rows: Vec<_> = (0..3000).map(|row| (row % 7 != 0).then_some(row * 37 % 1001)).collect();
    let expected = lis_io::Chunk::from_rows(rows.iter().copied(), Values::Signed);
    let codecs = [
        Compression::UNCOMPRESSED,
        Compression::SNAPPY,
        Compression::GZIP(Default::default()),
        Compression::BROTLI(Default::default()),
        Compression::ZSTD(Default::default()),
        Compression::LZ4,
        Compression::LZ4_RAW,
    ];
    let encodings = [Encoding::PLAIN, Encoding::DELTA_BINARY_PACKED, Encoding::BYTE_STREAM_SPLIT];
    for codec in codecs {
        for version in [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0] {
            for encoding in encodings.map(Some).into_iter().chain([None]) {
                let properties = WriterProperties::builder()
                    .set_compression(codec)
                    .set_writer_version(version)
                    .set_dictionary_enabled(encoding.is_none())
                    .set_encoding(encoding.unwrap_or(Encoding::PLAIN));
                let bytes = parquet::<Int64Type>("optional int64 v;", &rows, 1100, properties);
                let input = open(&folder.file("no-extension", bytes)).unwrap();
                assert_eq!(streamed(&input, &Selection::Only).unwrap(), expected, "{codec}");
            }
        }
    }
}

#[test]
fn lists_and_cut_off_files_are_refused() {
    let folder = Folder::new();
    let file = |field| parquet::<Int32Type>(field, &[Some(1)], 1, WriterProperties::builder());
    assert!(refusal(&folder.file("a.parquet", file("repeated int32 v;"))).contains("a list"));
    let whole = file("required int32 v;");
    for length in 0..whole.len() {
        assert!(refusal(&folder.file("a.parquet", &whole[..length])).contains("cut off"));
    }
}

#[test]
fn the_layout_passes_on_what_the_file_claims_of_pages_or_else_of_row_groups() {
    let rows: Vec<Option<i64>> =
        (0..60_000).map(|row| Some((row ^ 7) * 1000 - 9_000_000)).collect();
    for (statistics, span) in
        [(EnabledStatistics::Page, 10_000), (EnabledStatistics::Chunk, 30_000)]
    {
        let properties = WriterProperties::builder()
            .set_statistics_enabled(statistics)
            .set_dictionary_enabled(false)
            .set_write_batch_size(1000)
            .set_data_page_row_count_limit(10_000);
        let folder = Folder::new();
        let bytes = parquet::<Int64Type>("optional int64 v;", &rows, 30_000, properties);
        let column = column(&open(&folder.file("a.parquet", bytes)).unwrap(), &named("v"));
        let keys: Vec<u64> = keys(&column).into_iter().flatten().collect();
        let expected = (0..).step_by(span).zip(keys.chunks(span)).map(|(start, keys)| {
            (start..start + span as u64, *keys.iter().min().unwrap()..=*keys.iter().max().unwrap())
        });
        assert!(ptree::Source::layout(&column).unwrap().claims().eq(expected));
    }
}
