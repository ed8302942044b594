//! What only the Arrow schema in a Parquet footer says of a column.

use crate::fixtures::{
    Folder, column, named, notes, open, parquet, patched, ranks, signed, streamed,
};
use arrow_ipc::writer::StreamWriter;
use arrow_schema::{DataType, Field, Schema, TimeUnit};
use base64::Engine;
use lis_io::{Number, Selection, Values, Wanted};
use parquet::data_type::{ByteArrayType, FixedLenByteArrayType, Int64Type};
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{WriterProperties, WriterPropertiesBuilder};

fn message(field: Field) -> Vec<u8> {
    StreamWriter::try_new(Vec::new(), &Schema::new(vec![field])).unwrap().into_inner().unwrap()
}

fn stating(message: &[u8]) -> WriterPropertiesBuilder {
    let text = base64::engine::general_purpose::STANDARD.encode(message);
    let pair = KeyValue::new("ARROW:schema".into(), text);
    WriterProperties::builder().set_key_value_metadata(Some(vec![pair]))
}

/// One row, which Parquet declares as `field` and Arrow as `data_type`.
fn one(field: &str, data_type: DataType, value: i64) -> Vec<u8> {
    parquet::<Int64Type>(
        field,
        &[Some(value)],
        1,
        stating(&message(Field::new("v", data_type, true))),
    )
}

#[test]
fn durations_have_their_units() {
    let folder = Folder::new();
    folder.file(
        "1.parquet",
        one("optional int64 v;", DataType::Duration(TimeUnit::Millisecond), 3000),
    );
    folder.file("2.parquet", one("optional int64 v;", DataType::Duration(TimeUnit::Second), 4));
    let values = streamed(&open(&folder.path("")).unwrap(), &Selection::Only).unwrap().values;
    assert_eq!(values, Values::Instants(vec![3_000_000_000, 4_000_000_000]));
}

#[test]
fn a_schema_that_is_damaged_or_does_not_fit_is_ignored() {
    let folder = Folder::new();
    let damaged =
        parquet::<Int64Type>("optional int64 v;", &[Some(7)], 1, stating(b"\xff\xff\xff\xffno"));
    for bytes in [damaged, one("optional int64 v;", DataType::Date32, 7)] {
        let input = open(&folder.file("a.parquet", bytes)).unwrap();
        assert_eq!(streamed(&input, &Selection::Only).unwrap(), signed([Some(7)]));
    }
}

#[test]
fn local_times_beside_instants_are_told() {
    let stamps =
        |zone: Option<&str>| DataType::Timestamp(TimeUnit::Microsecond, zone.map(Into::into));
    let (instants, local) = (
        "optional int64 v (timestamp(micros, true));",
        "optional int64 v (timestamp(micros, false));",
    );
    let cases =
        [(instants, Some("Asia/Tokyo"), false), (local, None, true), (instants, None, true)];
    for (field, zone, is_told) in cases {
        let folder = Folder::new();
        folder.file(
            "1.parquet",
            parquet::<Int64Type>(instants, &[Some(1)], 1, WriterProperties::builder()),
        );
        folder.file("2.parquet", one(field, stamps(zone), 2));
        let input = open(&folder.path("")).unwrap();
        assert_eq!(notes(&input, &Selection::Only).contains("local times"), is_told, "{field}");
        assert_eq!(column(&input, &Selection::Only).notes().len(), usize::from(is_told));
    }
}

#[test]
fn integers_of_128_bits_are_little_endian() {
    let (folder, values) = (Folder::new(), [256, -1, 1 << 100, 2]);
    let rows = values.map(|value: i128| Some(value.to_le_bytes().to_vec().into()));
    let input = |data_type| {
        // No Arrow library but polars has this width, so it takes the place of 64 in the message.
        let mut stated = message(Field::new("v", data_type, true));
        stated.reverse();
        let mut stated = patched(&stated, b"\0\0\0\x40", b"\0\0\0\x80");
        stated.reverse();
        let field = "optional fixed_len_byte_array(16) v;";
        open(&folder.file("a", parquet::<FixedLenByteArrayType>(field, &rows, 4, stating(&stated))))
            .unwrap()
    };
    let read = streamed(&input(DataType::Int64), &Selection::Only).unwrap().values;
    assert_eq!(read, Values::Numbers(values.map(|value| Number::new(value, 0)).into()));
    let Values::Strings(read) =
        streamed(&input(DataType::UInt64), &Selection::Only).unwrap().values
    else {
        panic!("unsigned ones are bytes")
    };
    assert!([3, 0, 2, 1].map(|row| &read[row]).is_sorted());
}

#[test]
fn ordered_categories_are_ranked_where_the_writer_records_their_order() {
    let coded = DataType::Dictionary(DataType::Int8.into(), DataType::Utf8.into());
    let ordered = Field::new("v", coded, true).with_dict_is_ordered(true);
    let listed = [("_PL_ENUM_VALUES2".to_owned(), "6;medium4;high3;low".to_owned())];
    let polars = ordered.clone().with_metadata(std::collections::HashMap::from(listed));
    let rows = ["low", "medium", "high", "medium"].map(|word| Some(word.into()));
    let cases = [
        (ordered.clone(), "parquet-cpp-arrow version 21.0.0", [0, 1, 2, 1], "in their order"),
        (polars, "Polars", [2, 0, 1, 0], "in their order"),
        (ordered, "parquet-rs version 60.0.0", [1, 2, 0, 2], "by value"),
    ];
    for (field, writer, expected, note) in cases {
        let (folder, properties) =
            (Folder::new(), stating(&message(field)).set_created_by(writer.into()));
        let bytes = parquet::<ByteArrayType>("optional binary v (string);", &rows, 3, properties);
        let input = open(&folder.file("a.parquet", bytes)).unwrap();
        assert_eq!(ranks(&input, &named("v")), expected.map(Some), "{writer}");
        assert!(notes(&input, &named("v")).contains(note), "{writer}");
        let as_text = Selection::FirstOf(vec![vec![Wanted::new("v", true)]]);
        assert_eq!(streamed(&input, &as_text).unwrap().values.family(), "text");
    }
}
