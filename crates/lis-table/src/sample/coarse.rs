//! Sound bounds for strings and wide numbers, of which different ones may share a key.
//!
//! Keys never reverse two values, and an even key stands for one value. So, in one direction:
//!
//! | A subsequence of | Is also one of |
//! |---|---|
//! | the values, in either order | the keys, with ties allowed |
//! | the keys, strictly | the values, in either order |
//! | the even keys, with ties allowed | the values, with ties allowed |
//!
//! The upper bound comes from the first line and the lower from one of the others, which is chosen
//! before the sample is drawn. Each bound comes from one evaluation, and fails no more often than it
//! does there.

use super::gathered;
use crate::error::Result;
use crate::input::Keyed;
use lis_core::{Bounds, Estimate, Estimator, Order, Plan, Sample};
use std::ops::Range;

/// Keys are fitted to runs of values from this many evenly spaced places, both ends among them.
/// With the shared prefix of a sorted column fixed by its ends, more places add little.
const PLACES: u64 = 16;
const RUN_ROWS: u64 = 16;

/// Fitting takes at most one part in this many of a budget.
const BUDGET_PARTS: u64 = 16;

/// What fitting a column's keys showed.
pub(super) struct Fit {
    /// Whether ties are likely to matter, and all the examples had even keys, so that most ties among
    /// keys are likely to be true.
    tells_ties: bool,
    /// The values that were read for it.
    pub(super) reads: u64,
}

/// Fits the keys to examples at fixed places, which no draw of the sample depends on. Files that
/// state their least and greatest values have given examples already.
pub(super) fn fit(column: &mut dyn Keyed, settings: &Estimator) -> Result<Fit> {
    let claims = column.layout().into_iter().flat_map(|layout| layout.claims());
    let claimed: Vec<u64> = claims.flat_map(|(_, keys)| [*keys.start(), *keys.end()]).collect();
    if !claimed.is_empty() {
        return Ok(Fit { tells_ties: claimed.iter().all(is_whole), reads: 0 });
    }
    let (spans, mut keys) = (places(column, settings), Vec::new());
    if !spans.is_empty() {
        column.fit_keys(&spans)?;
        column.read(&spans, &mut keys)?;
    }
    let examples: Vec<u64> = keys.into_iter().flatten().collect();
    let tells_ties = examples.iter().all(is_whole) && lis_core::tie_share(&examples) > 0.0;
    Ok(Fit { tells_ties, reads: examples.len() as u64 })
}

fn places(column: &dyn Keyed, settings: &Estimator) -> Vec<Range<u64>> {
    let n = column.len();
    // In text, most positions lie within a row, so a run must be longer to meet as many rows.
    let text = column.layout().filter(|_| column.most_rows_per_position().is_some());
    let run = text.map_or(RUN_ROWS, |layout| layout.most_page_values() / 2).clamp(1, n.max(1));
    let by_values = settings.get_budget().map(|values| values / BUDGET_PARTS / run);
    let by_pages = column.layout().map(|layout| {
        let bytes = settings.get_io_budget().unwrap_or(layout.bytes());
        layout.pages_within(bytes) / BUDGET_PARTS
    });
    let by_requests = settings.get_request_budget().map(|requests| requests / BUDGET_PARTS);
    let count = [by_values, by_pages, by_requests].into_iter().flatten().fold(PLACES, u64::min);
    let count = count.min(n / run);
    if count < 2 {
        return Vec::new();
    }
    let start =
        |place: u64| (u128::from(n - run) * u128::from(place) / u128::from(count - 1)) as u64;
    (0..count).map(|place| start(place)..start(place) + run).collect()
}

fn is_whole(key: &u64) -> bool {
    key.is_multiple_of(2)
}

/// The bounds on the values in the order of `settings`, from a sample of their keys.
pub(super) fn evaluate(
    settings: &Estimator,
    column: &dyn Keyed,
    plan: &Plan,
    sample: &Sample<Option<u64>>,
    fit: &Fit,
) -> Result<Estimate> {
    let order = settings.get_order().unwrap_or_default();
    let (strict, weak) = match order.is_rising() {
        true => (Order::Increasing, Order::NonDecreasing),
        false => (Order::Decreasing, Order::NonIncreasing),
    };
    let under = |order, sample: &Sample<_>| {
        gathered::evaluate(&settings.clone().order(order), column, plan, sample)
    };
    let mut estimate = under(weak, sample)?;
    let below = if fit.tells_ties && order == weak {
        let even = sample.values().iter().map(|key| key.filter(is_whole)).collect();
        under(weak, &plan.sample(even)?)?
    } else {
        under(strict, sample)?
    };
    let bounds = Bounds::new(below.lower, below.estimate, estimate.upper);
    (estimate.lower, estimate.estimate, estimate.upper) =
        (bounds.lower, bounds.estimate, bounds.upper);
    let even: Vec<u64> = sample.values().iter().flatten().copied().filter(is_whole).collect();
    (estimate.order, estimate.exact, estimate.tie_share) =
        (order, false, lis_core::tie_share(&even));
    Ok(estimate)
}
