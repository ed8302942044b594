//! Genuine-LIS on a caller's values, and its three extensions.

use crate::{block_lis_by_table, constants};
use interval_order::{Interval, longest_chain};
use lis_core::paper::{Algorithm, Constants, Decider};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cmp::Reverse;
use std::collections::BTreeSet;

#[test]
fn tests_are_counted_few_and_never_repeated() {
    let words: Vec<String> = (0..50_000).map(|i| format!("{i:05}")).collect();
    let mut tested = BTreeSet::new();
    let outcome = Algorithm::new(1.0 / 512.0)
        .genuine_lis(&words, |index| {
            assert!(tested.insert(index));
            index % 4 != 0
        })
        .unwrap();
    assert_eq!(outcome.counters.tests, tested.len() as u64);
    assert!(tested.len() < 400 && (25_000..=37_500).contains(&outcome.length));
}

#[test]
fn the_literal_dense_estimator_keeps_a_tenth_less_a_quarter_of_the_error() {
    let n = 1 << 16;
    let mut dense_only = Constants::literal();
    dense_only.sparse_depth = Some(0);
    let values: Vec<u32> = (0..n).collect();
    for seed in 0..10 {
        let algorithm = Algorithm::new(1.0 / 16.0).constants(dense_only).seed(seed);
        let outcome = algorithm.genuine_lis(&values, |_| true).unwrap();
        assert_eq!(outcome.decided_by, Some(Decider::Dense));
        let share = outcome.length as f64 / f64::from(n);
        assert!((share - (0.1 - 0.25 / 16.0)).abs() < 0.002, "{share}");
    }
}

#[test]
fn empty_and_crowded_blocks_cost_the_others_nothing() {
    let block = |i: u64| match i % 100 {
        0 => (0..50).map(|slot| (1 << 30) + slot * 100_000 + i).collect(),
        1..50 => vec![],
        _ => vec![i],
    };
    let blocks: Vec<Vec<u64>> = (0..20_000).map(block).collect();
    let outcome = Algorithm::new(1.0 / 512.0)
        .genuine_lis_of_blocks(&blocks, |block, slot| blocks[block][slot] < 1 << 30)
        .unwrap();
    assert!((8000..=10_000).contains(&outcome.length));
}

#[test]
fn blocks_and_intervals_stay_between_the_truth_and_a_share_of_it() {
    for (seed, preset) in
        (0..120).zip([Constants::literal(), Constants::calibrated()].iter().cycle())
    {
        let algorithm = Algorithm::new(1e-3).constants(*preset).seed(seed);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut starts =
            |i: u64| (0..rng.random_range(0..4)).map(|_| i + rng.random_range(0..12)).collect();
        let blocks: Vec<Vec<u64>> = (0..150).map(&mut starts).collect();
        let is_genuine = |block: u64, value: u64| !(block * 7 + value).is_multiple_of(3);
        let test = |block: usize, slot: usize| is_genuine(block as u64, blocks[block][slot]);

        let truth = block_lis_by_table(&blocks, is_genuine);
        let found = algorithm.genuine_lis_of_blocks(&blocks, test).unwrap().length;
        assert!((truth / 6..=truth).contains(&found), "{found} of {truth}");

        let interval = |&start: &u64| Interval::new(start, start + 1 + start * 5 % 7).unwrap();
        let intervals: Vec<Vec<Interval>> =
            blocks.iter().map(|block| block.iter().map(interval).collect()).collect();
        let mut genuine = Vec::new();
        for (number, block) in (0..).zip(&intervals) {
            let first = genuine.len();
            genuine.extend(block.iter().copied().filter(|i| is_genuine(number, i.start())));
            genuine[first..].sort_by_key(|interval| Reverse(interval.start()));
        }
        let truth = longest_chain(&genuine).len() as u64;
        let found = algorithm.genuine_lis_of_intervals(&intervals, test).unwrap().length;
        assert!((truth / 18..=truth).contains(&found), "{found} of {truth}");
    }
}

#[test]
fn overlapping_intervals_are_not_taken_for_a_chain() {
    // Their images under φ increase throughout, but only every second one can be used.
    let blocks: Vec<[Interval; 1]> =
        (0..300).map(|i| [Interval::new(2 * i, 2 * i + 3).unwrap()]).collect();
    for (measure_losses, expected) in [(false, 99..=100), (true, 148..=150)] {
        let constants = constants(|c| (c.measure_losses, c.exact_chains) = (measure_losses, 0));
        let algorithm = Algorithm::new(1e-3).constants(constants);
        let length = algorithm.genuine_lis_of_intervals(&blocks, |_, _| true).unwrap().length;
        assert!(expected.contains(&length), "{length}");
    }
}

#[test]
fn more_elements_than_can_be_indexed_are_refused() {
    let refused = Algorithm::new(0.1).genuine_lis_of_blocks(&[[(); 1 << 31]; 2], |_, _| true);
    assert!(matches!(refused, Err(lis_core::Error::TooManyElements(_))));
}

#[test]
fn nothing_genuine_gives_zero() {
    let algorithm = Algorithm::new(0.1);
    assert_eq!(algorithm.genuine_lis::<u8>(&[], |_| true).unwrap().length, 0);
    assert_eq!(algorithm.genuine_lis(&[7], |_| true).unwrap().length, 1);
    let outcome = algorithm.genuine_lis(&[1, 2, 3], |_| false).unwrap();
    assert_eq!((outcome.length, outcome.decided_by), (0, None));
}
