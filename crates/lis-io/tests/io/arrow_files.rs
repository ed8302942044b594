//! Arrow's IPC files and streams, and arrays in memory.

use crate::fixtures::{
    Folder, arrow, column, ipc, named, notes, open, ranks, refusal, signed, streamed,
};
use arrow_array::types::{Int8Type, Int32Type};
use arrow_array::*;
use arrow_ipc::CompressionType;
use arrow_ipc::writer::{DictionaryHandling, IpcWriteOptions};
use arrow_schema::{Field, Schema};
use lis_io::{Chunk, Number, Selection, Values};
use ptree::Source;
use std::sync::Arc;

const ROWS: i64 = 700;

fn numbers() -> impl Iterator<Item = Option<i64>> + Clone {
    (0..ROWS).map(|row| (row % 7 != 3).then_some(row * 37 % 101 - 50))
}

/// Some are short enough to lie in their views.
fn words() -> impl Iterator<Item = Option<String>> + Clone {
    numbers().map(|row| row.map(|n| format!("{n}").repeat(n.unsigned_abs() as usize % 9)))
}

/// A column of each layout, and what it should be read as.
fn columns() -> Vec<(&'static str, ArrayRef, Chunk)> {
    let strings = || Chunk::from_rows(words(), Values::Strings);
    let nanos = |unit: i128| {
        Chunk::from_rows(numbers().map(|n| Some(i128::from(n?) * unit)), Values::Instants)
    };
    let narrow = || numbers().map(|row| row.map(|n| n as i32));
    let floats = || numbers().map(|row| row.map(|n| n as f64 / 4.0));
    let cents = Decimal128Array::from_iter(numbers().map(|row| row.map(i128::from)));
    let owned: Vec<_> = words().collect();
    let coded = DictionaryArray::<Int8Type>::from_iter(owned.iter().map(Option::as_deref));
    vec![
        ("i32", Arc::new(Int32Array::from_iter(narrow())), signed(numbers())),
        ("view", Arc::new(StringViewArray::from_iter(words())), strings()),
        ("full", Arc::new(Int64Array::from_iter_values(0..ROWS)), signed((0..ROWS).map(Some))),
        (
            "nan",
            Arc::new(Float64Array::from_iter_values(floats().map(|x| x.unwrap_or(f64::NAN)))),
            Chunk::from_rows(floats(), Values::Floats),
        ),
        (
            "bool",
            Arc::new(BooleanArray::from_iter(numbers().map(|row| row.map(|n| n > 0)))),
            signed(numbers().map(|row| row.map(|n| (n > 0).into()))),
        ),
        ("text", Arc::new(StringArray::from_iter(words())), strings()),
        ("large", Arc::new(LargeBinaryArray::from_iter(words())), strings()),
        ("coded", Arc::new(coded), strings()),
        ("at", Arc::new(TimestampSecondArray::from_iter(numbers())), nanos(1_000_000_000)),
        ("day", Arc::new(Date32Array::from_iter(narrow())), nanos(86_400_000_000_000)),
        ("took", Arc::new(DurationMicrosecondArray::from_iter(numbers())), nanos(1000)),
        (
            "cents",
            Arc::new(cents.with_precision_and_scale(30, 2).unwrap()),
            Chunk::from_rows(numbers().map(|n| Some(Number::new(n?.into(), -2))), Values::Numbers),
        ),
        ("none", Arc::new(NullArray::new(ROWS as usize)), signed((0..ROWS).map(|_| None))),
    ]
}

#[test]
fn every_layout_is_read_from_files_and_streams_however_compressed() {
    let lists =
        ListArray::from_iter_primitive::<Int32Type, _, _>((0..ROWS).map(|_| Some([Some(1)])));
    let arrays = columns().into_iter().map(|(name, array, _)| (name, array));
    let whole =
        RecordBatch::try_from_iter([("list", Arc::new(lists) as _)].into_iter().chain(arrays));
    let whole = whole.unwrap();
    let batches = [whole.slice(0, 301), whole.slice(301, 0), whole.slice(301, 399)];
    let folder = Folder::new();
    for codec in [None, Some(CompressionType::LZ4_FRAME), Some(CompressionType::ZSTD)] {
        for is_file in [true, false] {
            let options = IpcWriteOptions::default().try_with_compression(codec).unwrap();
            let input =
                open(&folder.file("no-extension", ipc(&batches, is_file, options))).unwrap();
            for (name, array, expected) in columns() {
                assert_eq!(streamed(&input, &named(name)).unwrap(), expected, "{name} {codec:?}");
                let middle = column(&input, &named(name)).values(&[5..9, 9..450]).unwrap();
                assert_eq!(middle, Chunk::from_arrow(&array.slice(5, 445)).unwrap(), "{name}");
            }
            assert!(streamed(&input, &named("list")).unwrap_err().to_string().contains("a list"));
        }
    }
}

