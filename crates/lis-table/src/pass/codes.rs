//! Chunks of a column as 64-bit codes that compare across chunks, for as long as its values allow.
//!
//! A column of text may start with small integers and go on with decimals. Codes are the ordinals of
//! one machine type, so when a chunk needs another, the codes that are kept must be made anew.

use crate::error::{Error, Result};
use lis_io::Values;

/// The machine type of a column so far.
pub(super) struct Coder {
    /// No values, of that type.
    model: Values,
}

impl Coder {
    pub(super) fn of_type(values: &Values) -> Self {
        Self { model: values.pick(0..0) }
    }

    /// Fails unless `values` compare with those so far.
    pub(super) fn check(&self, values: &Values) -> Result<()> {
        let compares = values.family() == self.model.family();
        if compares { Ok(()) } else { Err(Error::mixed(&self.model, values)) }
    }

    /// The codes of `values`, or the values back if the type does not hold them exactly.
    pub(super) fn encode(&self, values: Values) -> Result<Vec<u64>, Values> {
        if values.same_type(&self.model) {
            return values.into_ordinals();
        }
        values.cast_like(&self.model).and_then(|cast| cast.into_ordinals().ok()).ok_or(values)
    }

    pub(super) fn decode(&self, codes: impl Iterator<Item = u64>) -> Values {
        self.model.with_ordinals(codes)
    }
}
