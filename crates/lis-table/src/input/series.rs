//! Columns that the caller holds, such as the arrays of a data frame.

use super::keyed::{Keyed, Keys, Piece, Reader, even_piece};
use crate::error::{Error, Result};
use crate::report::Label;
use lis_core::{Source, SourceError};
use lis_io::{Chunk, KeyMap, Stream, Values};
use std::ops::Range;
use std::sync::Arc;

/// A column in the caller's own storage, for [`Table::from_series`](crate::Table::from_series).
///
/// Only the rows that a run needs are asked for, a few at a time, so nothing is copied whole.
pub trait Series: Send + Sync {
    /// Its name. One that has none goes by its index, such as `0`.
    fn name(&self) -> String;

    /// The type of its values, such as `64-bit integers`.
    fn describe(&self) -> String;

    /// The number of rows, missing ones included.
    fn rows(&self) -> u64;

    /// The rows of `spans`, which are sorted, disjoint and within the length, end to end.
    ///
    /// The values must always be the same variant of [`Values`], even when there are none: no spans
    /// at all are asked for to learn which.
    ///
    /// # Errors
    /// The storage cannot be read.
    fn read(&self, spans: &[Range<u64>]) -> Result<Chunk, lis_io::Error>;
}

fn read(series: &dyn Series, spans: &[Range<u64>]) -> Result<Chunk, lis_io::Error> {
    let chunk = series.read(spans)?;
    let asked: u64 = spans.iter().map(|span| span.end - span.start).sum();
    if chunk.rows() as u64 != asked {
        let why = format!("a series gave {} rows where {asked} were asked for", chunk.rows());
        return Err(lis_io::Error::Malformed(why));
    }
    Ok(chunk)
}

pub(super) struct KeyedSeries {
    series: Arc<dyn Series>,
    map: KeyMap,
}

impl KeyedSeries {
    /// `None` if its type has no keys.
    pub(super) fn new(series: &Arc<dyn Series>) -> Result<Option<Self>> {
        let map = KeyMap::fit(&series.read(&[])?.values);
        Ok(map.map(|map| Self { series: series.clone(), map }))
    }

    fn keys_of(&self, spans: &[Range<u64>]) -> Result<Piece> {
        let Chunk { values, missing, .. } = read(&*self.series, spans)?;
        let changed = || Error::Column("a series changed its type while it was read".into());
        Ok((self.map.keys(values).ok_or_else(changed)?, missing))
    }
}

impl Source for KeyedSeries {
    type Value = Option<u64>;

    fn len(&self) -> u64 {
        self.series.rows()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<Option<u64>>) -> Result<(), SourceError> {
        let (keys, missing) = self.keys_of(spans)?;
        let rows = keys.len() + missing.len();
        let (mut keys, mut missing) = (keys.into_iter(), missing.into_iter().peekable());
        let key = |row| if missing.next_if_eq(&row).is_some() { None } else { keys.next() };
        out.extend((0..rows).map(key));
        Ok(())
    }
}

impl Keyed for KeyedSeries {
    fn label(&self) -> Label {
        Label { column: Some(self.series.name()), read_as: self.series.describe() }
    }

    fn keys(&self) -> Keys {
        match self.map.values(&[]) {
            Values::Floats(_) => Keys::Floats,
            _ if self.map.is_exact() => Keys::Integers,
            _ => Keys::Coarse,
        }
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        self.map.values(keys)
    }

    fn piece(&self, row: u64) -> Range<u64> {
        even_piece(row, self.len())
    }

    fn reader(&self) -> Reader<'_> {
        Box::new(|row| self.keys_of(&[self.piece(row)]))
    }

    fn fit_keys(&mut self, spans: &[Range<u64>]) -> Result<()> {
        let examples = read(&*self.series, spans)?.values;
        if let Some(map) = KeyMap::fit(&examples).filter(|_| !examples.is_empty()) {
            self.map = map;
        }
        Ok(())
    }
}

/// Series of one length, read side by side.
pub(super) struct SeriesStream {
    series: Vec<Arc<dyn Series>>,
    names: Vec<String>,
    /// The first row, and the series, of the next chunk.
    next: (u64, usize),
}

impl SeriesStream {
    pub(super) fn new(series: Vec<Arc<dyn Series>>) -> Self {
        Self { names: series.iter().map(|series| series.name()).collect(), series, next: (0, 0) }
    }
}

impl Stream for SeriesStream {
    fn columns(&self) -> &[String] {
        &self.names
    }

    fn next_chunk(&mut self) -> lis_io::Result<Option<(usize, Chunk)>> {
        let (row, column) = self.next;
        let series = &*self.series[column];
        if row >= series.rows() {
            return Ok(None);
        }
        let rows = even_piece(row, series.rows());
        self.next = if column + 1 < self.series.len() { (row, column + 1) } else { (rows.end, 0) };
        Ok(Some((column, read(series, &[rows])?)))
    }

    fn describe(&self, column: usize) -> String {
        self.series[column].describe()
    }
}
