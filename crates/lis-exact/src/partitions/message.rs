//! Tasks and answers.

use super::cut::{Band, Cut};
use super::fingerprint::Fingerprint;
use super::summary::{Scope, Summary};
use crate::order::Order;
use alloc::vec::Vec;

/// One round's question to one partition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    pub(super) address: Address,
    pub(super) request: Request,
}

impl Task {
    /// The index of the partition whose values answer it. A round has at most one task for each.
    pub fn partition(&self) -> usize {
        self.address.partition
    }
}

/// A partition's answer to a [`Task`], with a fingerprint of the values that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub(super) address: Address,
    pub(super) fingerprint: Fingerprint,
    pub(super) reply: Reply,
}

impl Answer {
    /// The index of the partition that gave it.
    pub fn partition(&self) -> usize {
        self.address.partition
    }
}

/// What ties an answer to its task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Address {
    pub(super) order: Order,
    pub(super) round: u64,
    pub(super) partition: usize,
    /// Only the heights in this band take part.
    pub(super) band: Band,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Summarise(Scope),
    /// The length of a longest chain.
    Measure,
    Relay(Leg),
    Sweep(Slab),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reply {
    Summary(Summary),
    Length(u64),
    /// A relay's tails above the exit cut, and how many were `dropped` below it.
    Tails {
        dropped: u64,
        tails: Vec<u64>,
    },
    /// The number of a relay's tails above the exit cut, when it is more than the leg allows.
    TooManyTails(u64),
    /// A sweep's tails, and this partition's part of the highest pile.
    Swept {
        tails: Vec<Tail>,
        ceiling: Vec<Floor>,
    },
}

/// One partition's share of a relay. If it is `backward`, its heights and its cut are those of the
/// mirror image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Leg {
    pub(super) backward: bool,
    /// The tails of all that the relay has read, above the low end of the band. Ascending.
    pub(super) tails: Vec<u64>,
    /// Tails up to this cut are only counted: every later value may follow them.
    pub(super) exit: Cut,
    pub(super) most_tails: u64,
}

/// One partition's share of a sweep, which works on a slab of consecutive piles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Slab {
    /// The number of piles.
    pub(super) piles: usize,
    /// The tops of those that have been started. Ascending.
    pub(super) tails: Vec<Tail>,
    /// The pile below the slab, as it changes along the partition.
    pub(super) floor: Vec<Floor>,
    /// The ceiling is cut short one entry past this.
    pub(super) most_ceiling: usize,
    pub(super) is_before_middle: bool,
}

/// The top of a pile in a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tail {
    pub(super) height: u64,
    /// A cut at which the chain that ends here crosses the middle boundary.
    pub(super) crossing: Cut,
}

/// The top of the pile below a slab, from one position on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Floor {
    /// The position, counted among the partition's heights in the band.
    pub(super) from: u64,
    pub(super) top: Cut,
    /// As for a [`Tail`].
    pub(super) crossing: Cut,
}
