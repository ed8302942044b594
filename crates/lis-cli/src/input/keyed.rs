//! Sequences that can be read at any position: patterns and the columns of binary files.

use crate::finding::Label;
use anyhow::Result;
use lis_core::{Source, SourceError, Value};
use lis_io::{Column, Values};
use lis_patterns::Pattern;
use std::ops::Range;

/// A pattern is computed this many values at a time, which a core's cache holds.
const PATTERN_PIECE: u64 = 1 << 15;

/// The keys of a piece, and its rows that have no value, counted from its start.
pub(crate) type Piece = (Vec<u64>, Vec<usize>);

/// A source of 64-bit keys that can also be read a piece at a time.
pub(crate) trait Keyed: Source<Value: Value> {
    fn label(&self) -> Label;

    /// Whether different values always have different keys.
    fn has_exact_keys(&self) -> bool;

    /// The values that `keys` stand for.
    fn values_of(&self, keys: &[u64]) -> Values;

    /// The rows of the piece that holds `row`. The pieces tile the sequence.
    fn piece(&self, row: u64) -> Range<u64>;

    /// Reads the piece that holds a row. It is fastest going steadily one way.
    fn reader(&self) -> impl FnMut(u64) -> Result<Piece>;
}

impl Keyed for Column {
    fn label(&self) -> Label {
        Label { column: Some(self.name().to_owned()), read_as: self.describe().to_owned() }
    }

    fn has_exact_keys(&self) -> bool {
        self.has_exact_keys()
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        self.values_of(keys)
    }

    fn piece(&self, row: u64) -> Range<u64> {
        self.piece(row)
    }

    fn reader(&self) -> impl FnMut(u64) -> Result<Piece> {
        let mut scanner = self.scanner();
        move |row| Ok(scanner.read(row)?)
    }
}

/// A pattern, with the name that it was asked for by.
pub(crate) struct NamedPattern {
    pub(super) name: String,
    pub(super) pattern: Pattern,
}

impl Source for NamedPattern {
    type Value = u64;

    fn len(&self) -> u64 {
        self.pattern.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
        spans.iter().for_each(|span| self.pattern.append(span.clone(), out));
        Ok(())
    }
}

impl Keyed for NamedPattern {
    fn label(&self) -> Label {
        Label { column: None, read_as: format!("the pattern {}", self.name) }
    }

    fn has_exact_keys(&self) -> bool {
        true
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        Values::Unsigned(keys.to_vec())
    }

    fn piece(&self, row: u64) -> Range<u64> {
        let start = row - row % PATTERN_PIECE;
        start..self.len().min(start + PATTERN_PIECE)
    }

    fn reader(&self) -> impl FnMut(u64) -> Result<Piece> {
        |row| {
            let mut values = Vec::new();
            self.pattern.append(self.piece(row), &mut values);
            Ok((values, Vec::new()))
        }
    }
}
