//! Reading at chosen positions: the values, the bytes, and what the layout promised.

use crate::fixtures::{Folder, column, little_endian, named, npy, open, paged, parquet, unindexed};
use lis_io::Selection;
use parquet::data_type::Int64Type;
use ptree::{Plan, Source};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// The key of a signed integer.
fn key(value: i64) -> u64 {
    value as u64 ^ 1 << 63
}

/// Files whose column 0 holds the rows given with them, in every kind of layout.
fn files(folder: &Folder) -> Vec<(PathBuf, Vec<Option<i64>>)> {
    let value = |row: i64| row * 7919 % 100_003;
    let dense = |rows| (0..rows).map(|row| Some(value(row))).collect::<Vec<_>>();
    let sparse: Vec<_> = (0..90_000).map(|row| (row / 700 % 5 != 0).then(|| value(row))).collect();
    let table = |rows: i64, width: i64, fortran| {
        let row_of = |cell| if fortran { cell % rows } else { cell / width };
        let data = little_endian((0..rows * width).map(|cell| value(row_of(cell))));
        npy("'<i8'", fortran, &format!("({rows}, {width})"), &data)
    };
    let parquet =
        |properties| parquet::<Int64Type>("optional int64 v;", &sparse, 20_000, properties);
    vec![
        (folder.file("plain.npy", table(90_000, 1, false)), dense(90_000)),
        (folder.file("rows.npy", table(9000, 7, false)), dense(9000)),
        (folder.file("columns.npy", table(9000, 7, true)), dense(9000)),
        (folder.file("wide.npy", table(100, 700, false)), dense(100)),
        (
            folder.file("plain.parquet", parquet(paged(500).set_dictionary_enabled(false))),
            sparse.clone(),
        ),
        (folder.file("dictionary.parquet", parquet(paged(500))), sparse.clone()),
        (
            folder.file("full.parquet", parquet(paged(500).set_dictionary_page_size_limit(9000))),
            sparse.clone(),
        ),
        (folder.file("unindexed.parquet", parquet(unindexed(500))), sparse.clone()),
    ]
}

#[test]
fn a_sample_has_the_right_values_and_costs_no_more_than_its_pages() {
    let folder = Folder::new();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (path, rows) in files(&folder) {
        let n = rows.len() as u64;
        for spans in [1, 1, 1, 1, 2, 2, 3, 10, 3000] {
            let input = open(&path).unwrap();
            let column = column(&input, &named("0"));
            let plan = Plan::from_spans((0..spans).map(|_| {
                let start = random.random_range(0..n);
                start..n.min(start + random.random_range(1..40))
            }));
            let expected: Vec<_> =
                plan.spans().flatten().map(|row| rows[row as usize].map(key)).collect();
            assert_eq!(plan.gather(&column).unwrap().values(), expected, "{path:?}");

            let (layout, read) = (column.layout().unwrap(), input.meter().bytes());
            let pages: BTreeSet<u64> =
                plan.spans().flatten().map(|row| layout.page_of(row)).collect();
            let promised = layout.most_bytes(pages.len() as u64);
            // Without an index, the sizes of pages are forecasts.
            let promised = promised + promised / 8 * u64::from(path.ends_with("unindexed.parquet"));
            assert!(read <= promised.min(layout.bytes()), "{path:?}: {read} > {promised}");
            assert!(spans > 1 || read < input.size().unwrap() / 2, "{path:?}: {read}");
        }
    }
}

#[test]
fn pieces_tile_the_column_in_both_directions() {
    let folder = Folder::new();
    for (path, rows) in files(&folder) {
        let input = open(&path).unwrap();
        let column = column(&input, &named("0"));
        let next = |piece: &std::ops::Range<u64>| {
            (piece.end < column.len()).then(|| column.piece(piece.end))
        };
        let pieces: Vec<_> = std::iter::successors(Some(column.piece(0)), next).collect();
        assert!(pieces.is_sorted_by(|a, b| a.end == b.start));
        let mut scanner = column.scanner();
        for piece in pieces.iter().chain(pieces.iter().rev()) {
            let rows = &rows[piece.start as usize..piece.end as usize];
            let keys = rows.iter().flatten().copied().map(key).collect();
            let missing = (0..rows.len()).filter(|&row| rows[row].is_none()).collect();
            assert_eq!(scanner.read(piece.end - 1).unwrap(), (keys, missing), "{path:?}");
        }
        assert!(input.meter().bytes() <= input.size().unwrap(), "each page counts once");
    }
}

#[test]
fn a_file_that_shrinks_is_an_error() {
    let folder = Folder::new();
    for (path, rows) in files(&folder) {
        let input = open(&path).unwrap();
        let (column, last) = (column(&input, &named("0")), rows.len() as u64 - 1);
        let mut stream = input.stream(&Selection::All).unwrap();
        stream.next_chunk().unwrap();
        std::fs::File::options().write(true).open(&path).unwrap().set_len(5000).unwrap();
        let mut chunks = std::iter::from_fn(|| stream.next_chunk().transpose());
        let messages = [
            column.read(&[0..1, last..last + 1], &mut Vec::new()).unwrap_err().to_string(),
            column.scanner().read(last).unwrap_err().to_string(),
            chunks.find_map(Result::err).unwrap().to_string(),
        ];
        assert!(messages.iter().all(|message| message.contains("shrank")), "{messages:?}");
    }
}
