//! How Block-LIS gets at its blocks.

use super::point::Point;
use crate::error::Error;
use lis_exact::Order;
use ptree::{Plan, Sample};
use std::ops::Range;

/// Values, each after the number of its block, in order of block.
pub(super) type Entries = Vec<(u64, u64)>;

/// Gives the values of a batch of blocks. Only leaves of the precision tree are ever asked for.
pub(super) type Read<'a> = &'a dyn Fn(&Plan) -> Result<Entries, Error>;

/// The paper's y(X).
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    /// One of the two rising orders.
    pub(super) order: Order,
    /// The number of the first block of X.
    pub(super) first: u64,
    pub(super) read: Read<'a>,
}

impl Input<'_> {
    /// The points of these spans of leaves, each after its leaf. Leaves count from the start of X.
    pub(super) fn points(
        self,
        leaves: impl Iterator<Item = Range<u64>>,
    ) -> Result<impl Iterator<Item = (u64, Point)>, Error> {
        let Self { order, first, read } = self;
        let blocks = Plan::from_spans(leaves.map(|span| first + span.start..first + span.end));
        let point = move |(block, value)| (block - first, Point::in_order(value, block, order));
        Ok(read(&blocks)?.into_iter().map(point))
    }
}

/// The entries of `blocks`, all of which are in `sample`. `values` lists those of one block.
pub(super) fn entries<'s, V, I: IntoIterator<Item = u64>>(
    sample: &'s Sample<V>,
    blocks: &Plan,
    values: impl Fn(&'s V) -> I,
) -> Entries {
    let mut entries = Vec::with_capacity(blocks.reads() as usize);
    let mut push = |(block, held)| entries.extend(values(held).into_iter().map(|v| (block, v)));
    if sample.plan() == blocks {
        blocks.positions().zip(sample.values()).for_each(push);
        return entries;
    }
    for span in blocks.spans() {
        let held = sample.values_in(span.clone());
        assert_eq!(held.len() as u64, span.end - span.start, "every leaf was gathered");
        span.zip(held).for_each(&mut push);
    }
    entries
}
