//! What a partition says of itself: its longest chain from each entry cut, and to each exit cut.
//!
//! Let f(a, b) be the length of its longest chain that enters at cut a and leaves at cut b. With
//! `low` and `high` the ends of the band that it is solved in, its *profile* is L = f(low, high),
//! G(a) = f(a, high) and H(b) = f(low, b). Two chains that cross can swap ends, so for a ≤ b
//!
//! ```text
//! f(a, b) ≤ G(a) + H(b) − L.
//! ```

use super::cut::{self, Band, Cut, Extent};
use super::noise;
use super::restarts::restarts;
use super::staircase::{Staircase, Step};
use crate::kernel::{Engine, extremes};
use crate::lanes::Direction;
use crate::monotone;
use crate::order::Order;
use crate::piles::Piles;
use alloc::vec::Vec;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Summary {
    /// One for the whole partition, or one for each stretch between its restarts, or for each
    /// layer of its noise.
    pub(super) profiles: Vec<Profile>,
    /// Of the heights in the band.
    pub(super) extent: Option<Extent>,
    /// Whether f(a, b) = G(a) + H(b) − L throughout both bands, and no entry cut is above an exit
    /// cut. What is best before the partition is then independent of what is best after it.
    pub(super) separates: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Profile {
    /// L.
    pub(super) longest: u64,
    /// At least G, over the entry band.
    pub(super) from_entry: Staircase,
    /// At least H, over the exit band.
    pub(super) to_exit: Staircase,
}

/// Where chains may enter and leave a partition, and how finely to describe them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scope {
    /// The highest entry cut. The lowest is the low end of the task's band.
    pub(super) highest_entry: Cut,
    /// The lowest exit cut. The highest is the high end of the task's band.
    pub(super) lowest_exit: Cut,
    pub(super) detail: usize,
    /// How far the partition may be divided. These are 0 unless both bands hold every cut, as
    /// those between its profiles do.
    pub(super) most_restarts: usize,
    pub(super) layers: usize,
}

/// No piles yet, for the heights of chains in `order`.
pub(super) fn piles(order: Order, direction: Direction) -> Piles {
    Piles::new(Engine::widest(), cut::rising(order), direction)
}

fn piles_of(order: Order, direction: Direction, heights: &[u64]) -> Piles {
    let mut piles = piles(order, direction);
    piles.feed(heights, |_, _| ());
    piles
}

impl Default for Summary {
    /// That of a partition with no values.
    fn default() -> Self {
        Self { profiles: alloc::vec![Profile::default()], extent: None, separates: false }
    }
}

impl Summary {
    pub(super) fn new(order: Order, scope: Scope, mut heights: Vec<u64>) -> Self {
        if heights.is_empty() {
            return Self::default();
        }
        let mut ends = alloc::vec![0];
        ends.extend(restarts(&heights, scope.most_restarts).into_iter().chain([heights.len()]));
        ends.dedup();
        let describe = |part: &[u64]| {
            let share = part.len() as f64 / heights.len() as f64;
            let detail = (scope.detail as f64 * share) as usize;
            Profile::new(order, Scope { detail, ..scope }, part)
        };
        let (mut profiles, extremes_of_each): (Vec<_>, Vec<_>) =
            ends.array_windows().map(|&[start, end]| describe(&heights[start..end])).unzip();
        let extent = extremes(extremes_of_each.as_flattened());
        if let [whole] = &profiles[..]
            && scope.layers > 1
            && noise::looks_random(whole.longest, heights.len() as u64)
        {
            let layers = noise::layers(&heights, scope.layers);
            profiles = layers.iter().map(|layer| describe(layer).0).collect();
        }

        // The slack in the inequality never shrinks as a rises or b falls, so it is enough that
        // there is none at the highest entry and the lowest exit, where the profile is exact.
        let inner = Band { low: scope.highest_entry, high: scope.lowest_exit };
        let separates = match &profiles[..] {
            [Profile { longest, from_entry, to_exit }] if inner.low <= inner.high => {
                let open = inner.heights(order);
                heights.retain(|height| open.as_ref().is_some_and(|open| open.contains(height)));
                let between = piles_of(order, Direction::Forward, &heights).len() as i64;
                between == from_entry.last() + to_exit.first - *longest as i64
            }
            _ => false,
        };
        Self {
            profiles,
            extent: extent.map(|(least, greatest)| Extent { least, greatest }),
            separates,
        }
    }

