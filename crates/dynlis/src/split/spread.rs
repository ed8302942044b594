//! Nearly longest chains, grown both ways from pivots spread along a middle level.
//!
//! Walks that set out from the top all follow the longest chain, use up the elements beside it and
//! then skip too many levels. From the middle they cover a wide diamond. The way down follows the
//! levels. The way up follows those of the mirror image, which a second pass finds for the upper
//! part alone.

use super::free_set::FreeSet;
use super::layers::Layers;
use super::pool::{Pool, Taken};
use super::walk::{Walk, descend};
use crate::huge_pages;
use crate::search::gallop;
use lis_exact::Solver;
use std::ops::RangeInclusive;

/// How many walks run side by side at first. Batches start small, since the caller may want few
/// chains, and grow to a third of the walks made so far.
const MIN_BATCH: usize = 4;

/// This many walks already hide one another's cache misses. More would only add to those that are
/// wasted when the phase ends.
const MAX_BATCH: usize = 64;

/// The walks of a phase go on while they have *credit*. One that succeeds adds 1 and one that fails
/// takes this, so the phase ends once more than a third of them fail.
const FAILURE_COST: usize = 2;

/// The credit is at most 1 for this many nodes of an average level. A walk visits one node a level,
/// so a run of failures then costs a small part of the pass that a new phase needs.
const NODES_PER_CREDIT: usize = 16;

/// Added to that limit, so that with narrow levels a single failure does not end the phase.
const MIN_CREDIT: usize = 4;

/// 2³² over the golden ratio: its multiples scatter evenly.
const GOLDEN_STEP: u32 = 0x9e37_79b9;

/// The levels that pivots may come from, when there are `top` in all. The widest is taken. They lie
/// within a twentieth of the middle, so that the way up and the way down are about equally long.
pub(super) fn middle_levels(top: usize) -> RangeInclusive<usize> {
    (top / 2 - top / 20).max(1)..=top.div_ceil(2)
}

/// A node of the middle level.
struct Pivot {
    place: usize,
    mirror_place: usize,
    mirror_level: usize,
    /// Whether it is in the first half of the pivots.
    is_early: bool,
}

/// The walks of one phase.
#[derive(Default)]
pub(super) struct Spread {
    /// The elements from the middle level up, last first, with keys and indices inverted.
    upper: Pool,
    mirror: Layers,
    mirror_free: FreeSet,
    middle: usize,
    /// The least length of a chain worth keeping.
    needed: usize,
    /// Those still to try, last first.
    pivots: Vec<Pivot>,
    tried: usize,
    credit: usize,
    max_credit: usize,
}

impl Spread {
    /// Prepares walks for chains of `needed` elements, reusing the memory. `layers` must group
    /// `pool` as far up as the middle levels.
    pub(super) fn prepare(
        &mut self,
        pool: &Pool,
        layers: &Layers,
        taken: &Taken,
        solver: &mut Solver,
        needed: usize,
    ) {
        let widest = middle_levels(layers.top()).max_by_key(|&level| layers.span(level).len());
        self.middle = widest.unwrap_or(1);
        self.upper.mirror(pool, self.middle as u32, taken);
        self.upper.find_levels(solver);
        self.mirror.fill(&self.upper, self.upper.top, solver.order());
        self.mirror_free = FreeSet::full(self.upper.len());
        self.max_credit = pool.len() / layers.top() / NODES_PER_CREDIT + MIN_CREDIT;
        (self.needed, self.tried, self.credit) = (needed, 0, self.max_credit);
        self.choose_pivots(layers, taken);
    }

    /// Lists, in a scattered order, the pivots whose longest chains can afford to skip levels: a
    /// quarter as many as the longest chain of all can.
    fn choose_pivots(&mut self, layers: &Layers, taken: &Taken) {
        let Self { upper, mirror, pivots, .. } = self;
        let promising = self.needed + (layers.top() - self.needed) / 4;
        pivots.clear();
        let mut at = upper.len();
        for place in layers.span(self.middle) {
            let index = layers.nodes[place].index;
            if taken.contains(index) {
                continue;
            }
            at -= 1 + gallop(at, |back| upper.indices[at - 1 - back] > !index);
            let mirror_level = upper.levels[at] as usize;
            if self.middle + mirror_level > promising {
                let mirror_place = mirror.place_of(mirror_level, !index);
                pivots.push(Pivot { place, mirror_place, mirror_level, is_early: false });
            }
        }
        let half = pivots.len() / 2;
        pivots[..half].iter_mut().for_each(|pivot| pivot.is_early = true);
        pivots.sort_unstable_by_key(|pivot| (pivot.place as u32).wrapping_mul(GOLDEN_STEP));
    }

    /// Whether so many walks have failed that new levels are cheaper than more walks.
    pub(super) fn is_spent(&self) -> bool {
        self.credit == 0 || self.pivots.is_empty()
    }

    /// Grows some chains, and returns those that are long enough.
    pub(super) fn run_batch(&mut self, layers: &Layers, free: &mut FreeSet) -> Vec<Vec<usize>> {
        let count = MAX_BATCH.min(self.tried / 3 + MIN_BATCH).min(self.pivots.len());
        let pivots = self.pivots.split_off(self.pivots.len() - count);
        let set_out = |(number, pivot): (usize, &Pivot)| {
            let longest = self.middle + pivot.mirror_level - 1;
            Walk {
                level: self.middle,
                head: layers.nodes[pivot.place],
                skips_left: longest - self.needed,
                keeps_early: pivot.is_early,
                chain: huge_pages::buffer(longest),
                pivot: number,
            }
        };
        let mut walks = descend(layers, free, pivots.iter().enumerate().map(set_out).collect());
        let mut lower_lens = vec![0; count];
        for walk in &mut walks {
            let pivot = &pivots[walk.pivot];
            walk.chain.reverse();
            walk.chain.push(layers.nodes[pivot.place].index as usize);
            lower_lens[walk.pivot] = walk.chain.len();
            (walk.level, walk.head) = (pivot.mirror_level, self.mirror.nodes[pivot.mirror_place]);
            walk.keeps_early = !walk.keeps_early;
        }
        let walks = descend(&self.mirror, &mut self.mirror_free, walks);
        let credit =
            (self.credit + walks.len()).saturating_sub(FAILURE_COST * (count - walks.len()));
        (self.tried, self.credit) = (self.tried + count, credit.min(self.max_credit));
        let finish = |mut walk: Walk| {
            let upper = &mut walk.chain[lower_lens[walk.pivot]..];
            upper.iter_mut().for_each(|index| *index = !(*index as u32) as usize);
            walk.chain
        };
        walks.into_iter().map(finish).collect()
    }
}
