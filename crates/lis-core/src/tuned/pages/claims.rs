//! A guide from what a layout claims of its spans: their least and greatest values.
//!
//! Late values spoil the least and early ones the greatest, so there is one guide for each. Claims
//! may be false, so the survey checks them.

use super::guide::Guide;
use super::held::Held;
use super::survey::{Survey, Surveyed};
use super::weights::Weights;
use crate::tuned::boxes::{BoxSolver, KeyRange};
use crate::tuned::curve::{Curve, Point, Scale};
use crate::value;
use lis_exact::{Order, Solver};
use ptree::Layout;
use rayon::prelude::*;
use std::ops::Range;

/// Claims are followed if their boxes hold this share of the LIS of the windows that check them.
const BORNE_OUT: f64 = 0.5;

/// They are checked on windows of about this many values, but on at least this many windows.
const CHECKED_VALUES: usize = 1 << 18;
const CHECKED_WINDOWS: usize = 6;

/// A span and the keys that it is said to hold, both ends included.
struct Claim {
    span: Range<u64>,
    least: u64,
    most: u64,
}

/// The better of the two guides, if the survey bears it out and has fewer windows than there are
/// claims. `order` is the caller's, and may fall.
pub(super) fn guide(
    layout: &Layout,
    survey: &Survey,
    held: &Held,
    order: Order,
    scale: Scale,
) -> Option<Guide> {
    let claim = |(span, ordinals): (Range<u64>, std::ops::RangeInclusive<u64>)| {
        let (least, most) = ordinals.into_inner();
        let (least, most) = if order.is_rising() { (least, most) } else { (!most, !least) };
        Claim { span, least, most: most.max(least) }
    };
    let claims: Vec<Claim> = layout.claims().map(claim).collect();
    if claims.len() <= survey.windows().len() {
        return None;
    }
    let order = value::key_order(order);
    let checked = |by_most: bool| {
        let chain = chain(&claims, by_most, order);
        let (share, density) = check(&chain, survey, held, order, scale);
        let covered: u64 = chain.iter().map(|claim| claim.span.end - claim.span.start).sum();
        (share >= BORNE_OUT).then_some((share * covered as f64, density, chain))
    };
    // Of equals the last wins: late values are commoner than early ones.
    let (by_least, by_most) = rayon::join(|| checked(false), || checked(true));
    let (_, density, chain) =
        by_least.into_iter().chain(by_most).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let knots = chain.iter().flat_map(|Claim { span, least, most }| {
        [Point { position: span.start, key: *least }, Point { position: span.end - 1, key: *most }]
    });
    let mut anchors: Vec<u64> =
        chain.iter().flat_map(|claim| [claim.span.start, claim.span.end]).collect();
    let inside: Vec<f64> = (0..=anchors.len()).map(|stretch| (stretch % 2) as f64).collect();
    let weights = Weights::new(layout.len(), &anchors, &inside);
    anchors.dedup();
    let claimed_length = Some(weights.total() * density);
    Some(Guide {
        curve: Curve::new(knots.collect(), scale, layout.len()),
        anchors,
        weights,
        density,
        claimed_length,
    })
}

/// The claims of the most positions whose greatest keys, or least keys, are in order. Their other
/// ends are moved so that no two overlap.
fn chain(claims: &[Claim], by_most: bool, order: Order) -> Vec<Claim> {
    let keys: Vec<u64> =
        claims.iter().map(|claim| if by_most { claim.most } else { claim.least }).collect();
    let width = |index: usize| claims[index].span.end - claims[index].span.start;
    let chain = Solver::new(order).heaviest(&keys, width);
    let trimmed = |rank: usize| {
        let Claim { ref span, mut least, mut most } = claims[chain[rank]];
        match (chain.get(rank.wrapping_sub(1)), chain.get(rank + 1)) {
            (Some(&earlier), _) if by_most => {
                least = keys[earlier].saturating_add(1).clamp(least, most)
            }
            (_, Some(&later)) if !by_most => {
                most = keys[later].saturating_sub(1).clamp(least, most)
            }
            _ => {}
        }
        Claim { span: span.clone(), least, most }
    };
    (0..chain.len()).map(trimmed).collect()
}

/// Over some surveyed windows that start within the chain's claims: the share of their own LIS that
/// lies in the claimed keys, and its density. With no such windows, nothing speaks against them.
fn check(chain: &[Claim], survey: &Survey, held: &Held, order: Order, scale: Scale) -> (f64, f64) {
    let claimed_keys = |window: &Surveyed| {
        let first = chain.partition_point(|claim| claim.span.end <= window.span.start);
        let met = &chain[first..chain.partition_point(|claim| claim.span.start < window.span.end)];
        let high = met.last()?.most.saturating_add(u64::from(order.is_strict()));
        Some(KeyRange { low: met[0].least, high })
    };
    let windows: Vec<(&Surveyed, KeyRange)> =
        survey.windows().filter_map(|window| Some((window, claimed_keys(window)?))).collect();
    let values: usize = windows.iter().map(|(window, _)| held.count(&window.span)).sum();
    let step = (values / CHECKED_VALUES).min(windows.len() / CHECKED_WINDOWS).max(1);
    let measure = |solver: &mut BoxSolver, &(window, keys): &(&Surveyed, KeyRange)| {
        [
            solver.length(&held.keys(&window.span), keys),
            window.length,
            window.span.end - window.span.start,
        ]
    };
    let [inside, own, width] = (windows.par_iter().step_by(step))
        .map_init(|| BoxSolver::new(order, scale), measure)
        .reduce(|| [0; 3], |a, b| [0, 1, 2].map(|at| a[at] + b[at]))
        .map(|sum| sum as f64);
    if own == 0.0 { (1.0, 1.0) } else { (inside / own, own / width) }
}
