//! Columns that can be read at any position, as 64-bit keys.

use crate::error::Result;
use crate::report::Label;
use lis_core::Source;
use lis_io::{Column, Values};
use std::ops::Range;

/// The keys of a piece, and its rows that have no value, counted from its start.
pub(crate) type Piece = (Vec<u64>, Vec<usize>);

/// Reads the piece that holds a row. It is fastest going steadily one way.
pub(crate) type Reader<'a> = Box<dyn FnMut(u64) -> Result<Piece> + Send + 'a>;

/// What a column's keys stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keys {
    /// One value each, and they rise evenly with it.
    Integers,
    /// One float each: they are its bits, so the estimator must interpolate between the floats.
    Floats,
    /// Strings or wide numbers. An even key stands for one value, and an odd one may be shared.
    Coarse,
}

/// A source of keys that can also be read a piece at a time.
pub(crate) trait Keyed: Source<Value = Option<u64>> {
    fn label(&self) -> Label;

    fn keys(&self) -> Keys;

    /// The values that `keys` stand for.
    fn values_of(&self, keys: &[u64]) -> Values;

    /// The rows of the piece that holds `row`. The pieces tile the column.
    fn piece(&self, row: u64) -> Range<u64>;

    fn reader(&self) -> Reader<'_>;

    /// The same keys without their `Option`, if none is missing. That halves a sample's memory.
    fn dense(&self) -> Option<&dyn Source<Value = u64>> {
        None
    }

    /// Makes coarse keys tell apart values like those in `spans`.
    fn fit_keys(&mut self, _spans: &[Range<u64>]) -> Result<()> {
        Ok(())
    }

    /// What the reader wants the user to know.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// How the storage hinders a sample, and what would help.
    fn advice(&self) -> Option<String> {
        None
    }
}

impl Keyed for Column {
    fn label(&self) -> Label {
        Label { column: Some(self.name().to_owned()), read_as: self.describe().to_owned() }
    }

    fn keys(&self) -> Keys {
        match (self.has_exact_keys(), self.holds_floats()) {
            (false, _) => Keys::Coarse,
            (true, true) => Keys::Floats,
            (true, false) => Keys::Integers,
        }
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        self.values_of(keys)
    }

    fn piece(&self, row: u64) -> Range<u64> {
        self.piece(row)
    }

    fn reader(&self) -> Reader<'_> {
        let mut scanner = self.scanner();
        Box::new(move |row| Ok(scanner.read(row)?))
    }

    fn fit_keys(&mut self, spans: &[Range<u64>]) -> Result<()> {
        Ok(self.fit_keys(spans)?)
    }

    fn notes(&self) -> Vec<String> {
        Column::notes(self).to_vec()
    }

    fn advice(&self) -> Option<String> {
        Column::advice(self)
    }
}

/// What is not in a file is read this many values at a time, which a core's cache holds.
const PIECE_ROWS: u64 = 1 << 15;

/// The piece that holds `row` in `len` rows that are not in a file.
pub(super) fn even_piece(row: u64, len: u64) -> Range<u64> {
    let start = row - row % PIECE_ROWS;
    start..len.min(start + PIECE_ROWS)
}
