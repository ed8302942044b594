//! Bounds from samples of columns.

use crate::finding::{self, Bounds, Finding, Missing};
use crate::input::Keyed;
use crate::plot::Scene;
use crate::progress::{self, Gauge};
use anyhow::Result;
use lis_core::{
    Estimate, Estimator, Layout, Order, Picture, Plan, Sample, Source, SourceError, Value,
};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(crate) struct Sampled {
    pub(crate) findings: Vec<Finding>,
    pub(crate) reads: u64,
    /// Whether the rounds for a target ratio ended by reading everything.
    pub(crate) exact: bool,
    /// Whether different values may have shared a key.
    pub(crate) coarse_keys: bool,
    /// If one was asked for, of the one column.
    pub(crate) scene: Option<Scene>,
}

/// One plan for each column, or `None` if the plans would read every value.
pub(crate) fn once(
    columns: &[impl Keyed],
    settings: &Estimator,
    order: Order,
    draw: bool,
) -> Result<Option<Sampled>> {
    let orders = finding::orders(order, columns.len());
    let coarse_keys = !columns.iter().all(Keyed::has_exact_keys);
    let mut sampled =
        Sampled { findings: Vec::new(), reads: 0, exact: false, coarse_keys, scene: None };
    let plans = columns.iter().map(|column| settings.plan_for(column));
    let plans = progress::spin("planning", || plans.collect::<Result<Vec<_>, _>>())?;
    if plans.iter().zip(columns).all(|(plan, column)| plan.reads() == column.len()) {
        return Ok(None);
    }
    for (column, plan) in columns.iter().zip(plans) {
        let watched = Watched::new(column);
        sampled.findings.push(progress::spin("sampling", || {
            let sample = plan.gather(&watched)?;
            let evaluate = |&order| {
                let settings = settings.clone().order(order);
                let estimate = if draw {
                    let (estimate, picture) = settings.explain_sample(&plan, &sample)?;
                    sampled.scene = Some(scene(column, picture));
                    estimate
                } else {
                    settings.evaluate(&plan, &sample)?
                };
                if column.has_exact_keys() {
                    Ok(estimate)
                } else {
                    widen(estimate, settings, &plan, &sample)
                }
            };
            anyhow::Ok(watched.finding(&orders.iter().map(evaluate).collect::<Result<Vec<_>>>()?))
        })?);
        sampled.reads += plan.reads();
    }
    Ok(Some(sampled))
}

/// Adaptive rounds over a column with exact keys. `settings` has the order and the target ratio.
pub(crate) fn in_rounds(column: &impl Keyed, settings: &Estimator, draw: bool) -> Result<Sampled> {
    let watched = Watched::new(column);
    let reads = || watched.reads.load(Relaxed);
    let (estimate, scene) = progress::watch("sampling", Gauge::Values(None), reads, || {
        if draw {
            settings.explain(&watched).map(|(found, picture)| (found, Some(scene(column, picture))))
        } else {
            settings.estimate(&watched).map(|found| (found, None))
        }
    })?;
    let (reads, exact) = (estimate.reads, estimate.exact);
    let findings = vec![watched.finding(&[estimate])];
    Ok(Sampled { findings, reads, exact, coarse_keys: false, scene })
}

fn scene<K: Keyed>(column: &K, picture: Picture<K::Value>) -> Scene {
    Scene::new(picture, |points| {
        column.values_of(&points.iter().filter_map(|point| point.1.ordinal()).collect::<Vec<_>>())
    })
}

/// Where different values may share a key, a strict subsequence of the keys is one of the values in
/// either order, and one of the values in either order is a non-strict one of the keys. Each bound
/// comes from one run, so it fails no more often than it does there.
fn widen(
    mut estimate: Estimate,
    settings: Estimator,
    plan: &Plan,
    sample: &Sample<impl Value>,
) -> Result<Estimate> {
    let order = estimate.order;
    let like = |other: &Order| other.is_rising() == order.is_rising() && *other != order;
    let other = Order::ALL.into_iter().find(like).expect("a direction has two orders");
    let other = settings.order(other).evaluate(plan, sample)?;
    estimate.lower = estimate.lower.min(other.lower);
    estimate.upper = estimate.upper.max(other.upper);
    Ok(estimate)
}

/// A column that notes what is read from it.
struct Watched<'a, K> {
    column: &'a K,
    reads: AtomicU64,
    missing: AtomicU64,
}

impl<'a, K: Keyed> Watched<'a, K> {
    fn new(column: &'a K) -> Self {
        Self { column, reads: AtomicU64::new(0), missing: AtomicU64::new(0) }
    }

    /// There is one estimate for each order.
    fn finding(&self, estimates: &[Estimate]) -> Finding {
        let bounds = |e: &Estimate| Bounds { lower: e.lower, estimate: e.estimate, upper: e.upper };
        let read_once = self.reads.load(Relaxed) == self.len();
        let missing = match self.missing.load(Relaxed) {
            count if estimates[0].exact && (read_once || count == 0) => Missing::Counted(count),
            0 => Missing::NotMet,
            _ => Missing::Met,
        };
        Finding {
            label: self.column.label(),
            n: self.len(),
            missing,
            tie_share: estimates[0].tie_share,
            lengths: Ok(estimates.iter().map(bounds).collect()),
        }
    }
}

impl<K: Keyed> Source for Watched<'_, K> {
    type Value = K::Value;

    fn len(&self) -> u64 {
        self.column.len()
    }

    fn read(&self, spans: &[Range<u64>], out: &mut Vec<K::Value>) -> Result<(), SourceError> {
        let start = out.len();
        self.column.read(spans, out)?;
        self.reads.fetch_add((out.len() - start) as u64, Relaxed);
        let missing = out[start..].iter().filter(|value| value.ordinal().is_none());
        self.missing.fetch_add(missing.count() as u64, Relaxed);
        Ok(())
    }

    fn layout(&self) -> Option<&Layout> {
        self.column.layout()
    }

    fn bytes_read(&self) -> Option<u64> {
        self.column.bytes_read()
    }
}
