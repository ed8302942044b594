//! Small files in memory, and what must be read from them.

mod damage;
mod exports;
mod json;
mod keys;
mod layouts;
mod logs;
mod sampling;
mod threads;
mod times;
mod values;

use super::{Files, TextOptions};
use crate::origin::Origin;
use crate::{Chunk, Meter, Result, Selection, Stream, Values};
use chrono::DateTime;
use std::io::Cursor;
use std::path::Path;

/// One column as it was read.
#[derive(Debug)]
struct Read {
    chunk: Chunk,
    description: String,
    notes: String,
}

impl Read {
    /// Each row's value, with `_` for a missing one.
    fn rows(&self) -> Vec<String> {
        let instant = |&nanos: &i128| {
            let (seconds, rest) =
                (nanos.div_euclid(1_000_000_000), nanos.rem_euclid(1_000_000_000));
            let text =
                format!("{:?}", DateTime::from_timestamp(seconds as i64, rest as u32).unwrap());
            text.trim_end_matches('Z').trim_end_matches("T00:00:00").to_owned()
        };
        let values = &self.chunk.values;
        let shown: Vec<String> =
            match values.cast_like(&Values::Numbers(Vec::new())).as_ref().unwrap_or(values) {
                Values::Numbers(numbers) => numbers.iter().map(ToString::to_string).collect(),
                Values::Instants(instants) => instants.iter().map(instant).collect(),
                Values::Strings(strings) => {
                    strings.iter().map(|s| str::from_utf8(s).unwrap().into()).collect()
                }
                _ => unreachable!(),
            };
        let mut rows = vec!["_".to_owned(); self.chunk.rows()];
        self.chunk.present_rows().zip(shown).for_each(|(row, value)| rows[row] = value);
        rows
    }

    fn shown(&self) -> String {
        self.rows().join(" ")
    }
}

fn in_memory(files: &[&[u8]]) -> Vec<Origin> {
    let origin = |(index, bytes): (usize, &&[u8])| named_pipe(&format!("file{index}"), bytes);
    files.iter().enumerate().map(origin).collect()
}

fn named_pipe(name: &str, bytes: &[u8]) -> Origin {
    Origin::pipe(Some(name.into()), Cursor::new(bytes.to_vec()), Meter::default())
}

/// Files in `folder`, which can be read more than once.
fn on_disk(folder: &Path, files: &[&str], meter: &Meter) -> Vec<Origin> {
    let origin = |(index, text): (usize, &&str)| {
        let path = folder.join(format!("part{index}"));
        std::fs::write(&path, text).unwrap();
        Origin::file(path, meter.clone())
    };
    files.iter().enumerate().map(origin).collect()
}

fn open(files: &[&[u8]], selection: &Selection, options: &TextOptions) -> Result<Box<dyn Stream>> {
    Files::new(&in_memory(files), selection, options, None).stream()
}

/// The only column if `column` is empty.
fn select(column: &str) -> Selection {
    if column.is_empty() { Selection::Only } else { Selection::Named(column.into()) }
}

fn read_files(files: &[&[u8]], column: &str, options: &TextOptions) -> Result<Read> {
    drain(open(files, &select(column), options)?)
}

fn read_origins(origins: &[Origin], column: &str) -> Result<Read> {
    drain(Files::new(origins, &select(column), &TextOptions::default(), None).stream()?)
}

/// The one column of `stream`.
fn drain(mut stream: Box<dyn Stream>) -> Result<Read> {
    let mut chunk = Chunk::default();
    while let Some((_, more)) = stream.next_chunk()? {
        assert!(chunk.append(more));
    }
    Ok(Read { chunk, description: stream.describe(0), notes: stream.notes().join("\n") })
}

fn read(text: impl AsRef<[u8]>, column: &str) -> Result<Read> {
    read_files(&[text.as_ref()], column, &TextOptions::default())
}

fn read_with(
    text: impl AsRef<[u8]>,
    column: &str,
    set: impl FnOnce(&mut TextOptions),
) -> Result<Read> {
    let mut options = TextOptions::default();
    set(&mut options);
    read_files(&[text.as_ref()], column, &options)
}

/// Checks rows of (file, column, the values or else `!` and a part of the error),
/// and reports every one that fails.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    let failure = |&(text, column, expected): &(&str, &str, &str)| {
        let got = read(text, column).map(|read| read.shown()).map_err(|error| error.to_string());
        let is_right = match (&got, expected.strip_prefix('!')) {
            (Ok(shown), None) => shown == expected,
            (Err(message), Some(part)) => message.contains(part),
            _ => false,
        };
        (!is_right).then(|| format!("{text:?}, column {column:?}: {got:?}, not {expected:?}"))
    };
    let failures: Vec<String> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Checks that reading `text` gives the `values`, and a note that holds `part`, or none if it is empty.
#[track_caller]
fn check_told(text: &str, column: &str, values: &str, part: &str) {
    let read = read(text, column).unwrap();
    assert_eq!(read.shown(), values, "{text:?}");
    assert!(
        read.notes.contains(part) && read.notes.is_empty() == part.is_empty(),
        "{text:?}: {}",
        read.notes
    );
}

/// Checks columns whose cells are given with `|` between them, beside a column of words.
#[track_caller]
fn check_cells(separator: char, cases: &[(&str, &str)]) {
    let table = |cells: &str| -> String {
        let row = |cell| format!("x{separator}\"{cell}\"\n");
        format!("k{separator}v\n") + &cells.split('|').map(row).collect::<String>()
    };
    let tables: Vec<String> = cases.iter().map(|case| table(case.0)).collect();
    check(&Vec::from_iter(tables.iter().zip(cases).map(|(text, case)| (&**text, "v", case.1))));
}

/// A column `v` whose cells are given with `|` between them.
fn column(cells: &str) -> String {
    format!("k\tv\n{}", cells.split('|').map(|cell| format!("x\t{cell}\n")).collect::<String>())
}
