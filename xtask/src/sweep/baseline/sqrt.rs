//! The Õ(√n) algorithm of Rubinstein, Seddighin, Song and Sun (2019), as the technical overview of
//! Andoni, Shekel Nosatzki, Sinha and Stein describes it.
//!
//! 1. Cut the input into √n blocks and sample O(1/λ) anchors in each. Every pair of a block's
//!    anchors spans a candidate interval of values.
//! 2. Take disjoint pseudo-solutions: rising chains of Ω(λ√n) candidates, at most one per block.
//! 3. Read some blocks whole. A pseudo-solution's quality is the LIS inside its intervals there,
//!    scaled up to all blocks. The best quality is the answer.
//!
//! The overview leaves the constants open, and its log^O(1) n / λ⁴ whole blocks are all there are
//! at most lengths. Here the budget sets their number.

use super::sampling::{choose, scaled};
use crate::sweep::answer::Answer;
use anyhow::{Result, ensure};
use interval_order::{Interval, longest_chain};
use itertools::Itertools;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::collections::BTreeMap;

const DEFAULT_LAMBDA: f64 = 0.25;

/// A block gets this many anchors over λ, or as many as half of the budget pays for.
const ANCHORS: f64 = 4.0;

/// A pseudo-solution has an interval in at least this many times λ of the blocks.
const SHORTEST_SOLUTION: f64 = 0.25;

/// The blocks that are read whole if there is no budget.
const DEFAULT_PROBES: u64 = 32;

/// Each pseudo-solution takes a pass over the candidates, so more than this would take minutes.
const MOST_CANDIDATES: u64 = 1 << 24;

/// The blocks that are read whole take 2 GiB at this many values.
const MOST_READS: u64 = 1 << 28;

/// Intervals with the block of each: by block, and within one by falling start.
#[derive(Default)]
struct Candidates {
    blocks: Vec<u64>,
    intervals: Vec<Interval>,
}

pub(crate) fn run(
    n: u64,
    value: impl Fn(u64) -> u64,
    lambda: Option<f64>,
    budget: Option<u64>,
    seed: u64,
) -> Result<Answer> {
    let lambda = lambda.unwrap_or(DEFAULT_LAMBDA);
    let width = n.isqrt();
    let blocks = n.div_ceil(width);
    let span = |block: u64| block * width..n.min((block + 1) * width);
    let (anchors, probes) = share_out(blocks, width, lambda, budget)?;

    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let read_whole = |block| (block, span(block).map(&value).collect());
    let probed: BTreeMap<u64, Vec<u64>> =
        choose(&mut rng, blocks, probes).into_iter().map(read_whole).collect();
    let mut reads: u64 = probed.values().map(|values| values.len() as u64).sum();
    let mut candidates = Candidates::default();
    for block in 0..blocks {
        let (start, end) = (span(block).start, span(block).end);
        let offsets = choose(&mut rng, end - start, anchors).into_iter().map(|at| at as usize);
        let anchors: Vec<u64> = match probed.get(&block) {
            Some(values) => offsets.map(|at| values[at]).collect(),
            None => offsets.map(|at| value(start + at as u64)).inspect(|_| reads += 1).collect(),
        };
        candidates.add(block, anchors);
    }

    let shortest = (SHORTEST_SOLUTION * lambda * blocks as f64).ceil() as usize;
    let local_lis = |(block, interval): (u64, Interval)| {
        let values = probed.get(&block).into_iter().flatten().copied();
        lis_exact::len(&values.filter(|&value| interval.contains(value)).collect_vec()) as u64
    };
    let solutions = std::iter::from_fn(|| candidates.take_longest(shortest));
    let best = solutions.map(|solution| solution.into_iter().map(local_lis).sum()).max();
    Ok(Answer { reads, estimate: scaled(best.unwrap_or(0), probes, blocks), bounds: None })
}

/// The anchors for each block, and the blocks to read whole.
fn share_out(blocks: u64, width: u64, lambda: f64, budget: Option<u64>) -> Result<(u64, u64)> {
    let least = 4 * blocks;
    ensure!(budget.is_none_or(|b| b >= least), "the √n algorithm needs a budget of {least} here");
    let affordable = budget.map_or(u64::MAX, |budget| budget / 2 / blocks);
    let anchors = ((ANCHORS / lambda).ceil() as u64).min(affordable).min(width);
    let probes = budget.map_or(DEFAULT_PROBES, |budget| (budget - anchors * blocks) / width);
    let probes = probes.min(blocks);
    ensure!(
        blocks.saturating_mul(anchors * (anchors - 1) / 2) <= MOST_CANDIDATES
            && probes * width <= MOST_READS,
        "the √n algorithm would take too much time and memory; lower n or the budget"
    );
    Ok((anchors, probes))
}

