//! Genuine-LIS on blocks of uneven sizes and on intervals, reduced to buckets of integers.
//!
//! The paper runs Genuine-LIS on each reduced instance and takes the maximum. That is one maximum
//! over all their buckets.

use super::constants::Resolved;
use super::pseudo_solutions::{Bucket, Element, Losses, PseudoSolutions, blocks};
use interval_order::{Interval, LengthClass, compress_ranks, longest_chain};
use std::collections::BTreeMap;

/// The buckets of an instance over integers, for the additive error `error`, which is λn.
pub(super) fn of_integers(elements: &[Element], error: f64, constants: &Resolved) -> Vec<Bucket> {
    let losses = Losses { dense: 1.0, sparse: 1.0 };
    by_block_size(elements, error, constants)
        .flat_map(|s| s.into_buckets(losses, constants))
        .collect()
}

/// The buckets of an instance over intervals, each given after its block and known by its index.
/// `error` is half of λn; dropping the intervals that are long in ranks costs the other half.
pub(super) fn of_intervals<T: Ord + Copy>(
    intervals: &[(u64, Interval<T>)],
    error: f64,
    constants: &Resolved,
) -> Vec<Bucket> {
    let ranked = compress_ranks(&intervals.iter().map(|pair| pair.1).collect::<Vec<Interval<T>>>());
    let longest_kept = 2.0 * intervals.len() as f64 / error;
    let mut classes: BTreeMap<LengthClass, Vec<Element>> = BTreeMap::new();
    for (id, (&(block, _), &interval)) in intervals.iter().zip(&ranked).enumerate() {
        let class = LengthClass::of(interval);
        if let Some(value) = class.map(interval)
            && class.least_length() as f64 <= longest_kept
        {
            classes.entry(class).or_default().push(Element { block, value, id });
        }
    }

    let (measured, loss) = (constants.given.measure_losses, LengthClass::LOSS as f64);
    let losses = Losses { dense: if measured { 1.0 } else { loss }, sparse: loss };
    let mut buckets = Vec::new();
    for mut solutions in classes.values().flat_map(|class| by_block_size(class, error, constants)) {
        if measured {
            solutions.chains.iter_mut().for_each(|chain| thin(chain, &ranked));
        }
        buckets.extend(solutions.into_buckets(losses, constants));
    }
    buckets
}

/// The sparse-instance extension: one instance for each octave of block sizes, with no empty block.
fn by_block_size(
    elements: &[Element],
    error: f64,
    constants: &Resolved,
) -> impl Iterator<Item = PseudoSolutions> {
    let mut octaves: BTreeMap<u32, Vec<Element>> = BTreeMap::new();
    for block in blocks(elements) {
        octaves.entry(block.len().ilog2()).or_default().extend(block);
    }
    octaves.into_values().map(move |similar| PseudoSolutions::extract(&similar, error, constants))
}

/// Keeps a longest true chain of the intervals whose images under φ_ℓ increase.
fn thin(chain: &mut Vec<Element>, intervals: &[Interval]) {
    let members: Vec<Interval> = chain.iter().map(|element| intervals[element.id]).collect();
    *chain = longest_chain(&members).into_iter().map(|index| chain[index]).collect();
}
