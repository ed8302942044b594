//! The sample, sorted out by role and turned into rising keys.

use super::curve::{Point, Scale};
use super::design::{Design, DrawnTier};
use super::grid::Grid;
use super::shape::Tier;
use super::support::Support;
use crate::{Value, value};
use lis_exact::Order;
use ptree::Sample;
use rayon::prelude::*;
use std::ops::{Range, RangeInclusive};

pub(super) struct Readings<'a> {
    pub(super) grid: &'a Grid,
    pub(super) focus: Option<&'a Support>,
    pub(super) stride: u64,
    /// Increasing or non-decreasing.
    pub(super) order: Order,
    pub(super) scale: Scale,
    /// The value drawn from each stratum, where it is present.
    pub(super) pilot: Vec<Point>,
    /// The pilot with its neighbours on a page, which may guide a curve but are no further draws.
    neighbours: Option<Vec<Point>>,
    /// How many positions each point of the guide stands for.
    pub(super) guide_weight: f64,
    /// Where the spans that a layout makes claims of would start and end if they were sorted.
    pub(super) claimed: [Vec<Point>; 2],
    /// Every value in a scout's window, once and in order.
    pub(super) scouted: Vec<Point>,
    pub(super) tiers: Vec<ReadTier>,
}

pub(super) struct ReadTier {
    pub(super) tier: Tier,
    pub(super) scouts: Vec<Probe>,
    pub(super) trials: Vec<Probe>,
}

pub(super) struct Probe {
    pub(super) window: u64,
    pub(super) span: Range<u64>,
    pub(super) keys: Vec<u64>,
    /// The offsets in the span that hold no value.
    missing: Vec<u64>,
    /// The descent, from the top.
    pub(super) cuts: Vec<Cut>,
}

impl Probe {
    pub(super) fn width(&self) -> u64 {
        self.span.end - self.span.start
    }

    /// The keys of each stretch of `width` positions.
    pub(super) fn pieces(&self, width: u64) -> impl Iterator<Item = &[u64]> {
        let keys_before = |offset: u64| {
            let offset = offset.min(self.width());
            offset as usize - self.missing.partition_point(|&gap| gap < offset)
        };
        (0..self.width().div_ceil(width)).map(move |piece| {
            &self.keys[keys_before(piece * width)..keys_before((piece + 1) * width)]
        })
    }
}

/// The run of values around the position where a node is halved.
pub(super) struct Cut {
    pub(super) position: u64,
    pub(super) before: Vec<u64>,
    pub(super) after: Vec<u64>,
}

impl<'a> Readings<'a> {
    pub(super) fn new<V: Value>(design: &'a Design, sample: &Sample<V>, order: Order) -> Self {
        let grid = &design.grid;
        let keys = |span: Range<u64>| value::keys(sample.values_in(span), order);
        let point =
            |(position, value): (u64, &V)| Some(Point { position, key: value::key(value, order)? });
        let points = |plan: &ptree::Plan| -> Vec<Point> {
            plan.spans().flat_map(|span| sample.range(span).filter_map(point)).collect()
        };
        let probes = |tier: &Tier, windows: &[u64]| -> Vec<Probe> {
            let cut = |position: u64| {
                let run = grid.around(position, tier.run);
                Cut { position, before: keys(run.start..position), after: keys(position..run.end) }
            };
            let probe = |&window: &u64| {
                let span = tier.span(grid, window..window + 1);
                let cuts = tier.cuts(grid, window).map(cut).collect();
                let values = sample.values_in(span.clone());
                let gaps = (0..).zip(values).filter(|(_, value)| value.ordinal().is_none());
                let missing = gaps.map(|(offset, _)| offset).collect();
                Probe { window, span, keys: value::keys(values, order), missing, cuts }
            };
            windows.par_iter().map(probe).collect()
        };
        let read = |DrawnTier { tier, scouts, trials }: &DrawnTier| ReadTier {
            tier: *tier,
            scouts: probes(tier, scouts),
            trials: probes(tier, trials),
        };
        let (tiers, pilot): (Vec<ReadTier>, Vec<Point>) = rayon::join(
            || design.tiers.iter().map(read).collect(),
            || points_at(&design.pilot, sample, order),
        );
        let runs = (design.pilot_run > 1).then(|| {
            ptree::Plan::from_spans(
                design.pilot.iter().map(|&at| grid.around(at, design.pilot_run)),
            )
        });
        let guide_reads = runs.as_ref().map_or(design.pilot.len() as u64, ptree::Plan::reads);
        let scouts = tiers.iter().flat_map(|tier| &tier.scouts);
        Self {
            grid,
            focus: design.focus.as_ref(),
            stride: design.stride,
            order: value::key_order(order),
            scale: Scale::of::<V>(),
            pilot,
            neighbours: runs.as_ref().map(points),
            guide_weight: grid.n() as f64 / guide_reads.max(1) as f64,
            claimed: claimed(grid, order),
            scouted: points(&ptree::Plan::from_spans(scouts.map(|scout| scout.span.clone()))),
            tiers,
        }
    }

    /// The points that curves are drawn through.
    pub(super) fn guide(&self) -> &[Point] {
        self.neighbours.as_deref().unwrap_or(&self.pilot)
    }
}

fn claimed(grid: &Grid, order: Order) -> [Vec<Point>; 2] {
    let Grid::Pages(layout) = grid else { return Default::default() };
    let ends = |(span, ordinals): (Range<u64>, RangeInclusive<u64>)| {
        let (least, most) = ordinals.into_inner();
        let (first, last) = if order.is_rising() { (least, most) } else { (!most, !least) };
        (Point { position: span.start, key: first }, Point { position: span.end - 1, key: last })
    };
    let (starts, ends): (Vec<Point>, Vec<Point>) = layout.claims().map(ends).unzip();
    [starts, ends]
}

/// The points at sorted `positions`, found in one sweep of the sample.
fn points_at<V: Value>(positions: &[u64], sample: &Sample<V>, order: Order) -> Vec<Point> {
    let mut points = Vec::with_capacity(positions.len());
    let mut positions = positions.iter().copied().peekable();
    let mut passed = 0;
    for span in sample.plan().spans() {
        while let Some(position) = positions.next_if(|&position| position < span.end) {
            let value = &sample.values()[(passed + (position - span.start)) as usize];
            points.extend(value::key(value, order).map(|key| Point { position, key }));
        }
        passed += span.end - span.start;
    }
    points
}
