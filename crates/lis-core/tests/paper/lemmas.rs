//! The lemmas about Block-LIS, each against its own statement.

use crate::{block_lis_by_table, constants};
use interval_order::{Interval, heaviest_chain};
use lis_core::paper::{Algorithm, Decider, Part, Point};
use lis_core::{Error, from_fn};
use lis_exact::Solver;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::cmp::Reverse;

#[test]
fn the_base_case_is_exact_and_monotone_boxes_add_up_to_no_more() {
    let exact = Algorithm::new(1e-9);
    for seed in 0..150 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut block =
            |i: u64| (0..rng.random_range(0..4)).map(|_| i / 2 + rng.random_range(0..9)).collect();
        let blocks: Vec<Vec<u64>> = (0..60).map(&mut block).collect();
        let (least, most) = (rng.random_range(0..10), rng.random_range(25..40));
        let whole = exact.block_lis(&blocks, 5..55, least..=most).unwrap();
        let in_box = |block, value| (5..55).contains(&block) && (least..=most).contains(&value);
        assert_eq!(whole.length, block_lis_by_table(&blocks, in_box));
        assert_eq!(whole.decided_by, Some(Decider::BaseCase));

        let mut cuts: Vec<u64> = (0..6).map(|_| rng.random_range(least..=most + 1)).collect();
        cuts.sort_unstable();
        let local = |(part, cut): (u64, &[u64])| {
            exact.block_lis(&blocks, 5 + 10 * part..15 + 10 * part, cut[0]..cut[1]).unwrap().length
        };
        assert!((0..).zip(cuts.windows(2)).map(local).sum::<u64>() <= whole.length);
    }
}

const BLOCKS: u64 = 1 << 15;
const PART_LEN: u64 = 1 << 12;

/// The λ that is left of 1/8 after heavy blocks are trimmed.
const LAMBDA: f64 = 1.0 / 32.0;

/// SampleAndPartition with the paper's ζ, into eight parts.
fn parts(blocks: &Vec<Vec<u64>>, values: std::ops::Range<u64>, seed: u64) -> Vec<Part> {
    let constants = constants(|c| {
        c.oversampling = None;
        c.parts_factor = 8.0 / (BLOCKS as f64).sqrt();
        (c.dense_samples, c.least_dense_samples) = (1e-6, 1);
    });
    let algorithm = Algorithm::new(4.0 * LAMBDA).constants(constants).seed(seed);
    algorithm.sample_and_partition(blocks, 0..BLOCKS, values).unwrap()
}

#[test]
fn candidate_intervals_are_light_and_few_and_hold_a_long_chain() {
    let values = 1000..30_000;
    for seed in 0..4 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let blocks: Vec<Vec<u64>> =
            (0..BLOCKS).map(|i| vec![i - i % 3 / 2, rng.random_range(0..BLOCKS)]).collect();
        let parts = parts(&blocks, values.clone(), seed);
        assert_eq!(parts.len() as u64, BLOCKS / PART_LEN);

        let mut weighted: Vec<(Interval<Point>, u64)> = Vec::new();
        let mut counts = [0.0; 16];
        for part in &parts {
            let first = weighted.len();
            for width in part.candidates().widths() {
                for interval in part.candidates().family(width) {
                    let inside = |i: u64| {
                        let is_inside = |&value: &u64| interval.contains(Point::new(value, i));
                        blocks[i as usize].iter().copied().filter(is_inside).collect()
                    };
                    let local: Vec<Vec<u64>> = part.blocks().map(inside).collect();
                    assert!(local.iter().flatten().all(|value| values.contains(value)));
                    let size = local.iter().flatten().count() as f64;
                    assert!(size <= 2.0 * LAMBDA * (PART_LEN * (width.get() as u64 + 1)) as f64);
                    counts[width.ilog2() as usize] += 1.0 / parts.len() as f64;
                    weighted.push((interval, Solver::default().block_len(&local, ..) as u64));
                }
            }
            weighted[first..].sort_by_key(|(interval, _)| Reverse(interval.start()));
        }

        let in_range =
            blocks.iter().flatten().filter(|value| values.contains(value)).count() as f64;
        for (power, count) in counts.into_iter().enumerate() {
            assert!(count <= 1.0 + 1.2 * in_range / (LAMBDA * (BLOCKS << power) as f64));
        }

        let lis = Solver::default().block_len(&blocks, values.clone()) as f64;
        let captured: u64 = heaviest_chain(&weighted).iter().map(|&index| weighted[index].1).sum();
        assert!(captured as f64 >= (lis - 4.0 * LAMBDA * BLOCKS as f64) / (2.0 / LAMBDA).log2());
        assert!(captured as f64 <= lis);
    }
}

#[test]
fn heavy_blocks_are_trimmed_only_while_they_are_few() {
    let heavy_pivots = |period: u64, seed| {
        let block = |i: u64| {
            if i.is_multiple_of(period) { (BLOCKS..BLOCKS + 20).collect() } else { vec![i] }
        };
        let parts = parts(&(0..BLOCKS).map(block).collect(), 0..u64::MAX, seed);
        let (heavy, light): (Vec<Point>, Vec<Point>) = parts
            .iter()
            .flat_map(Part::pivots)
            .partition(|&&pivot| pivot > Point::new(BLOCKS - 1, 0));
        assert!(light.len() > 150);
        heavy.len()
    };
    for seed in 0..10 {
        assert_eq!(heavy_pivots(20, seed), 0);
        assert!(heavy_pivots(8, seed) > 400);
    }
}

#[test]
fn an_additive_error_small_enough_is_a_multiplicative_one() {
    let (n, share, exponent) = (1 << 20, 0.25, 0.4);
    let algorithm = Algorithm::multiplicative(share, exponent).unwrap();
    let lambda = algorithm.additive_error();
    let promised = (share / 2.0).powf(exponent / (1.0 - exponent)) / 2.0 * share;
    assert!(lambda.powf(exponent) * share - lambda >= promised * (1.0 - 1e-9));

    let length = algorithm.lis(&from_fn(n, |i| i ^ 3)).unwrap().length as f64 / n as f64;
    assert!((promised..=share).contains(&length));
    assert!(matches!(Algorithm::multiplicative(0.5, 1.0), Err(Error::Constant(_))));
    assert!(matches!(Algorithm::multiplicative(0.0, 0.5), Err(Error::Lambda(_))));
}
