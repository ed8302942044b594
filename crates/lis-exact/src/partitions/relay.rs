//! The relay: exact tails handed from each partition to the next, from both ends to the middle.
//!
//! It takes a round for every two partitions, and always ends exactly. Only the tails within a
//! boundary's band are handed on, and the rest are counted.

use super::cut::{self, Band, Cut};
use super::message::{Leg, Reply};
use super::staircase::partition_point;
use super::summary;
use crate::lanes::Direction;
use crate::order::Order;
use crate::piles::Piles;
use alloc::vec::Vec;

/// The coordinator's side of a relay through consecutive partitions, which it counts from 0.
#[derive(Debug, Default)]
pub(super) struct Relay {
    /// Forward, then backward.
    ends: [End; 2],
}

#[derive(Debug, Default)]
struct End {
    /// Partitions read.
    crossed: usize,
    dropped: u64,
    tails: Vec<u64>,
}

/// The boundary at which the ends meet, given the band of each boundary.
pub(super) fn middle(bands: &[Band]) -> usize {
    bands.len() / 2
}

impl Relay {
    /// The partition that one end reads next, unless it has reached the middle.
    pub(super) fn next(&self, backward: bool, bands: &[Band]) -> Option<usize> {
        let crossed = self.ends[usize::from(backward)].crossed;
        match backward {
            false => (0..middle(bands)).nth(crossed),
            true => (middle(bands)..bands.len() - 1).nth_back(crossed),
        }
    }

    /// The leg through `partition`, which is next for one end. It takes that end's tails along.
    pub(super) fn leg(
        &mut self,
        order: Order,
        partition: usize,
        bands: &[Band],
        most_tails: u64,
    ) -> Leg {
        let backward = partition >= middle(bands);
        let exit = match backward {
            false => bands[partition + 1].low,
            true => cut::mirrored(order, bands[partition].high),
        };
        let tails = core::mem::take(&mut self.ends[usize::from(backward)].tails);
        Leg { backward, tails, exit, most_tails }
    }

    /// Moves one end past the partition of its last leg.
    pub(super) fn cross(&mut self, backward: bool, dropped: u64, tails: Vec<u64>) {
        let end = &mut self.ends[usize::from(backward)];
        *end =
            End { crossed: end.crossed + 1, dropped: end.dropped.saturating_add(dropped), tails };
    }

    /// Does a leg through a partition that has no height in the band.
    pub(super) fn cross_empty(&mut self, mut leg: Leg) {
        let dropped = leg.tails.partition_point(|&tail| Some(tail) <= leg.exit);
        leg.tails.drain(..dropped);
        self.cross(leg.backward, dropped as u64, leg.tails);
    }

    /// Once both ends are at the middle: the length of a longest chain, and its cut there.
    pub(super) fn meet(&self, order: Order, bands: &[Band]) -> (u64, Cut) {
        let ([front, back], band) = (&self.ends, bands[middle(bands)]);
        let cuts = core::iter::once(band.low).chain(front.tails.iter().copied().map(Some));
        let (mut best, mut followers) = ((0, band.low), back.tails.as_slice());
        for (before, cut) in cuts.enumerate() {
            while let [rest @ .., last] = followers
                && !cut::follows(order, cut, !last)
            {
                followers = rest;
            }
            if before + followers.len() > best.0 {
                best = (before + followers.len(), cut);
            }
        }
        (front.dropped.saturating_add(back.dropped).saturating_add(best.0 as u64), best.1)
    }
}

impl Leg {
    /// Piles that carry on from the leg's tails, which they take.
    pub(super) fn start(&mut self, order: Order) -> Piles {
        let mut heights = core::mem::take(&mut self.tails);
        let direction = if self.backward { Direction::Backward } else { Direction::Forward };
        if self.backward {
            heights.reverse();
            heights.iter_mut().for_each(|height| *height = !*height);
        }
        let mut piles = summary::piles(order, direction);
        piles.feed(&heights, |_, _| ());
        piles
    }

    /// The reply, once the partition has been fed to those piles.
    pub(super) fn finish(&self, piles: &Piles) -> Reply {
        let tail = |slot| if self.backward { !piles.code(slot) } else { piles.code(slot) };
        let dropped = partition_point(piles.len(), |slot| Some(tail(slot)) <= self.exit);
        let kept = dropped..piles.len();
        match kept.len() as u64 > self.most_tails {
            true => Reply::TooManyTails(kept.len() as u64),
            false => Reply::Tails { dropped: dropped as u64, tails: kept.map(tail).collect() },
        }
    }
}
