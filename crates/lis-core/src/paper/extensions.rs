//! Genuine-LIS on blocks of uneven sizes and on intervals, reduced to buckets of integers.
//!
//! The paper runs Genuine-LIS on each reduced instance and takes the maximum. That is one maximum
//! over all their buckets.

use super::constants::Resolved;
use super::pseudo_solutions::{Bucket, Element, Losses, PseudoSolutions, blocks};
use interval_order::{Interval, LengthClass, compress_ranks, longest_chain};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The buckets of an instance over integers, for the additive error `error`, which is λn.
pub(super) fn of_integers(elements: &[Element], error: f64, constants: &Resolved) -> Vec<Bucket> {
    by_block_size(elements, error, constants)
        .flat_map(|s| s.into_buckets(Losses::NONE, constants))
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
    let mut buckets = exact_chains(intervals, &ranked, error, constants);
    for mut solutions in classes.values().flat_map(|class| by_block_size(class, error, constants)) {
        if measured {
            solutions.chains.iter_mut().for_each(|chain| *chain = true_chain(chain, &ranked));
        }
        buckets.extend(solutions.into_buckets(losses, constants));
    }
    buckets
}

/// A bucket for each of the first few longest chains, taken greedily from all classes together.
fn exact_chains<T>(
    intervals: &[(u64, Interval<T>)],
    ranked: &[Interval],
    error: f64,
    constants: &Resolved,
) -> Vec<Bucket> {
    let element = |id: usize| Element { block: intervals[id].0, value: ranked[id].start(), id };
    let mut left: Vec<Element> = (0..ranked.len()).map(element).collect();
    left.sort_by_key(|element| (element.block, Reverse(element.value)));
    let mut buckets = Vec::new();
    for still_wanted in (0..constants.given.exact_chains).rev() {
        let chain = true_chain(&left, ranked);
        if (chain.len() as f64) < error / 4.0 {
            break;
        }
        if still_wanted > 0 {
            left.retain(|element| chain.binary_search_by_key(&element.id, |e| e.id).is_err());
        }
        buckets.extend(PseudoSolutions::single(chain, error).into_buckets(Losses::NONE, constants));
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

/// A longest subsequence of the elements in which each one's interval precedes the next.
fn true_chain(elements: &[Element], ranked: &[Interval]) -> Vec<Element> {
    let intervals: Vec<Interval> = elements.iter().map(|element| ranked[element.id]).collect();
    longest_chain(&intervals).into_iter().map(|index| elements[index]).collect()
}
