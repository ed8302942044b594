//! The sweep: patience sorting a slab of piles at a time, for when even a relay's tails do not fit.
//!
//! A value lands above pile k exactly if it may follow the top of pile k at that moment. So one
//! pass that knows all of pile k, its *floor*, can build the next s piles and keep only their tops
//! and all of the highest, its *ceiling*. That is the floor of the next pass.
//!
//! If the ceiling has too many values, the pass is repeated with one pile fewer. With
//! s ≥ 2 √n, not all s piles can have more than s / 4 values, so this ends, in O(n / s) passes
//! and O(s) memory.

use super::cut::{self, Band, Cut, Extent};
use super::message::{Floor, Reply, Slab, Tail};
use super::relay::middle;
use crate::order::Order;
use alloc::vec::Vec;
use core::mem::take;

/// A slab has this many piles for each value allowed in its ceiling. Where a sweep is needed the
/// chain is long, so piles are small.
const PILES_PER_CEILING_VALUE: usize = 4;

/// The coordinator's side of a sweep through consecutive partitions, which it counts from 0.
#[derive(Debug)]
pub(super) struct Sweep {
    /// The piles in a slab, unless a pass is being repeated.
    most_piles: usize,
    /// The piles in this pass's slab.
    piles: usize,
    /// The number of piles below the slab.
    below: u64,
    /// Each with its partition, in order.
    floor: Vec<(usize, Floor)>,
    ceiling: Vec<(usize, Floor)>,
    tails: Vec<Tail>,
    /// The partition that is read next.
    pub(super) next: usize,
}

impl Sweep {
    /// A sweep over at most `values` values, in about the memory of a relay of `tails` tails.
    pub(super) fn new(order: Order, tails: u64, values: u64) -> Self {
        // A sweep has one end and not two, but its tails are three times as large.
        let affordable = tails.min(values) / 3 * 2;
        let needed = 2 * values.isqrt() + 2 * PILES_PER_CEILING_VALUE as u64;
        let piles = usize::try_from(affordable.max(needed)).unwrap_or(usize::MAX);
        let ground = Floor { from: 0, top: cut::bottom(order), crossing: None };
        let (floor, ceiling, tails) = (alloc::vec![(0, ground)], Vec::new(), Vec::new());
        Self { most_piles: piles, piles, below: 0, floor, ceiling, tails, next: 0 }
    }

    /// The floor up to the end of the next partition.
    fn floor_so_far(&self) -> &[(usize, Floor)] {
        &self.floor[..self.floor.partition_point(|&(partition, _)| partition <= self.next)]
    }

    /// Whether the next partition, which has this extent, may have a value in the slab.
    pub(super) fn may_reach(&self, order: Order, extent: Extent) -> bool {
        let floor = self.floor_so_far().last();
        let ceiling = self.tails.get(self.piles - 1);
        floor.is_some_and(|(_, floor)| cut::follows(order, floor.top, extent.greatest))
            && !ceiling.is_some_and(|tail| cut::follows(order, Some(tail.height), extent.least))
    }

    /// The slab for the next partition. It takes the tails along.
    pub(super) fn slab(&mut self, bands: &[Band]) -> Slab {
        let so_far = self.floor_so_far();
        let (earlier, own) = so_far.split_at(so_far.partition_point(|entry| entry.0 < self.next));
        let at_start = earlier.last().map(|&(_, floor)| Floor { from: 0, ..floor });
        Slab {
            piles: self.piles,
            floor: at_start.into_iter().chain(own.iter().map(|&(_, floor)| floor)).collect(),
            tails: take(&mut self.tails),
            most_ceiling: self.most_ceiling() - self.ceiling.len(),
            is_before_middle: self.next < middle(bands),
        }
    }

    fn most_ceiling(&self) -> usize {
        if self.piles > 1 { self.most_piles / PILES_PER_CEILING_VALUE } else { usize::MAX }
    }

    /// Moves past the partition of the last slab, or back to the start to repeat the pass.
    pub(super) fn cross(&mut self, tails: Vec<Tail>, ceiling: Vec<Floor>) {
        self.ceiling.extend(ceiling.into_iter().map(|entry| (self.next, entry)));
        if self.ceiling.len() > self.most_ceiling() {
            self.ceiling.clear();
            (self.piles, self.next) = (self.piles - 1, 0);
        } else {
            (self.tails, self.next) = (tails, self.next + 1);
        }
    }

    /// After the last partition: the length of a longest chain and its cut at the middle, if the
    /// slab held its end. If not, the next pass starts.
    pub(super) fn end_pass(&mut self) -> Option<(u64, Cut)> {
        let tails = take(&mut self.tails);
        self.below += tails.len() as u64;
        if self.ceiling.is_empty() {
            let of_floor = || self.floor.last().and_then(|(_, floor)| floor.crossing);
            return Some((self.below, tails.last().map_or_else(of_floor, |tail| tail.crossing)));
        }
        (self.floor, self.piles, self.next) = (take(&mut self.ceiling), self.most_piles, 0);
        None
    }
}

/// A partition's side of a sweep.
#[derive(Debug)]
pub(super) struct Sweeper {
    order: Order,
    slab: Slab,
    position: u64,
    /// How many entries of the floor have come into force.
    floors_passed: usize,
    ceiling: Vec<Floor>,
}

impl Sweeper {
    pub(super) fn new(order: Order, slab: Slab) -> Self {
        Self { order, slab, position: 0, floors_passed: 0, ceiling: Vec::new() }
    }

    pub(super) fn extend(&mut self, heights: &[u64]) {
        for &height in heights {
            let floor = &self.slab.floor;
            while floor.get(self.floors_passed).is_some_and(|next| next.from <= self.position) {
                self.floors_passed += 1;
            }
            self.position += 1;
            if let Some(&floor) = floor[..self.floors_passed].last()
                && cut::follows(self.order, floor.top, height)
            {
                self.place(height, floor);
            }
        }
    }

    /// Puts a height that lands above the floor on its pile, if that is in the slab.
    fn place(&mut self, height: u64, floor: Floor) {
        let Slab { piles, tails, most_ceiling, is_before_middle, .. } = &mut self.slab;
        let precedes = |tail: &Tail| cut::follows(self.order, Some(tail.height), height);
        let is_highest = tails.last().is_none_or(precedes);
        let slot = if is_highest { tails.len() } else { tails.partition_point(precedes) };
        if slot >= *piles {
            return;
        }
        let crossing = match is_before_middle {
            true => Some(height),
            false => tails[..slot].last().map_or(floor.crossing, |tail| tail.crossing),
        };
        match tails.get_mut(slot) {
            Some(tail) => *tail = Tail { height, crossing },
            None => tails.push(Tail { height, crossing }),
        }
        if slot + 1 == *piles && self.ceiling.len() <= *most_ceiling {
            self.ceiling.push(Floor { from: self.position, top: Some(height), crossing });
        }
    }

    pub(super) fn finish(self) -> Reply {
        Reply::Swept { tails: self.slab.tails, ceiling: self.ceiling }
    }
}