impl Candidates {
    fn add(&mut self, block: u64, mut anchors: Vec<u64>) {
        anchors.sort_unstable();
        let pairs = (0..anchors.len()).rev().flat_map(|low| {
            let anchors = &anchors;
            anchors[low + 1..].iter().map(move |&high| (anchors[low], high))
        });
        let closed = |(low, high): (u64, u64)| Interval::new(low, high.saturating_add(1));
        self.intervals.extend(pairs.unique().filter_map(closed));
        self.blocks.resize(self.intervals.len(), block);
    }

    /// Removes a longest chain, unless it is shorter than `shortest`.
    fn take_longest(&mut self, shortest: usize) -> Option<Vec<(u64, Interval)>> {
        let chain = Some(longest_chain(&self.intervals)).filter(|chain| chain.len() >= shortest)?;
        let solution = chain.iter().map(|&at| (self.blocks[at], self.intervals[at])).collect();
        remove(&mut self.blocks, &chain);
        remove(&mut self.intervals, &chain);
        Some(solution)
    }
}

fn remove<T>(items: &mut Vec<T>, ascending: &[usize]) {
    let (mut indices, mut doomed) = (0.., ascending.iter().copied().peekable());
    items.retain(|_| indices.next().and_then(|index| doomed.next_if_eq(&index)).is_none());
}

#[cfg(test)]
mod tests {
    use super::*;
    use lis_patterns::{EXAMPLES, Pattern};
    use std::cell::Cell;

    #[test]
    fn with_every_block_read_the_answer_is_a_real_chain() {
        for (family, n) in EXAMPLES.iter().cartesian_product([1, 2, 7, 500, 1031]) {
            let values = Pattern::new(family, n, 3).unwrap().to_vec();
            let answer = run(n, |at| values[at as usize], None, Some(20 * n), n).unwrap();
            assert_eq!(answer.reads, n);
            assert!(answer.estimate <= lis_exact::len(&values) as u64, "{family}, {n}");
        }
    }

    #[test]
    fn it_finds_a_good_share_of_a_long_chain_in_few_reads() {
        let n = 1 << 18;
        for (family, seed) in ["sorted", "stairs:4", "planted:0.25"].iter().cartesian_product(0..5)
        {
            let pattern = Pattern::new(family, n, 0).unwrap();
            let answer = run(n, |at| pattern.value(at), None, None, seed).unwrap();
            let share = answer.estimate as f64 / lis_exact::len(&pattern.to_vec()) as f64;
            assert!((0.15..=1.0).contains(&share), "{family}: {share}");
            assert!(answer.reads <= 48 * n.isqrt());
        }
    }

    #[test]
    fn it_counts_its_reads_and_keeps_to_the_budget() {
        for budget in [1300, 5000, 40_000] {
            let calls = Cell::new(0);
            let value = |at: u64| {
                calls.set(calls.get() + 1);
                at ^ 5
            };
            let answer = run(100_000, value, None, Some(budget), 0).unwrap();
            assert!(answer.reads == calls.get() && answer.reads <= budget);
        }
        assert!(run(100_000, |at| at, None, Some(1000), 0).is_err());
    }

    #[test]
    fn pseudo_solutions_rise_and_share_no_candidate() {
        let pattern = Pattern::new("jitter:30", 200, 0).unwrap().to_vec();
        let mut candidates = Candidates::default();
        (0..).zip(pattern.chunks(5)).for_each(|(block, part)| candidates.add(block, part.to_vec()));
        let all = candidates.intervals.len();
        let solutions = std::iter::from_fn(|| candidates.take_longest(1)).collect_vec();
        for solution in &solutions {
            assert!(solution.is_sorted_by(|a, b| a.0 < b.0 && a.1.precedes(b.1)));
        }
        assert!(solutions.is_sorted_by(|a, b| a.len() >= b.len()));
        assert_eq!(solutions.iter().flatten().unique().count(), all);
    }
}
