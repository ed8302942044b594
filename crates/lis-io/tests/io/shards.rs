//! Several files as one sequence.

use crate::fixtures::{
    Folder, arrow, column, keys, little_endian, named, notes, npy, open, paged, parquet, ranks,
    refusal, signed, streamed, unindexed,
};
use arrow_array::{ArrayRef, Float64Array, Int64Array, StringArray, TimestampNanosecondArray};
use lis_io::{Chunk, Input, Number, Selection, Values, Wanted};
use parquet::data_type::{Int32Type, Int64Type};
use ptree::Source;
use std::sync::Arc;

fn one(descr: &str, value: i64) -> Vec<u8> {
    npy(descr, false, "(1,)", &little_endian([value]))
}

#[test]
fn a_folder_is_read_in_natural_name_order() {
    let folder = Folder::new();
    let names = ["day=2/p.npy", "day=10/p.npy", "p-9.npy", "p-010.npy", "p-11.npy", "q.npy"];
    for (value, name) in (0..).zip(names) {
        folder.file(name, one("'<i8'", value));
    }
    folder.file("p-10-empty.npy", npy("'<i8'", false, "(0,)", &[]));
    folder.file("_SUCCESS", "");
    folder.file(".p-9.npy.crc", "checksum");
    let input = open(&folder.path("")).unwrap();
    assert_eq!(
        streamed(&input, &Selection::Only).unwrap().values,
        Values::Signed((0..6).collect())
    );
    assert_eq!(ranks(&input, &Selection::Only), [0, 1, 2, 3, 4, 5].map(Some));
}

#[test]
fn files_of_different_types_are_streamed_without_loss() {
    let big = (1 << 53) + 1;
    let half = 0.5f64.to_bits() as i64;
    let numbers = Values::Numbers(vec![Number::new(big.into(), 0), Number::new(5, -1)]);
    let cases = [
        (one("'<i8'", big), one("'<f8'", half), numbers),
        (one("'<M8[s]'", 2), one("'<M8[ns]'", 3), Values::Instants(vec![2_000_000_000, 3])),
    ];
    for (first, second, expected) in cases {
        let folder = Folder::new();
        folder.file("1.npy", first);
        folder.file("2.npy", second);
        let input = open(&folder.path("")).unwrap();
        assert!(input.columns(&Selection::Only).unwrap().is_none());
        assert_eq!(streamed(&input, &Selection::Only).unwrap().values, expected);
    }
}

