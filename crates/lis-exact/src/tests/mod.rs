//! The tests, and the references that they compare with.

mod backends;
mod cases;
mod forms;
mod inputs;
mod partitions;
mod ranges;
mod two_ended;

use crate::Order;
use core::cmp::Ordering;
use proptest::test_runner::{Config, RngSeed};
use std::prelude::rust_2024::*;

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Whether `later` may follow `earlier`, by the type's own operators.
fn follows<T: PartialOrd>(order: Order, earlier: &T, later: &T) -> bool {
    match order {
        Order::Increasing => earlier < later,
        Order::NonDecreasing => earlier <= later,
        Order::Decreasing => earlier > later,
        Order::NonIncreasing => earlier >= later,
    }
}

fn is_present<T: PartialOrd>(value: &T) -> bool {
    value.partial_cmp(value) == Some(Ordering::Equal)
}

/// Ranks by their definition, in quadratic time.
fn quadratic_ranks<T: PartialOrd>(order: Order, values: &[T]) -> Vec<usize> {
    let mut ranks = Vec::new();
    for value in values {
        let before =
            values.iter().zip(&ranks).filter(|(earlier, _)| follows(order, *earlier, value));
        let best = before.map(|(_, &rank)| rank).max().unwrap_or(0);
        ranks.push(best + usize::from(is_present(value)));
    }
    ranks
}

fn longest(ranks: &[usize]) -> usize {
    ranks.iter().copied().max().unwrap_or(0)
}

fn is_chain<T: PartialOrd>(order: Order, values: &[T], indices: &[usize]) -> bool {
    indices.iter().all(|&index| is_present(&values[index]))
        && indices.is_sorted_by(|&a, &b| a < b && follows(order, &values[a], &values[b]))
}
