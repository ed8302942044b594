//! Values as text, for the names of groups and for rows that are written out.

use chrono::DateTime;
use lis_io::{Chunk, Number, Values};
use std::io::Write;

const NANOS_PER_SECOND: i128 = 1_000_000_000;

/// Walks the rows of a chunk.
pub(crate) struct Cells<'a> {
    chunk: &'a Chunk,
    /// Whether its times are counted from 1970, and not from midnight or from zero.
    is_calendar: bool,
    row: usize,
    missing_so_far: usize,
}

impl<'a> Cells<'a> {
    /// `read_as` describes the column, and tells dates from other times.
    pub(crate) fn new(chunk: &'a Chunk, read_as: &str) -> Self {
        let is_calendar = read_as.contains("dates") || read_as.contains("timestamps");
        Self { chunk, is_calendar, row: 0, missing_so_far: 0 }
    }

    /// Moves on a row, and gives the index of its value if it has one.
    pub(super) fn next_index(&mut self) -> Option<usize> {
        let is_missing = self.chunk.missing.get(self.missing_so_far) == Some(&self.row);
        let index = self.row - self.missing_so_far;
        self.row += 1;
        self.missing_so_far += usize::from(is_missing);
        (!is_missing).then_some(index)
    }

    /// Passes over `rows` rows.
    pub(crate) fn skip(&mut self, rows: usize) {
        self.row += rows;
        self.missing_so_far = self.chunk.missing.partition_point(|&row| row < self.row);
    }

    /// Moves on a row, and appends its value if it has one. Equal numbers give the same text.
    pub(crate) fn write_next(&mut self, out: &mut Vec<u8>) -> bool {
        let Some(index) = self.next_index() else { return false };
        let written = match &self.chunk.values {
            Values::Signed(all) => write!(out, "{}", all[index]),
            Values::Unsigned(all) => write!(out, "{}", all[index]),
            Values::Floats(all) => {
                write!(out, "{}", Number::from_f64(all[index]).unwrap_or_default())
            }
            Values::Numbers(all) => write!(out, "{}", all[index]),
            Values::Instants(all) => out.write_all(time(all[index], self.is_calendar).as_bytes()),
            Values::Strings(all) => out.write_all(&all[index]),
            _ => unreachable!("no reader yields another type"),
        };
        written.is_ok()
    }
}

/// ISO 8601 for a date, `H:MM:SS` for any other time, and seconds for a date beyond the calendar.
fn time(nanos: i128, is_calendar: bool) -> String {
    let fraction = |nanos: i128| format!(".{nanos:09}").trim_end_matches(['0', '.']).to_owned();
    if !is_calendar {
        let (sign, nanos) = (if nanos < 0 { "-" } else { "" }, nanos.saturating_abs());
        let (seconds, fraction) = (nanos / NANOS_PER_SECOND, fraction(nanos % NANOS_PER_SECOND));
        let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
        return format!("{sign}{hours:02}:{minutes:02}:{:02}{fraction}", seconds % 60);
    }
    let seconds = i64::try_from(nanos.div_euclid(NANOS_PER_SECOND)).ok();
    match seconds.and_then(|seconds| DateTime::from_timestamp(seconds, 0)) {
        Some(at) => {
            format!(
                "{}T{}{}",
                at.date_naive(),
                at.time(),
                fraction(nanos.rem_euclid(NANOS_PER_SECOND))
            )
        }
        None => Number::new(nanos, -9).to_string(),
    }
}

/// Stands in place of a length for a missing cell.
const NO_CELL: u32 = u32::MAX;

/// Appends the next row of `columns` as the name of its group: each cell's length, then its text.
pub(super) fn write_group(columns: &mut [Cells<'_>], out: &mut Vec<u8>) {
    for cells in columns {
        let start = out.len();
        out.extend(NO_CELL.to_le_bytes());
        if cells.write_next(out) {
            let length = ((out.len() - start - size_of::<u32>()) as u32).to_le_bytes();
            out[start..][..length.len()].copy_from_slice(&length);
        }
    }
}

/// The cells in the name of a group.
pub(crate) fn group_key(mut name: &[u8]) -> Vec<Option<String>> {
    let mut cells = Vec::new();
    while let Some((&length, rest)) = name.split_first_chunk() {
        let length = Some(u32::from_le_bytes(length)).filter(|&length| length != NO_CELL);
        let (text, rest) = rest.split_at(length.unwrap_or(0) as usize);
        cells.push(length.map(|_| String::from_utf8_lossy(text).into_owned()));
        name = rest;
    }
    cells
}
