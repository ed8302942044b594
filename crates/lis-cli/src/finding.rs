//! What a run found out about a column.

use crate::pass::Measured;
use lis_exact::Order;

/// Ties are looked for in this many keys at a time.
const TIE_KEYS: usize = 4096;

/// The length of a longest subsequence: one number if the two bounds meet.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) lower: u64,
    pub(crate) estimate: u64,
    pub(crate) upper: u64,
}

impl Bounds {
    pub(crate) fn exact(length: u64) -> Self {
        Self { lower: length, estimate: length, upper: length }
    }

    pub(crate) fn meet(self) -> bool {
        self.lower == self.upper
    }

    /// `upper / lower`, and 1 if they meet.
    pub(crate) fn ratio(self) -> f64 {
        if self.meet() { 1.0 } else { self.upper as f64 / self.lower as f64 }
    }
}

/// What is known of the rows that have no value.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Missing {
    Counted(u64),
    /// A sample met some.
    Met,
    /// A sample met none.
    NotMet,
}

/// Which column was read, and as what.
#[derive(Clone)]
pub(crate) struct Label {
    /// A pattern has none.
    pub(crate) column: Option<String>,
    pub(crate) read_as: String,
}

pub(crate) struct Finding {
    pub(crate) label: Label,
    /// The rows, missing ones included.
    pub(crate) n: u64,
    pub(crate) missing: Missing,
    /// Roughly the share of the values that repeat one nearby.
    pub(crate) tie_share: f64,
    /// One per order of [`orders`], or why one of several columns could not be read.
    pub(crate) lengths: Result<Vec<Bounds>, String>,
}

impl Finding {
    /// The rows not known to be missing.
    pub(crate) fn present(&self) -> u64 {
        if let Missing::Counted(missing) = self.missing { self.n - missing } else { self.n }
    }

    pub(crate) fn bounds(&self) -> &[Bounds] {
        self.lengths.as_deref().unwrap_or_default()
    }
}

impl From<Measured> for Finding {
    fn from(measured: Measured) -> Self {
        let bounds = |length: crate::pass::Length| Bounds {
            lower: length.lower,
            estimate: length.estimate(),
            upper: length.upper,
        };
        Self {
            label: Label { column: Some(measured.name), read_as: measured.read_as },
            n: measured.rows,
            missing: Missing::Counted(measured.missing),
            tie_share: measured.tie_share,
            lengths: measured.lengths.map(|lengths| lengths.into_iter().map(bounds).collect()),
        }
    }
}

/// The orders to measure: a table of several columns shows both directions.
pub(crate) fn orders(order: Order, columns: usize) -> Vec<Order> {
    if columns == 1 { vec![order] } else { vec![order, order.reversed()] }
}

/// The largest ratio of an upper bound to its lower one.
pub(crate) fn widest_ratio(findings: &[Finding]) -> f64 {
    findings.iter().flat_map(Finding::bounds).map(|bounds| bounds.ratio()).fold(1.0, f64::max)
}

/// The share of repeats among the first of `keys`, as an estimate would report it.
pub(crate) fn tie_share(keys: &[u64]) -> f64 {
    let first = &keys[..keys.len().min(TIE_KEYS)];
    lis_core::Estimator::new().estimate(first).map_or(0.0, |estimate| estimate.tie_share)
}
