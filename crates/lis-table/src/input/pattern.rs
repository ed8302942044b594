//! Computed inputs.

use super::keyed::{Keyed, Keys, Reader, even_piece};
use crate::report::Label;
use lis_core::{Source, SourceError};
use lis_io::Values;
use lis_patterns::Pattern;
use std::ops::Range;

/// A pattern, with the name that it was asked for by.
#[derive(Clone)]
pub(crate) struct NamedPattern {
    name: String,
    values: Computed,
}

#[derive(Clone)]
struct Computed(Pattern);

impl NamedPattern {
    pub(crate) fn new(name: &str, pattern: Pattern) -> Self {
        Self { name: name.to_owned(), values: Computed(pattern) }
    }
}

impl Source for Computed {
    type Value = u64;

    fn len(&self) -> u64 {
        self.0.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<u64>) -> Result<(), SourceError> {
        spans.iter().for_each(|span| self.0.append(span.clone(), out));
        Ok(())
    }
}

impl Source for NamedPattern {
    type Value = Option<u64>;

    fn len(&self) -> u64 {
        self.values.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<Option<u64>>) -> Result<(), SourceError> {
        out.extend(spans.iter().cloned().flatten().map(|row| Some(self.values.0.value(row))));
        Ok(())
    }
}

impl Keyed for NamedPattern {
    fn label(&self) -> Label {
        Label { column: None, read_as: format!("the pattern {}", self.name) }
    }

    fn keys(&self) -> Keys {
        Keys::Integers
    }

    fn values_of(&self, keys: &[u64]) -> Values {
        Values::Unsigned(keys.to_vec())
    }

    fn piece(&self, row: u64) -> Range<u64> {
        even_piece(row, self.len())
    }

    fn reader(&self) -> Reader<'_> {
        Box::new(|row| {
            let mut values = Vec::new();
            self.values.0.append(self.piece(row), &mut values);
            Ok((values, Vec::new()))
        })
    }

    fn dense(&self) -> Option<&dyn Source<Value = u64>> {
        Some(&self.values)
    }
}
