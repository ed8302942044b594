//! What a run will cost, what it found and what it did.

use super::constants::Resolved;
use crate::Error;
use std::cell::RefCell;

/// What a run of Block-LIS or of the main algorithm will cost. It is known before any draw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forecast {
    /// The precision c that the recursion asks of the tree.
    pub precision: u64,
    /// The fan-out of each level of the tree, from the root down.
    pub fan_outs: Vec<u64>,
    /// The mean number of positions read.
    pub expected_reads: u64,
    /// Whether the constants ask for so much that the root is the exact base case.
    pub whole_input: bool,
    /// About the most memory taken, for blocks of one value.
    pub bytes: u64,
}

impl Forecast {
    pub(super) fn check_memory(&self, limit: u64) -> Result<(), Error> {
        if self.bytes > limit {
            return Err(Error::Memory { reads: self.expected_reads, bytes: self.bytes, limit });
        }
        Ok(())
    }
}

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
    /// Positions fetched from the source. Genuine-LIS has none.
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
    pub(super) fn new(constants: &'a Resolved) -> Self {
        Self { constants, counters: RefCell::default() }
    }

    pub(super) fn outcome(&self, found: Found) -> Outcome {
        let length = found.length as u64;
        let decided_by = found.by.filter(|_| length > 0);
        Outcome { length, decided_by, counters: self.counters.borrow().clone() }
    }
}
