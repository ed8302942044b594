//! A chunk in the making.

use super::step::Value;
use crate::text::numeral::Numeral;
use crate::{Chunk, Strings, Values};

/// The values read since the last chunk, in the narrowest type that holds them exactly.
#[derive(Default)]
pub(super) struct Builder {
    pub(super) values: Values,
    missing: Vec<usize>,
}

impl Builder {
    /// `text` gives the text of the cell that `value` is of.
    #[inline(always)]
    pub(super) fn push<'a>(&mut self, value: Value, text: impl FnOnce() -> &'a [u8]) {
        match value {
            Value::Missing => self.push_missing(),
            Value::Number(numeral) => self.push_numeral(numeral),
            Value::Instant(nanos) => self.push_instant(nanos),
            Value::Text(_) => self.push_string(text()),
        }
    }

    /// Adds the rows of `later`.
    pub(super) fn append(&mut self, later: Self) {
        let rows = self.values.len() + self.missing.len();
        self.missing.extend(later.missing.iter().map(|row| rows + row));
        self.widen(later.values);
    }

    pub(super) fn push_missing(&mut self) {
        self.missing.push(self.values.len() + self.missing.len());
    }

    #[inline]
    pub(super) fn push_numeral(&mut self, numeral: Numeral) {
        let integer = numeral.integer();
        let signed = integer.and_then(|value| i64::try_from(value).ok());
        let unsigned = integer.and_then(|value| u64::try_from(value).ok());
        match (&mut self.values, signed, unsigned) {
            (Values::Signed(values), Some(value), _) => values.push(value),
            (Values::Unsigned(values), _, Some(value)) => values.push(value),
            (Values::Numbers(values), ..) => values.push(numeral.into_number()),
            (Values::Floats(values), ..) if let Some(value) = numeral.float() => values.push(value),
            (Values::Signed(_), _, Some(value)) => self.widen(Values::Unsigned(vec![value])),
            _ => self.widen(match numeral.float() {
                Some(value) => Values::Floats(vec![value]),
                None => Values::Numbers(vec![numeral.into_number()]),
            }),
        }
    }

    #[inline]
    pub(super) fn push_instant(&mut self, nanos: i128) {
        match &mut self.values {
            Values::Instants(values) => values.push(nanos),
            _ => self.widen(Values::Instants(vec![nanos])),
        }
    }

    #[inline]
    pub(super) fn push_string(&mut self, string: &[u8]) {
        match &mut self.values {
            Values::Strings(values) => values.push(string),
            _ => self.widen(Values::Strings(Strings::from_iter([string]))),
        }
    }

    #[cold]
    fn widen(&mut self, value: Values) {
        assert!(self.values.append(value), "a column keeps to one family of values");
    }

    /// The rows so far. Later chunks start from the same type, so their reader seldom has to cast.
    pub(super) fn take(&mut self) -> Option<Chunk> {
        if self.values.len() + self.missing.len() == 0 {
            return None;
        }
        let fresh = match self.values {
            Values::Unsigned(_) => Values::Unsigned(Vec::new()),
            Values::Floats(_) => Values::Floats(Vec::new()),
            Values::Numbers(_) => Values::Numbers(Vec::new()),
            _ => Values::default(),
        };
        let values = std::mem::replace(&mut self.values, fresh);
        Some(Chunk::new(values, std::mem::take(&mut self.missing)))
    }
}
