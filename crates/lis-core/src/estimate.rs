//! The answer.

use crate::bounds::Bounds;
use crate::method::Method;
use crate::paper::Counters;
use crate::settings::Settings;
use crate::ties;
use crate::value::Value;
use lis_exact::Order;

/// Bounds on the length of the LIS, and what they cost.
///
/// `lower ≤ estimate ≤ upper` always. `lower ≤ LIS ≤ upper` with probability `confidence` or more
/// on every input, and each side fails with at most half of the rest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The number of positions, missing values included.
    pub n: u64,
    /// The lower bound.
    pub lower: u64,
    /// The best guess. It carries no guarantee, and errs low when the bounds are far apart.
    pub estimate: u64,
    /// The upper bound.
    pub upper: u64,
    /// The values fetched from the source.
    pub reads: u64,
    /// The bytes fetched, by the source's count if it keeps one and else the size of the values.
    pub bytes_read: u64,
    /// Whether every value was read, so that the three lengths are the LIS for certain.
    pub exact: bool,
    /// The confidence that was asked for.
    pub confidence: f64,
    /// The seed of the plan.
    pub seed: u64,
    /// The method that was run.
    pub method: Method,
    /// The order that was measured.
    pub order: Order,
    /// The share of the values read that repeat a value read nearby. Where it is large, a strict
    /// order has a much shorter LIS than the one that allows ties.
    pub tie_share: f64,
    /// Bounds on the number of values that are not missing, where the run found any.
    pub present: Option<Bounds>,
    /// Bounds on the number of rows, where the source is text whose rows were not all counted.
    pub rows: Option<Bounds>,
    /// The work that the recursion of [`Method::Paper`] did, if it ran.
    pub counters: Option<Counters>,
}

impl Estimate {
    /// An inexact estimate under `settings`; `seen` are some of the values read.
    pub(crate) fn new<V: Value>(
        settings: &Settings,
        n: u64,
        bounds: Bounds,
        reads: u64,
        seen: &[V],
    ) -> Self {
        Self {
            n,
            lower: bounds.lower,
            estimate: bounds.estimate,
            upper: bounds.upper,
            reads,
            bytes_read: reads.saturating_mul(size_of::<V>() as u64),
            exact: false,
            confidence: settings.confidence,
            seed: settings.seed,
            method: settings.method,
            order: settings.order,
            tie_share: ties::tie_share(seen),
            present: None,
            rows: None,
            counters: None,
        }
    }

    /// The three lengths.
    pub fn bounds(&self) -> Bounds {
        Bounds::new(self.lower, self.estimate, self.upper)
    }

    /// `upper / lower`: 1 when they meet, and infinite when only `lower` is 0.
    pub fn ratio(&self) -> f64 {
        self.bounds().ratio()
    }
}