#[test]
fn arrays_in_memory_are_read_as_their_files_are() {
    for (name, array, expected) in columns() {
        assert_eq!(Chunk::from_arrow(&array).unwrap(), expected, "{name}");
    }
    let entries = Arc::new(Float64Array::from(vec![None, Some(2.0), Some(f64::NAN), Some(1.0)]));
    let coded = DictionaryArray::new(
        Int8Array::from(vec![Some(3), Some(0), None, Some(2), Some(1)]),
        entries,
    );
    let expected = Chunk::new(Values::Floats(vec![1.0, 2.0]), vec![1, 2, 3]);
    assert_eq!(Chunk::from_arrow(&coded).unwrap(), expected);
}

#[test]
fn a_null_struct_hides_its_fields() {
    let inner = Int64Array::from(vec![Some(1), Some(2), None, Some(4)]);
    let field = Field::new("time", inner.data_type().clone(), true);
    let nulls = Some(vec![true, false, true, true].into());
    let event = StructArray::new(vec![field].into(), vec![Arc::new(inner)], nulls);
    let folder = Folder::new();
    let input = open(&folder.file("a.arrows", arrow(vec![("event", Arc::new(event))]))).unwrap();
    assert_eq!(
        streamed(&input, &named("event.time")).unwrap(),
        signed([Some(1), None, None, Some(4)])
    );
}

/// A stream with a batch for each list of categories, which names its last and then its first.
fn categories(lists: &[&[&str]], is_ordered: bool, handling: DictionaryHandling) -> Vec<u8> {
    let batch = |list: &&[&str]| {
        let keys = Int8Array::from(vec![list.len() as i8 - 1, 0]);
        let coded = DictionaryArray::new(keys, Arc::new(StringArray::from(list.to_vec())));
        let field =
            Field::new("v", coded.data_type().clone(), true).with_dict_is_ordered(is_ordered);
        RecordBatch::try_new(Schema::new(vec![field]).into(), vec![Arc::new(coded)]).unwrap()
    };
    let options = IpcWriteOptions::default().with_dictionary_handling(handling);
    ipc(&lists.iter().map(batch).collect::<Vec<_>>(), false, options)
}

#[test]
fn dictionaries_may_be_replaced_or_added_to() {
    let folder = Folder::new();
    for handling in [DictionaryHandling::Resend, DictionaryHandling::Delta] {
        let bytes = categories(&[&["a", "b"], &["a", "b", "c"], &["x", "y"]], false, handling);
        let values =
            streamed(&open(&folder.file("a", bytes)).unwrap(), &Selection::Only).unwrap().values;
        assert_eq!(values, Values::Strings(["b", "a", "c", "a", "y", "x"].into_iter().collect()));
    }
}

#[test]
fn ordered_categories_follow_their_order_if_the_batches_agree_on_one() {
    let folder = Folder::new();
    let read = |lists| {
        let input =
            open(&folder.file("a", categories(lists, true, DictionaryHandling::Resend))).unwrap();
        (ranks(&input, &Selection::Only), notes(&input, &Selection::Only))
    };
    let (ranks, note) = read(&[&["low", "high"], &["low", "medium", "high"], &["medium"]]);
    assert_eq!(ranks, [2, 0, 2, 0, 1, 1].map(Some));
    assert!(note.contains(r#""low" < "medium" < "high""#), "{note}");
    let (ranks, note) = read(&[&["low", "high"], &["high", "low"]]);
    assert_eq!(ranks, [0, 1, 1, 0].map(Some));
    assert!(note.contains("compared by value"), "{note}");
}

#[test]
fn a_sample_of_an_uncompressed_file_reads_only_its_rows() {
    let (folder, rows) = (Folder::new(), 0..200_000);
    let bytes = arrow(vec![
        ("full", Arc::new(Int64Array::from_iter_values(rows.clone()))),
        ("holes", Arc::new(Int64Array::from_iter(rows.clone().map(|n| (n % 9 > 0).then_some(n))))),
        ("text", Arc::new(StringArray::from_iter_values(rows.map(|n| n.to_string())))),
    ]);
    let path = folder.file("a.arrow", bytes);
    for name in ["full", "holes", "text"] {
        let input = open(&path).unwrap();
        let column = column(&input, &named(name));
        let layout = column.layout().unwrap();
        assert_eq!(
            column.values(&[layout.page(9), layout.page(50)]).unwrap().missing.is_empty(),
            name != "holes"
        );
        let read = input.meter().bytes();
        assert!(read <= layout.most_bytes(2) && read < 96 << 10, "{name}: {read}");
    }
}

#[test]
fn a_stream_that_is_cut_off_or_runs_on_is_refused() {
    let (folder, whole) =
        (Folder::new(), arrow(vec![("v", Arc::new(Int64Array::from_iter(numbers())))]));
    assert!(refusal(&folder.file("a", &whole[..whole.len() - 100])).contains("cut off"));
    assert!(refusal(&folder.file("a", whole.repeat(2))).contains("more data follows"));
}