#[test]
fn files_that_do_not_belong_together_are_named() {
    let cases = [
        ("2.npy", one("'<M8[s]'", 1), "timestamps in seconds here but 64-bit integers"),
        ("2.npy", npy("'<i8'", false, "(2, 2)", &[0; 32]), "has 2 columns"),
        ("2.txt", b"1\n".to_vec(), "cannot be mixed"),
    ];
    for (name, bytes, cause) in cases {
        let folder = Folder::new();
        folder.file("1.npy", one("'<i8'", 1));
        folder.file(name, bytes);
        let message = refusal(&folder.path(""));
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    assert!(refusal(&Folder::new().path("")).contains("holds no files"));
}

fn integers(values: impl IntoIterator<Item = i64>) -> ArrayRef {
    Arc::new(Int64Array::from_iter_values(values))
}

/// The one selected column, which a stream and reads at positions have to agree on.
fn both_ways(input: &Input, selection: &Selection) -> Chunk {
    let (whole, column) = (streamed(input, selection).unwrap(), column(input, selection));
    assert_eq!(column.values(&[0..1, 1..column.len()]).unwrap(), whole);
    let has_value: Vec<_> = keys(&column).iter().map(Option::is_some).collect();
    assert!(whole.present_rows().eq((0..has_value.len()).filter(|&row| has_value[row])));
    whole
}

#[test]
fn an_array_of_one_row_is_a_row_among_tables_and_a_sequence_by_itself() {
    let table = |rows, first| {
        npy("'<i8'", false, &format!("({rows}, 3)"), &little_endian(first..first + 3 * rows))
    };
    for shapes in [[2, 1], [1, 2], [1, 1], [0, 2]] {
        let folder = Folder::new();
        folder.file("1.npy", table(shapes[0], 0));
        folder.file("2.npy", table(shapes[1], 3 * shapes[0]));
        let expected = signed((0..shapes[0] + shapes[1]).map(|row| Some(3 * row)));
        assert_eq!(
            both_ways(&open(&folder.path("")).unwrap(), &named("0")),
            expected,
            "{shapes:?}"
        );
    }
    let folder = Folder::new();
    let input = open(&folder.file("1.npy", table(1, 0))).unwrap();
    assert_eq!(both_ways(&input, &Selection::Only), signed([0, 1, 2].map(Some)));
    assert_eq!(both_ways(&input, &named("2")), signed([Some(2)]));
}

#[test]
fn years_and_months_compare_with_days() {
    let folder = Folder::new();
    let shards = [("Y", -401), ("M", -1), ("M", 650), ("D", 19_783), ("3M", 217)];
    for (name, (unit, value)) in shards.into_iter().enumerate() {
        folder.file(&format!("{name}.npy"), one(&format!("'<M8[{unit}]'"), value));
    }
    // 1569-01-01, 1969-12-01, 2024-03-01 twice, and 2024-04-01.
    let days = [-146_462, -31, 19_783, 19_783, 19_814].map(|day| day * 86_400_000_000_000);
    let input = open(&folder.path("")).unwrap();
    assert_eq!(streamed(&input, &Selection::Only).unwrap().values, Values::Instants(days.into()));
}

#[test]
fn a_column_that_is_added_later_is_missing_before() {
    let folder = Folder::new();
    folder.file("1.arrows", arrow(vec![("id", integers(0..2))]));
    folder.file(
        "2.arrows",
        arrow(vec![("x", Arc::new(StringArray::from(vec!["a"]))), ("id", integers([2]))]),
    );
    let input = open(&folder.path("")).unwrap();
    assert_eq!(
        both_ways(&input, &named("x")),
        Chunk::from_rows([None, None, Some("a")], Values::Strings)
    );
    assert!(notes(&input, &named("x")).contains("not in 1 of the 2 files"));
    assert_eq!(both_ways(&input, &named("id")), signed([0, 1, 2].map(Some)));
    assert_eq!(input.stream(&Selection::All).unwrap().columns(), ["id", "x"]);
    assert!(streamed(&input, &named("y")).unwrap_err().to_string().contains(r#"are "id", "x""#));
}

#[test]
fn shards_without_values_may_have_any_type() {
    let folder = Folder::new();
    let untyped = parquet::<Int32Type>("optional int32 v (unknown);", &[None], 1, paged(9));
    folder.file("1.parquet", untyped);
    folder.file("2.arrows", arrow(vec![("v", Arc::new(StringArray::new_null(1)))]));
    folder.file("3.arrows", arrow(vec![("v", Arc::new(TimestampNanosecondArray::from(vec![5])))]));
    folder.file("4.arrows", arrow(vec![("v", Arc::new(Float64Array::from(vec![f64::NAN])))]));
    folder.file("5.arrows", arrow(vec![("a", integers([])), ("b", integers([]))]));
    let expected = Chunk::from_rows([None, None, Some(5), None], Values::Instants);
    assert_eq!(both_ways(&open(&folder.path("")).unwrap(), &Selection::Only), expected);
}

#[test]
fn partition_keys_are_columns_of_the_narrowest_type() {
    let folder = Folder::new();
    folder.file("m=9/w=0.5/city=Oslo/0.arrows", arrow(vec![("v", integers(0..2))]));
    folder.file("m=10/w=2/city=7/0.arrows", arrow(vec![("v", integers([2]))]));
    let input = open(&folder.path("")).unwrap();
    assert_eq!(both_ways(&input, &named("m")), signed([9, 9, 10].map(Some)));
    assert_eq!(both_ways(&input, &named("w")).values, Values::Floats(vec![0.5, 0.5, 2.0]));
    let cities = Values::Strings(["Oslo", "Oslo", "7"].into_iter().collect());
    assert_eq!(both_ways(&input, &named("city")).values, cities);
    assert_eq!(both_ways(&input, &Selection::Only), signed([0, 1, 2].map(Some)));
}

#[test]
fn several_columns_are_streamed_side_by_side() {
    const ROWS: i64 = 150_000;
    let by_row = little_endian((0..ROWS).flat_map(|row| [row, -row]));
    let by_column = little_endian((0..ROWS).chain((0..ROWS).map(|row| -row)));
    let files = [
        npy("'<i8'", false, &format!("({ROWS}, 2)"), &by_row),
        npy("'<i8'", true, &format!("({ROWS}, 2)"), &by_column),
        arrow(vec![("a", integers(0..ROWS)), ("b", integers((0..ROWS).map(|row| -row)))]),
    ];
    let list = |names: &[&str]| names.iter().map(|&name| Wanted::new(name, false)).collect();
    let selection = Selection::FirstOf(vec![list(&["k,1"]), list(&["k", "1", "0", "1"])]);
    let expected: [fn(i64) -> i64; 4] = [|_| 4, |row| -row, |row| row, |row| -row];
    for bytes in files {
        let folder = Folder::new();
        folder.file("k=4/part", bytes);
        let (mut stream, mut rows) =
            (open(&folder.path("")).unwrap().stream(&selection).unwrap(), [0; 4]);
        while let Some((slot, chunk)) = stream.next_chunk().unwrap() {
            let (start, end) = (rows[slot], rows[slot] + chunk.rows() as i64);
            assert_eq!(chunk, signed((start..end).map(expected[slot]).map(Some)));
            rows[slot] = end;
            assert!(rows.iter().all(|&other| end - other <= 1 << 15));
        }
        assert_eq!(rows, [ROWS; 4]);
    }
}

#[test]
fn a_header_is_read_once_and_a_plan_does_not_depend_on_earlier_reads() {
    let folder = Folder::new();
    let rows: Vec<_> = (0..20_000).map(Some).collect();
    let path = folder
        .file("a.parquet", parquet::<Int64Type>("optional int64 v;", &rows, 9000, unindexed(2000)));
    let input = open(&path).unwrap();
    let before = column(&input, &Selection::Only).layout().cloned();
    streamed(&input, &Selection::Only).unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    bytes.iter_mut().rev().take(50).for_each(|byte| *byte = 0);
    std::fs::write(&path, bytes).unwrap();
    assert_eq!(column(&input, &named("v")).layout(), before.as_ref());
}

#[test]
fn keys_that_are_fitted_tell_more_strings_apart() {
    let times =
        (0..5000).rev().map(|ms| format!("2024-03-01T10:00:{:02}.{:03}Z", ms / 1000, ms % 1000));
    let folder = Folder::new();
    let path = folder.file("a", arrow(vec![("v", Arc::new(StringArray::from_iter_values(times)))]));
    let mut column = column(&open(&path).unwrap(), &Selection::Only);
    assert!(!keys(&column).is_sorted_by(|a, b| a > b));
    column.fit_keys(&[0..50, 4950..5000]).unwrap();
    assert!(keys(&column).is_sorted_by(|a, b| a > b));
    assert!(column.values(&[5..9, 0..3]).is_err() && column.values(&[0..1, 9..5001]).is_err());
}
