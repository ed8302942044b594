//! Step functions from cuts to chain lengths, and their thinning.
//!
//! Thinning only ever raises a staircase, so an upper bound stays one. It keeps the top exact,
//! because the best cut usually takes few values from a partition's longest chain, and lets the
//! steps grow with their depth below the top until they reach an even size.

use super::cut::{Band, Cut};
use alloc::vec::Vec;

/// With a detail of D, the top D / 32 lengths are exact. The growing steps below them add about a
/// quarter to the D even ones.
const DETAIL_PER_EXACT_STEP: usize = 32;

/// From the cut `Some(at)` up to the next step, the staircase has this `length`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) at: u64,
    pub(super) length: i64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Staircase {
    /// The length at the cuts below the first step.
    pub(super) first: i64,
    /// In ascending order of `at`.
    pub(super) steps: Vec<Step>,
}

/// How many consecutive lengths thinning rounds up to one.
struct Rounding {
    exact: u64,
    even: u64,
}

impl Rounding {
    /// For a staircase whose lengths differ by `rise`. One with few lengths is left exact.
    fn new(rise: u64, detail: usize) -> Self {
        let exact = (detail / DETAIL_PER_EXACT_STEP).max(1) as u64;
        Self { exact, even: rise.div_ceil(detail.max(1) as u64) }
    }

    fn at_depth(&self, depth: u64) -> u64 {
        if depth >= self.exact * self.even { self.even } else { 1 + depth / self.exact }
    }
}

impl Staircase {
    /// For each cut from `low` up, at least the number of tails that are at most that cut.
    /// `tail(0..len)` are the tails, ascending. The length at `low` itself is exact.
    pub(super) fn of_tails(
        len: usize,
        tail: impl Fn(usize) -> u64,
        low: Cut,
        detail: usize,
    ) -> Self {
        let first = partition_point(len, |slot| Some(tail(slot)) <= low);
        let rounding = Rounding::new((len - first) as u64, detail);
        let (mut steps, mut length) = (Vec::new(), len);
        while length > first {
            let merged = rounding.at_depth((len - length) as u64) as usize;
            let lowest = length.saturating_sub(merged).max(first);
            let at = tail(lowest);
            steps.push(Step { at, length: length as i64 });
            let is_tied = lowest > 0 && tail(lowest - 1) == at;
            length = if is_tied { partition_point(lowest, |slot| tail(slot) < at) } else { lowest };
        }
        steps.reverse();
        Self { first: first as i64, steps }
    }

    /// The length from the last step on.
    pub(super) fn last(&self) -> i64 {
        self.steps.last().map_or(self.first, |step| step.length)
    }

    /// The steps up to `cut`.
    pub(super) fn steps_up_to(&self, cut: Cut) -> &[Step] {
        &self.steps[..self.steps.partition_point(|step| Some(step.at) <= cut)]
    }

    /// The length at the low end of `band`, and the later steps in it.
    fn within(&self, band: Band) -> (i64, &[Step]) {
        let (before, steps) = (self.steps_up_to(band.low), self.steps_up_to(band.high));
        (before.last().map_or(self.first, |step| step.length), &steps[before.len()..])
    }

    /// `self + other + offset` on the cuts of `band`.
    pub(super) fn plus(&self, other: &Self, offset: i64, band: Band) -> Self {
        let ((mut mine, mut my_steps), (mut theirs, mut their_steps)) =
            (self.within(band), other.within(band));
        let first = mine + theirs + offset;
        let mut steps = Vec::with_capacity(my_steps.len() + their_steps.len());
        while let ([my_next, ..], [their_next, ..]) = (my_steps, their_steps) {
            let at = my_next.at.min(their_next.at);
            if my_next.at == at {
                (mine, my_steps) = (my_next.length, &my_steps[1..]);
            }
            if their_next.at == at {
                (theirs, their_steps) = (their_next.length, &their_steps[1..]);
            }
            steps.push(Step { at, length: mine + theirs + offset });
        }
        for (rest, added) in [(my_steps, theirs + offset), (their_steps, mine + offset)] {
            steps.extend(rest.iter().map(|step| Step { length: step.length + added, ..*step }));
        }
        Self { first, steps }
    }

    /// Gives each cut the greatest length at or below it. Each step that is left stands at the
    /// lowest cut that has its length.
    pub(super) fn carry_maximum_up(&mut self) {
        let mut most = self.first;
        self.steps.retain(|step| {
            let is_record = step.length > most;
            most = most.max(step.length);
            is_record
        });
    }

    /// Gives each cut the greatest length at or above it.
    pub(super) fn carry_maximum_down(&mut self) {
        let mut most = i64::MIN;
        for step in self.steps.iter_mut().rev() {
            most = most.max(step.length);
            step.length = most;
        }
        self.first = self.first.max(most);
        self.steps.dedup_by_key(|step| step.length);
    }

    /// Merges steps of a staircase that only rises or only falls, rounding up.
    pub(super) fn thin(&mut self, detail: usize) {
        let (Some(first), Some(last)) = (self.steps.first(), self.steps.last()) else { return };
        let rounding = Rounding::new(first.length.abs_diff(last.length), detail);
        let (top, mut unrounded) = (first.length.max(last.length), first.length);
        self.steps.dedup_by(|next, kept| {
            let rounded = kept.length.max(next.length);
            let merges = unrounded.abs_diff(next.length) < rounding.at_depth(top.abs_diff(rounded));
            if merges {
                kept.length = rounded;
            } else {
                unrounded = next.length;
            }
            merges
        });
    }

    /// The narrowest band that holds every cut of `band` with a length of `least` or more.
    /// The staircase must have no step outside `band`.
    pub(super) fn reaching(&self, least: i64, band: Band) -> Option<Band> {
        let reaches = |step: &Step| step.length >= least;
        let low = match self.first >= least {
            true => band.low,
            false => Some(self.steps.iter().find(|step| reaches(step))?.at),
        };
        let after_last = self.steps.iter().rposition(reaches).map_or(0, |last| last + 1);
        let high = self.steps.get(after_last).map_or(band.high, |step| step.at.checked_sub(1));
        Some(Band { low, high })
    }
}

/// The number of indices in `0..len` for which `holds`, which must hold for a prefix of them.
pub(super) fn partition_point(len: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}
