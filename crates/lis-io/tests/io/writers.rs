//! Files are written whole or not at all, and read back.

use crate::fixtures::{Folder, streamed};
use lis_io::{Input, Options, Output, Selection, Values, WriteOptions};
use std::io::Write;

fn typed(dtype: Option<&str>) -> WriteOptions {
    let mut options = WriteOptions::default();
    options.dtype = dtype.map(|name| name.parse().unwrap());
    options
}

#[test]
fn what_is_written_is_read_back() {
    let folder = Folder::new();
    let value = |row: u64| row * 31 % 127;
    let types = ["u8", "i16be", "u32", "i64", "f16", "f32be", "f64"].map(Some);
    let arrays = types.into_iter().flat_map(|dtype| [("a.npy", dtype), ("a.bin", dtype)]);
    for (name, dtype) in arrays.chain([("a.npy", None), ("a.parquet", None)]) {
        for rows in [0, 1, 300_000] {
            let (path, written) = (folder.path(name), typed(dtype));
            lis_io::write(&path, rows, &written, |rows| rows.map(value).collect()).unwrap();
            let mut options = Options::default();
            options.dtype = written.dtype;
            let read =
                streamed(&Input::open(&[path], &options).unwrap(), &Selection::Only).unwrap();
            let expected = Values::Unsigned((0..rows).map(value).collect());
            assert_eq!(Some(&read.values), expected.cast_like(&read.values).as_ref(), "{dtype:?}");
        }
    }
}

#[test]
fn a_failed_write_leaves_the_older_file_and_nothing_else() {
    let folder = Folder::new();
    let path = folder.file("a.npy", "older");
    let late = lis_io::write(&path, 1 << 25, &typed(Some("u16")), |rows| {
        rows.map(|row| row / 8).collect()
    });
    assert!(late.unwrap_err().to_string().contains("65536 is too large"));
    let mut unfinished = Output::create(&path).unwrap();
    unfinished.write_all(&vec![0; 1 << 20]).unwrap();
    drop(unfinished);
    assert_eq!(std::fs::read(&path).unwrap(), b"older");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn more_than_the_disk_holds_is_refused_at_once() {
    let path = Folder::new();
    let huge = lis_io::write(&path.path("a.npy"), 1 << 60, &typed(None), |_| unreachable!());
    assert!(huge.unwrap_err().to_string().contains("free"));
}
