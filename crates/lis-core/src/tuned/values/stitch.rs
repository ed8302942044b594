//! A new chain through the boxes that tested well: the tuned method's sparse estimator.
//!
//! The pilot cannot tell a true chain from one that only looks sorted from afar, and its chains
//! wander between the two. The scouts can. The heaviest chain of their boxes marks out a corridor,
//! and the pilot's longest chain within it follows the true one.

use super::candidates::{Candidate, longest_chain};
use super::readings::{Probe, ReadTier, Readings};
use crate::tuned::boxes::KeyRange;
use crate::tuned::curve::Point;
use interval_order::{Interval, heaviest_chain};
use lis_exact::Order;
use std::cmp::Reverse;
use std::ops::Range;

/// A box that is known to hold a chain. Both ends of `keys` are in it.
struct Tested {
    span: Range<u64>,
    keys: Range<u64>,
    weight: u64,
}

pub(super) fn chain(readings: &Readings<'_>, candidates: &[Candidate]) -> Vec<Point> {
    let scouts_chain = longest_chain(&scouted_points(readings), readings.order);
    let strict = u64::from(readings.order.is_strict());
    let mut solver = readings.solver();
    let mut boxes: Vec<Tested> = Vec::new();
    for (index, read @ ReadTier { scouts, .. }) in readings.tiers.iter().enumerate() {
        for (at, scout) in scouts.iter().enumerate() {
            // Any one value is a chain, so a box earns only what it holds beyond that.
            let mut offer = |keys: Range<u64>, length: u64| {
                boxes.push(Tested { span: scout.span.clone(), keys, weight: length - 1 });
            };
            for candidate in candidates.iter().filter(|c| !c.descend && c.scouted[index][at] > 1) {
                let KeyRange { low, high } =
                    read.box_of(&mut solver, &candidate.curve, false, scout);
                offer(low..high - strict, candidate.scouted[index][at]);
            }
            let rank = |position: u64| scouts_chain.partition_point(|p| p.position < position);
            if let piece @ [first, .., last] =
                &scouts_chain[rank(scout.span.start)..rank(scout.span.end)]
            {
                offer(first.key..last.key, piece.len() as u64);
            }
        }
    }
    through(boxes, &readings.pilot, readings.order)
}

/// Every value in a scout's window, once and in order.
fn scouted_points(readings: &Readings<'_>) -> Vec<Point> {
    let mut scouts: Vec<&Probe> = readings.tiers.iter().flat_map(|tier| &tier.scouts).collect();
    scouts.sort_by_key(|scout| scout.span.start);
    let mut points: Vec<Point> = Vec::new();
    for scout in scouts {
        let next = points.last().map_or(0, |last| last.position + 1);
        points.extend(scout.points().filter(|point| point.position >= next));
    }
    points
}

/// The longest chain of `points` that keeps to the heaviest chain of the boxes.
fn through(mut boxes: Vec<Tested>, points: &[Point], order: Order) -> Vec<Point> {
    // The boxes of one window fall, so that a chain takes at most one. Equal keys are told apart
    // by position if ties are allowed, and overlap if not.
    boxes.sort_by_key(|tested| (tested.span.start, Reverse(tested.keys.start)));
    let interval = |Tested { span, keys, weight }: &Tested| {
        let ties = if order.is_strict() { 0..1 } else { span.clone() };
        let interval = Interval::new((keys.start, ties.start), (keys.end, ties.end));
        (interval.expect("a tested box is not empty"), *weight)
    };
    let weighted: Vec<(Interval<(u64, u64)>, u64)> = boxes.iter().map(interval).collect();
    let mut ahead = heaviest_chain(&weighted).into_iter().map(|index| &boxes[index]).peekable();
    let mut floor = 0;
    let in_corridor = |point: &Point| {
        while let Some(passed) = ahead.next_if(|next| next.span.end <= point.position) {
            floor = passed.keys.start;
        }
        floor <= point.key && ahead.peek().is_none_or(|next| point.key <= next.keys.end)
    };
    longest_chain(&points.iter().copied().filter(in_corridor).collect::<Vec<Point>>(), order)
}