    /// The summary of `len` heights, one or more, that are all one chain.
    pub(super) fn of_chain(
        order: Order,
        scope: Scope,
        len: usize,
        height: impl Fn(usize) -> u64,
    ) -> Self {
        Self {
            extent: Some(Extent { least: height(0), greatest: height(len - 1) }),
            profiles: alloc::vec![Profile::of_chain(order, scope, len, height)],
            separates: scope.highest_entry <= scope.lowest_exit,
        }
    }

    /// The length of the partition's longest chain in `band`, if the summary shows it. The band
    /// must lie within the summary's own.
    pub(super) fn length_in(&self, order: Order, band: Band) -> Option<u64> {
        match (self.extent.and_then(|extent| extent.within(order, band)), &self.profiles[..]) {
            (None, _) => Some(0),
            (within, [whole]) if within == self.extent => Some(whole.longest),
            _ => None,
        }
    }

    /// The length of some chain in the partition.
    pub(super) fn some_length(&self) -> u64 {
        self.profiles.iter().map(|profile| profile.longest).max().unwrap_or(0)
    }
}

impl Profile {
    /// The profile of one or more heights, and the least and the greatest of them.
    fn new(order: Order, scope: Scope, heights: &[u64]) -> (Self, [u64; 2]) {
        if is_one_chain(order, heights) {
            let profile = Self::of_chain(order, scope, heights.len(), |index| heights[index]);
            return (profile, [heights[0], heights[heights.len() - 1]]);
        }
        let forward = piles_of(order, Direction::Forward, heights);
        let (longest, least) = (forward.len(), forward.code(0));
        let to_exit = scope.to_exit(longest, |slot| forward.code(slot));
        drop(forward);
        let backward = piles_of(order, Direction::Backward, heights);
        let from_entry = scope.on_entry(order, longest, |slot| backward.code(slot));
        (Self { longest: longest as u64, from_entry, to_exit }, [least, backward.code(0)])
    }

    /// Heights that are all one chain are their own tails, read either way.
    fn of_chain(order: Order, scope: Scope, len: usize, height: impl Fn(usize) -> u64) -> Self {
        let from_entry = scope.on_entry(order, len, |slot| height(len - 1 - slot));
        Self { longest: len as u64, from_entry, to_exit: scope.to_exit(len, height) }
    }
}

/// Whether `heights` are all one chain.
pub(super) fn is_one_chain(order: Order, heights: &[u64]) -> bool {
    match monotone::chain(Engine::widest(), cut::rising(order), heights) {
        Some(chain) => chain.len() == heights.len(),
        // That declines short inputs too. For others this stops at the first fall.
        None => heights.is_sorted_by(|&earlier, &later| cut::follows(order, Some(earlier), later)),
    }
}

impl Scope {
    /// H, from the tails.
    fn to_exit(self, len: usize, tail: impl Fn(usize) -> u64) -> Staircase {
        Staircase::of_tails(len, tail, self.lowest_exit, self.detail)
    }

    /// G, from the tails of reading backwards. It is H of the mirror image.
    fn on_entry(self, order: Order, len: usize, tail: impl Fn(usize) -> u64) -> Staircase {
        let low = cut::mirrored(order, self.highest_entry);
        unmirrored(order, &Staircase::of_tails(len, |slot| !tail(slot), low, self.detail))
    }
}

/// The staircase whose length at each cut is that of `mirrored` at the mirrored cut.
fn unmirrored(order: Order, mirrored: &Staircase) -> Staircase {
    let mut length = mirrored.first;
    let falls = mirrored.steps.iter().map(|step| {
        // The step's length holds up to its own cut, and the one before it from the next cut on.
        let at = cut::mirrored(order, Some(step.at)).map_or(0, |last| last.saturating_add(1));
        Step { at, length: core::mem::replace(&mut length, step.length) }
    });
    let mut steps: Vec<Step> = falls.collect();
    steps.reverse();
    Staircase { first: length, steps }
}
