//! What a partition says of itself: its longest chain from each entry cut, and to each exit cut.
//!
//! Let f(a, b) be the length of its longest chain that enters at cut a and leaves at cut b. With
//! `low` and `high` the ends of the band that it is solved in, the summary holds L = f(low, high),
//! G(a) = f(a, high) and H(b) = f(low, b). Two chains that cross can swap ends, so for a ≤ b
//!
//! ```text
//! f(a, b) ≤ G(a) + H(b) − L.
//! ```

use super::cut::{self, Band, Cut, Extent};
use super::staircase::{Staircase, Step};
use crate::kernel::Engine;
use crate::lanes::Direction;
use crate::order::Order;
use crate::piles::Piles;
use alloc::vec::Vec;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Summary {
    /// L.
    pub(super) longest: u64,
    /// At least G, over the entry band.
    pub(super) from_entry: Staircase,
    /// At least H, over the exit band.
    pub(super) to_exit: Staircase,
    /// Of the heights in the band.
    pub(super) extent: Option<Extent>,
    /// Whether f(a, b) = G(a) + H(b) − L throughout both bands, and no entry cut is above an exit
    /// cut. What is best before the partition is then independent of what is best after it.
    pub(super) separates: bool,
}

/// Where chains may enter and leave a partition, and how finely to describe them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scope {
    /// The highest entry cut. The lowest is the low end of the task's band.
    pub(super) highest_entry: Cut,
    /// The lowest exit cut. The highest is the high end of the task's band.
    pub(super) lowest_exit: Cut,
    pub(super) detail: usize,
}

/// No piles yet, for the heights of chains in `order`.
pub(super) fn piles(order: Order, direction: Direction) -> Piles {
    Piles::new(Engine::widest(), cut::rising(order), direction)
}

impl Summary {
    /// The summary of `heights`, which have all been fed to `forward`.
    pub(super) fn new(order: Order, scope: Scope, forward: Piles, mut heights: Vec<u64>) -> Self {
        let (longest, detail) = (forward.len(), scope.detail);
        if longest == 0 {
            return Self::default();
        }
        let least = forward.code(0);
        let to_exit =
            Staircase::of_tails(longest, |slot| forward.code(slot), scope.lowest_exit, detail);
        drop(forward);

        // G is H of the mirror image. Heights that are all one chain are their own tails.
        let low = cut::mirrored(order, scope.highest_entry);
        let (greatest, mirrored) = if longest == heights.len() {
            let tail = |slot: usize| !heights[longest - 1 - slot];
            (!tail(0), Staircase::of_tails(longest, tail, low, detail))
        } else {
            let mut backward = piles(order, Direction::Backward);
            backward.feed(&heights, |_, _| ());
            let tail = |slot| !backward.code(slot);
            (!tail(0), Staircase::of_tails(longest, tail, low, detail))
        };

        // The slack in the inequality never shrinks as a rises or b falls, so it is enough that
        // there is none at the highest entry and the lowest exit.
        let inner = Band { low: scope.highest_entry, high: scope.lowest_exit };
        let separates = inner.low <= inner.high && {
            let open = inner.heights(order);
            heights.retain(|height| open.as_ref().is_some_and(|open| open.contains(height)));
            let mut between = piles(order, Direction::Forward);
            between.feed(&heights, |_, _| ());
            (between.len() + longest) as i64 == mirrored.first + to_exit.first
        };
        Self {
            longest: longest as u64,
            from_entry: unmirrored(order, &mirrored),
            to_exit,
            extent: Some(Extent { least, greatest }),
            separates,
        }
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
