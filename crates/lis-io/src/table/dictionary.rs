//! Looking values up by their index in a dictionary.

use super::limit::Limit;
use crate::{Error, Result, Values};

/// The entries of `dictionary` at `indices`.
pub(crate) fn look_up(dictionary: &Values, indices: &[u32], limit: Limit) -> Result<Values> {
    fn pick<T: Clone>(entries: &[T], indices: &[u32]) -> Vec<T> {
        indices.iter().map(|&index| entries[index as usize].clone()).collect()
    }
    if indices.iter().copied().max().is_some_and(|most| most as usize >= dictionary.len()) {
        return Err(Error::Malformed("a row refers past the end of its dictionary".into()));
    }
    Ok(match dictionary {
        Values::Signed(entries) => Values::Signed(pick(entries, indices)),
        Values::Unsigned(entries) => Values::Unsigned(pick(entries, indices)),
        Values::Floats(entries) => Values::Floats(pick(entries, indices)),
        Values::Numbers(entries) => Values::Numbers(pick(entries, indices)),
        Values::Instants(entries) => Values::Instants(pick(entries, indices)),
        Values::Strings(entries) => {
            let strings = || indices.iter().map(|&index| &entries[index as usize]);
            limit.check("a run of strings", strings().map(|string| string.len() as u64).sum())?;
            Values::Strings(strings().collect())
        }
    })
}
