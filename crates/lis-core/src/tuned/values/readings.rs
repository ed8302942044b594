//! The sample, sorted out by role and turned into rising keys.

use super::design::{Design, DrawnTier};
use super::support::Support;
use super::tier::Tier;
use crate::tuned::boxes::{BoxSolver, Cut, KeyRange, Node};
use crate::tuned::curve::{Curve, Point, Scale};
use crate::value::{self, Value};
use lis_exact::Order;
use ptree::Sample;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;

pub(super) struct Readings<'a> {
    pub(super) n: u64,
    pub(super) focus: Option<&'a Support>,
    pub(super) stride: u64,
    /// Increasing or non-decreasing.
    pub(super) order: Order,
    pub(super) scale: Scale,
    /// The value drawn from each stratum, where it is present.
    pub(super) pilot: Vec<Point>,
    /// How many positions each of those stands for.
    pub(super) pilot_weight: f64,
    pub(super) tiers: Vec<ReadTier>,
}

pub(super) struct ReadTier {
    pub(super) tier: Tier,
    pub(super) scouts: Vec<Probe>,
    pub(super) trials: Vec<Probe>,
    cuts: BTreeMap<u64, Cut>,
}

impl ReadTier {
    /// The cuts of a probe's descent, from the top.
    pub(super) fn cuts(&self, probe: &Probe) -> impl Iterator<Item = &Cut> {
        self.tier.cuts(probe.window).map(|cut| &self.cuts[&cut])
    }

    /// The box that the curve gives a probe's window, or that a descent from the curve reaches.
    pub(super) fn box_of(
        &self,
        solver: &mut BoxSolver,
        curve: &Curve,
        descend: bool,
        probe: &Probe,
    ) -> KeyRange {
        let depth = if descend { self.tier.depth } else { 0 };
        let cuts = self.cuts(probe).take(depth as usize);
        let split =
            |solver: &mut BoxSolver, cut: &Cut, node: &Node| solver.crossing(cut, node.keys, 1);
        solver.descend(curve, self.tier.span(probe.window, depth), cuts, probe.span.start, split)
    }
}

pub(super) struct Probe {
    /// The index of its window in the tier.
    pub(super) window: u64,
    pub(super) span: Range<u64>,
    pub(super) keys: Vec<u64>,
    /// The offsets in the span that hold no value.
    missing: Vec<u64>,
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

    pub(super) fn points(&self) -> impl Iterator<Item = Point> {
        let mut missing = self.missing.iter().peekable();
        let offsets = (0..self.width()).filter(move |offset| missing.next_if_eq(&offset).is_none());
        offsets
            .zip(&self.keys)
            .map(|(offset, &key)| Point { position: self.span.start + offset, key })
    }
}

impl<'a> Readings<'a> {
    pub(super) fn new<V: Value>(design: &'a Design, sample: &Sample<V>, order: Order) -> Self {
        let read = |drawn @ DrawnTier { tier, scouts, trials }: &DrawnTier| {
            let probe = |&window: &u64| {
                let span = tier.span(window, 0);
                let values = sample.values_in(span.clone());
                let gaps = (0..).zip(values).filter(|(_, value)| value.ordinal().is_none());
                let missing = gaps.map(|(offset, _)| offset).collect();
                Probe { window, span, keys: value::keys(values, order), missing }
            };
            let cut = |cut: u64| {
                let (position, run) = (tier.start(cut), tier.run(cut));
                let before =
                    sample.values_in(run.start..position).iter().filter_map(V::ordinal).count();
                let keys = value::keys(sample.values_in(run.clone()), order);
                (cut, Cut { position, width: run.end - run.start, keys, before })
            };
            let [scouts, trials] =
                [scouts, trials].map(|windows| windows.par_iter().map(probe).collect());
            ReadTier {
                tier: *tier,
                scouts,
                trials,
                cuts: drawn.cuts().into_par_iter().map(cut).collect(),
            }
        };
        let (tiers, pilot): (Vec<ReadTier>, Vec<Point>) = rayon::join(
            || design.tiers.iter().map(read).collect(),
            || points_at(&design.pilot, sample, order),
        );
        Self {
            n: design.n,
            focus: design.focus.as_ref(),
            stride: design.stride,
            order: value::key_order(order),
            scale: Scale::of::<V>(),
            pilot,
            pilot_weight: design.n as f64 / design.pilot.len().max(1) as f64,
            tiers,
        }
    }

    pub(super) fn solver(&self) -> BoxSolver {
        BoxSolver::new(self.order, self.scale)
    }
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
