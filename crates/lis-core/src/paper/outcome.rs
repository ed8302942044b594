//! What a run found and what it did.

use super::constants::Resolved;
use super::schedule::Schedule;
use std::cell::RefCell;

/// The answer of one of the paper's algorithms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The estimate. It is at most the true length with the confidence that was asked for.
    pub length: u64,
    /// Where the estimate came from, unless it is 0.
    pub decided_by: Option<Decider>,
    /// The work done.
    pub counters: Counters,
}

/// The branch that gave an answer. For Block-LIS it is that of its best call of Genuine-LIS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decider {
    /// The exact base case of Block-LIS.
    BaseCase,
    /// The dense estimator of Genuine-LIS.
    Dense,
    /// The sparse estimator of Genuine-LIS.
    Sparse,
}

/// Work done at all depths of the recursion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Values fetched from the source. Genuine-LIS has none.
    pub reads: u64,
    /// Calls of your test of genuineness. No element is tested twice.
    pub tests: u64,
    /// Calls of Genuine-LIS.
    pub genuine_calls: u64,
    /// Calls of Block-LIS that test a candidate interval.
    pub local_calls: u64,
    /// Calls of Block-LIS by the sparse estimator.
    pub sparse_calls: u64,
    /// Calls of Block-LIS that were solved exactly.
    pub base_cases: u64,
    /// The most calls of Block-LIS that were open at once.
    pub depth: u32,
    /// The most cuts into parts that were open at once: calls of Block-LIS other than base cases.
    pub cuts: u32,
    /// Calls of Genuine-LIS whose answer came from the sparse estimator.
    pub sparse_wins: u64,
    /// One over the additive error of the run, which is a power of two.
    pub inverse_additive_error: u64,
    /// Whether the tree was expanded on demand, so that only some of its leaves were read.
    pub on_demand: bool,
}

/// A length that need not be whole, and the branch that gave it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Found {
    pub(super) length: f64,
    pub(super) by: Option<Decider>,
}

impl Found {
    pub(super) fn raise(&mut self, length: f64, by: Option<Decider>) {
        if length > self.length {
            *self = Self { length, by };
        }
    }
}

/// What all calls of one run share.
pub(super) struct Run<'a> {
    pub(super) constants: &'a Resolved,
    pub(super) counters: RefCell<Counters>,
}

impl<'a> Run<'a> {
    /// A run that starts with `reads` values fetched.
    pub(super) fn new(schedule: &'a Schedule, reads: u64) -> Self {
        let inverse_additive_error = 1 << schedule.fineness.0;
        let counters = Counters { reads, inverse_additive_error, ..Counters::default() };
        Self { constants: &schedule.constants, counters: RefCell::new(counters) }
    }

    /// Counts a call of Block-LIS that makes `depth` open calls.
    pub(super) fn count_block_lis(&self, depth: u32, is_cut: bool) {
        let mut counters = self.counters.borrow_mut();
        counters.depth = counters.depth.max(depth);
        if is_cut {
            counters.cuts = counters.cuts.max(depth);
        } else {
            counters.base_cases += 1;
        }
    }

    pub(super) fn outcome(&self, found: Found) -> Outcome {
        let length = found.length as u64;
        let decided_by = found.by.filter(|_| length > 0);
        Outcome { length, decided_by, counters: self.counters.borrow().clone() }
    }
}
