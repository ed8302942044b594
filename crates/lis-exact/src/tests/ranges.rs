//! The index of all ranges, against one pass over each.

use super::inputs::{Number, stretches};
use super::quadratic_ranks;
use crate::{Order, RangeLis, Solver};
use core::ops::Bound::{Excluded, Included};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use std::prelude::rust_2024::*;
use std::vec;

/// Checks every range that begins at `start`, given the ranks of the values from there on.
fn check_from(index: &RangeLis, start: usize, ranks: Vec<usize>) {
    let mut longest = 0;
    assert_eq!(index.len(start..start), 0);
    for (last, rank) in (start..).zip(ranks) {
        longest = rank.max(longest);
        assert_eq!(index.len(start..=last), longest, "{start}..={last}");
    }
}

#[test]
fn every_range_and_window_matches_brute_force() {
    fn of_type<T: Number>() {
        for (seed, order) in (0..120).zip(Order::ALL.into_iter().cycle()) {
            let n = seed as usize;
            let values = stretches::<T>(seed, n, order.is_rising());
            let index = RangeLis::new(&values, order);
            for start in 0..=n {
                check_from(&index, start, quadratic_ranks(order, &values[start..]));
            }
            for width in 0..n + 3 {
                let expected = (width..=n).map(|end| index.len(end - width..end));
                assert!(index.windows(width).into_iter().eq(expected));
            }
        }
    }
    [of_type::<u8>, of_type::<i64>, of_type::<f64>].iter().for_each(|test| test());
}

/// Each shape is long enough to be halved and joined in some order, and combed whole in another.
#[test]
fn long_inputs_match_one_pass() {
    let (n, mut rng) = (30_000, Rng::seed_from_u64(0));
    let shapes: [fn(usize, usize) -> usize; 6] = [
        |_, draw| draw,
        |i, _| (i + 11_000) % 30_000,
        |i, draw| i + draw % 50,
        |i, draw| if draw % 20 == 0 { draw } else { i },
        |i, draw| i % 7000 + draw % 3,
        |_, draw| draw % 5,
    ];
    let mut inputs = vec![stretches::<f32>(1, n, true), stretches(2, n, false)];
    for shape in shapes {
        inputs.push((0..n).map(|i| shape(i, rng.random_range(0..n)) as f32).collect());
    }
    for (values, order) in inputs.iter().flat_map(|values| Order::ALL.map(|order| (values, order)))
    {
        let index = RangeLis::new(values, order);
        let bits = n.ilog2() as usize + 1;
        assert!((4 * n..4 * n + n * bits / 4 + 1000).contains(&index.heap_bytes()));
        for start in [0, 1].into_iter().chain((0..6).map(|_| rng.random_range(0..n))) {
            check_from(&index, start, Solver::new(order).ranks(&values[start..]));
        }
    }
}

#[test]
fn ranges_are_read_as_a_slice_reads_them() {
    let index = RangeLis::new(&[1, 2, 3], Order::Increasing);
    assert_eq!([index.get(..), index.get(1..), index.get(3..)], [Some(3), Some(2), Some(0)]);
    assert_eq!(index.get((Excluded(0), Included(1))), Some(1));
    let backwards = (Included(2), Excluded(1));
    assert_eq!([index.get(..4), index.get(..=usize::MAX), index.get(backwards)], [None; 3]);
    assert_eq!(index.windows(usize::MAX), []);
}
