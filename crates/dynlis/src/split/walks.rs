//! Nearly longest chains, by greedy walks down the levels that skip those with nothing to offer.
//!
//! Walks that all set out from the top follow one another, use up a corridor and then skip too
//! much. So they spread out. A round goes down the levels, and on each starts walks at evenly
//! scattered places until it has started as many as that level has nodes. Where a walk has a
//! choice, it keeps to the side that it started on.

use super::free_set::FreeSet;
use super::layers::{Layers, Node};
use crate::search::gallop;
use std::hint::black_box;
use std::ops::Range;

/// Walks that fail may cost one step for this many nodes, and a share of what the others cost.
const NODES_PER_LOST_STEP: usize = 32;
const WON_STEPS_PER_LOST_STEP: usize = 4;

/// The most walks that run side by side.
const MAX_BATCH: usize = 256;

/// The most nodes that a walk passes over on one level to keep to the early side.
const MAX_SIDESTEPS: usize = 3;

/// 2³² over the golden ratio: its multiples scatter evenly.
const GOLDEN_STEP: u32 = 0x9e37_79b9;

struct Walk {
    /// The level of its first node.
    start: usize,
    /// The last node taken, but with `below` moved on to the next level to look at. There it is
    /// only a lower bound.
    head: Node,
    keeps_early: bool,
    /// The indices taken, falling.
    chain: Vec<usize>,
}

/// The walks of one phase.
pub(super) struct Walks {
    /// The least length of a chain worth keeping.
    needed: usize,
    /// The level that walks start on at present.
    level: usize,
    started_in_round: usize,
    scatter: u32,
    /// The chains found so far, less the walks that failed.
    lead: usize,
    /// The steps that may still go to waste.
    patience: usize,
}

impl Walks {
    pub(super) fn new(layers: &Layers, needed: usize) -> Self {
        let patience = layers.nodes.len() / NODES_PER_LOST_STEP + 1;
        Self { needed, level: layers.top(), started_in_round: 0, scatter: 0, lead: 0, patience }
    }

    /// Whether so many walks have failed that new levels are the better buy.
    pub(super) fn is_spent(&self) -> bool {
        self.patience == 0
    }

    /// Runs some walks side by side, level by level, and returns the chains that are long enough.
    pub(super) fn run_batch(&mut self, layers: &Layers, free: &mut FreeSet) -> Vec<Vec<usize>> {
        let mut waiting = self.start_batch(layers, free).into_iter().peekable();
        let mut level = waiting.peek().map_or(0, |walk| walk.start);
        let mut walks: Vec<Walk> = Vec::with_capacity(waiting.len());
        let mut lost_steps = 0;
        while level > 1 && walks.len() + waiting.len() > 0 {
            walks.extend(std::iter::from_fn(|| waiting.next_if(|walk| walk.start == level)));
            level -= 1;
            // These loads do not wait for one another, so their cache misses overlap.
            let next_node = |walk: &Walk| layers.nodes[walk.head.below.saturating_sub(1) as usize];
            black_box(walks.iter().fold(0, |sum, walk| sum ^ next_node(walk).index));
            let span = layers.span(level);
            walks.retain_mut(|walk| {
                walk.step(layers, span.clone(), free);
                let hopeful = walk.chain.len() + level > self.needed;
                if !hopeful {
                    lost_steps += walk.start - level;
                    self.lead = self.lead.saturating_sub(self.lead / 16 + 1);
                }
                hopeful
            });
        }
        let won_steps: usize = walks.iter().map(|walk| walk.start).sum();
        self.patience += won_steps / WON_STEPS_PER_LOST_STEP;
        self.patience = self.patience.saturating_sub(lost_steps);
        self.lead += walks.len();
        walks.iter_mut().for_each(|walk| walk.chain.reverse());
        walks.into_iter().map(|walk| walk.chain).collect()
    }

    /// The next walks of the round, from the highest start down.
    fn start_batch(&mut self, layers: &Layers, free: &mut FreeSet) -> Vec<Walk> {
        let lowest = self.needed + (layers.top() - self.needed) / 3;
        let mut batch = Vec::new();
        while batch.len() < MAX_BATCH.min(self.lead / 2 + 1) && self.level >= lowest {
            match self.start_walk(layers, free) {
                Some(walk) => batch.push(walk),
                None => self.level -= 1,
            }
        }
        if self.level < lowest {
            let cost = if self.started_in_round == 0 { usize::MAX } else { layers.top() };
            self.patience = self.patience.saturating_sub(cost);
            (self.level, self.started_in_round) = (layers.top(), 0);
        }
        batch
    }

    /// A walk from the present level, if the round has room for one.
    fn start_walk(&mut self, layers: &Layers, free: &mut FreeSet) -> Option<Walk> {
        let span = layers.span(self.level);
        if self.started_in_round >= span.len() {
            return None;
        }
        let last = free.last_in(span.clone())?;
        self.scatter = self.scatter.wrapping_add(GOLDEN_STEP);
        let offset = ((u64::from(self.scatter) * span.len() as u64) >> 32) as usize;
        let place = free.last_in(span.start..span.start + offset + 1).unwrap_or(last);
        free.remove(place);
        self.started_in_round += 1;
        let head = layers.nodes[place];
        let mut chain = Vec::with_capacity(self.level);
        chain.push(head.index as usize);
        Some(Walk { start: self.level, head, keeps_early: offset < span.len() / 2, chain })
    }
}

impl Walk {
    /// Takes a node of the level at `span`, or skips that level.
    #[inline]
    fn step(&mut self, layers: &Layers, span: Range<usize>, free: &mut FreeSet) {
        let Node { key, index, below } = self.head;
        let known = span.start.max(below as usize);
        let end = known + gallop(&layers.nodes[known..span.end], |node| node.index < index);
        let Some(mut place) = layers.predecessor(free, span.start..end, key) else {
            self.head.below = if end > span.start { layers.nodes[end - 1].below } else { 0 };
            return;
        };
        if self.keeps_early {
            for _ in 0..MAX_SIDESTEPS {
                let Some(earlier) = layers.predecessor(free, span.start..place, key) else { break };
                place = earlier;
            }
        }
        free.remove(place);
        self.head = layers.nodes[place];
        self.chain.push(self.head.index as usize);
    }
}
