//! A guide: where the chain is expected, in position and in value. It is drawn from the survey.

use super::held::Held;
use super::survey::Survey;
use super::weights::Weights;
use crate::picture::{self, Trace};
use crate::tuned::curve::{Curve, Point, Scale};
use lis_exact::{Order, Solver};
use std::ops::Range;

/// Any window can add a stray point or two to a chain. So it gives no knots if one of this many
/// neighbours on either side holds this many times as dense a part of the chain.
const NEIGHBOURS: usize = 2;
const STRAY_FACTOR: f64 = 4.0;

/// A part of the chain needs this many points for its quartiles to be free of strays.
const LEAST_FOR_SLOPE: usize = 8;

/// Across windows that are off the chain, a straight line is trusted if its slope is within this
/// factor of the chain's own.
const SLOPE_FACTOR: f64 = 2.0;

/// A guide decides how tight the lower bound is, and never whether it holds.
pub(super) struct Guide {
    pub(super) curve: Curve,
    /// The positions at which the curve is best known, in order.
    pub(super) anchors: Vec<u64>,
    pub(super) weights: Weights,
    /// The chain's points per position, where it runs.
    pub(super) density: f64,
    /// The chain's length, if the guide is from a layout's claims.
    pub(super) claimed_length: Option<f64>,
}

/// The longest chain through the survey's windows, cut into each window's part.
pub(super) struct SurveyChain<'a> {
    held: &'a Held,
    keys: Vec<u64>,
    /// Indices into the keys.
    chain: Vec<usize>,
    parts: Vec<Part>,
}

struct Part {
    window: Range<u64>,
    /// The window's range of the keys, and of the chain.
    keys: Range<usize>,
    chain: Range<usize>,
}

impl Part {
    fn density(&self) -> f64 {
        self.chain.len() as f64 / (self.window.end - self.window.start) as f64
    }
}

impl<'a> SurveyChain<'a> {
    pub(super) fn new(survey: &Survey, held: &'a Held, order: Order) -> Self {
        let (mut keys, mut parts) = (Vec::new(), Vec::new());
        for window in survey.windows() {
            let first = keys.len();
            held.slices(&window.span).for_each(|slice| keys.extend_from_slice(slice));
            parts.push(Part { window: window.span.clone(), keys: first..keys.len(), chain: 0..0 });
        }
        let chain = Solver::new(order).indices(&keys);
        for part in &mut parts {
            let rank = |index: usize| chain.partition_point(|&other| other < index);
            part.chain = rank(part.keys.start)..rank(part.keys.end);
        }
        Self { held, keys, chain, parts }
    }

    pub(super) fn guide(&self, n: u64, scale: Scale) -> Guide {
        let anchors: Vec<u64> =
            self.parts.iter().map(|part| part.window.start.midpoint(part.window.end)).collect();
        let densities: Vec<f64> = self.parts.iter().map(Part::density).collect();
        let squares: f64 = densities.iter().map(|density| density * density).sum();
        let (knots, hops) = self.knots(n, scale);
        Guide {
            curve: Curve::new(knots, scale, n),
            weights: Weights::smoothed(n, &anchors, &densities, &hops),
            density: squares / densities.iter().sum::<f64>().max(f64::MIN_POSITIVE),
            anchors,
            claimed_length: None,
        }
    }

    pub(super) fn trace(&self, n: u64) -> Trace {
        let position = |index: &usize| {
            let part = &self.parts[self.parts.partition_point(|part| part.keys.end <= *index)];
            self.held.position(&part.window, index - part.keys.start)
        };
        let tally =
            |part: &Part| (part.window.start, part.keys.len() as u64, part.chain.len() as u64);
        Trace::new(
            n,
            picture::thinned(&self.chain).map(position).collect(),
            self.parts.iter().map(tally),
        )
    }

    /// The quartiles and the median of a part's points; of a short part, the median three times.
    fn quartiles(&self, part: &Part) -> [Point; 3] {
        let len = part.chain.len();
        let quarter = if len < LEAST_FOR_SLOPE { 0 } else { len / 4 };
        [len / 2 - quarter, len / 2, len / 2 + quarter].map(|rank| {
            let index = self.chain[part.chain.start + rank];
            Point {
                position: self.held.position(&part.window, index - part.keys.start),
                key: self.keys[index],
            }
        })
    }

    fn is_on_chain(&self, index: usize) -> bool {
        let near = &self.parts
            [index.saturating_sub(NEIGHBOURS)..self.parts.len().min(index + NEIGHBOURS + 1)];
        let own = self.parts[index].density();
        own > 0.0 && near.iter().all(|part| part.density() <= STRAY_FACTOR * own)
    }

    /// The quartiles of each part. Where the chain leaves off and takes up again elsewhere, as from
    /// one sorted run to another, a straight line would follow neither. So each side is continued
    /// at its own slope, up to the next window or until it has used half of the keys between them.
    /// Also returns the hops: the spans between two sides that have used up those keys.
    fn knots(&self, n: u64, scale: Scale) -> (Vec<Point>, Vec<Range<u64>>) {
        let slope = |from: Point, to: Point| {
            scale.rise(from.key, to.key) / (to.position - from.position).max(1) as f64
        };
        let on_chain = (0..self.parts.len()).filter(|&index| self.is_on_chain(index));
        let on_chain: Vec<(usize, [Point; 3])> =
            on_chain.map(|index| (index, self.quartiles(&self.parts[index]))).collect();
        let mut knots = Vec::with_capacity(3 * on_chain.len());
        let (mut hops, mut hop_start) = (Vec::new(), None);
        for (rank, &(index, [first, median, last])) in on_chain.iter().enumerate() {
            let own = slope(first, last);
            // How many of the `free` positions to go on for, given the `chord` across the gap, and
            // whether the keys run out first.
            let reach = |chord: Option<(Point, Point)>, free: u64| match chord {
                _ if own == 0.0 => (0, false),
                None => (free, false),
                Some((from, to))
                    if (own / SLOPE_FACTOR..own * SLOPE_FACTOR).contains(&slope(from, to)) =>
                {
                    (0, false)
                }
                Some((from, to)) => {
                    let steps = (scale.rise(from.key, to.key) / 2.0 / own) as u64;
                    (steps.min(free), steps < free)
                }
            };
            let (earlier, later) = (on_chain.get(rank.wrapping_sub(1)), on_chain.get(rank + 1));
            if earlier.is_none_or(|earlier| earlier.0 + 1 < index) {
                let limit = self.parts.get(index.wrapping_sub(1)).map_or(0, |part| part.window.end);
                let (steps, runs_out) =
                    reach(earlier.map(|earlier| (earlier.1[2], first)), first.position - limit);
                let (position, key) =
                    (first.position - steps, scale.shifted(first.key, -own * steps as f64));
                knots.push(Point { position, key: key.min(first.key) });
                hops.extend(hop_start.take().filter(|_| runs_out).map(|start| start..position));
            }
            knots.extend([first, median, last]);
            if later.is_none_or(|later| index + 1 < later.0) {
                let limit = self.parts.get(index + 1).map_or(n, |part| part.window.start) - 1;
                let (steps, runs_out) =
                    reach(later.map(|later| (last, later.1[0])), limit - last.position);
                let (position, key) =
                    (last.position + steps, scale.shifted(last.key, own * steps as f64));
                knots.push(Point { position, key });
                hop_start = runs_out.then_some(position);
            }
        }
        (knots, hops)
    }
}
