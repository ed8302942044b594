//! From the values of parts to the sample of the whole plan.

use super::part::PartValues;
use crate::error::Error;
use crate::value::Value;
use ptree::{Plan, Sample};

/// The sample of `positions`, from parts that must all carry `fingerprint`.
pub(crate) fn join<V: Value>(
    positions: &Plan,
    fingerprint: u64,
    parts: impl IntoIterator<Item = PartValues<V>>,
) -> Result<Sample<V>, Error> {
    let mut parts: Vec<PartValues<V>> = parts.into_iter().collect();
    parts.sort_by_key(|part| part.range.start);
    let first_rank = |part: &PartValues<V>| positions.reads_before(part.range.start);
    let belongs = |part: &PartValues<V>| {
        let end_rank = first_rank(part) + part.values.len() as u64;
        part.fingerprint == fingerprint && end_rank == positions.reads_before(part.range.end)
    };
    if let Some(part) = parts.iter().find(|part| !belongs(part)) {
        return Err(Error::ForeignPart { start: part.range.start, end: part.range.end });
    }

    let position = |rank: usize| positions.position(rank as u64);
    let mut values: Vec<V> = Vec::new();
    for part in parts {
        let first = first_rank(&part) as usize;
        // A gap before this part cannot be filled by the later ones.
        let Some(known) = values.get(first..) else { break };
        let mut overlap = known.iter().zip(&part.values);
        if let Some(offset) = overlap.position(|(old, new)| old.ordinal() != new.ordinal()) {
            let at = position(first + offset).expect("the part lies within the plan");
            return Err(Error::ConflictingParts(at));
        }
        values.extend_from_slice(part.values.get(known.len()..).unwrap_or_default());
    }
    match position(values.len()) {
        Some(missing) => Err(Error::MissingPart(missing)),
        None => Ok(Sample::new(positions, values)?),
    }
}
