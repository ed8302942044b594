//! Patience sorting by binary search, for any type. All of it is safe code.

use crate::order::Order;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Puts `item` on its pile and returns its rank.
#[inline(always)]
fn place<T>(tails: &mut Vec<T>, item: T, mut precedes: impl FnMut(&T, &T) -> bool) -> usize {
    match tails.split_last() {
        Some((top, below)) if !precedes(top, &item) => {
            let slot = below.partition_point(|tail| precedes(tail, &item));
            tails[slot] = item;
            slot + 1
        }
        _ => {
            tails.push(item);
            tails.len()
        }
    }
}

/// Passes on each item's rank and returns the length of a longest chain.
#[inline(always)]
pub(crate) fn rank<T>(
    order: Order,
    items: impl Iterator<Item = T>,
    mut compare: impl FnMut(&T, &T) -> Ordering,
    ranked: impl FnMut(usize),
) -> usize {
    // One loop for each order, so that none decides on the order at every comparison.
    match order {
        Order::Increasing => rank_by(items, |a, b| compare(a, b).is_lt(), ranked),
        Order::NonDecreasing => rank_by(items, |a, b| compare(a, b).is_le(), ranked),
        Order::Decreasing => rank_by(items, |a, b| compare(a, b).is_gt(), ranked),
        Order::NonIncreasing => rank_by(items, |a, b| compare(a, b).is_ge(), ranked),
    }
}

fn rank_by<T>(
    items: impl Iterator<Item = T>,
    mut precedes: impl FnMut(&T, &T) -> bool,
    mut ranked: impl FnMut(usize),
) -> usize {
    // Enough for a short input in one allocation. A long one may have few tails, so no more.
    let mut tails = Vec::with_capacity(items.size_hint().0.min(64));
    for item in items {
        ranked(place(&mut tails, item, &mut precedes));
    }
    tails.len()
}

/// The indices of the latest longest chain.
pub(crate) fn indices<T>(
    order: Order,
    items: impl ExactSizeIterator<Item = T>,
    compare: impl FnMut(&T, &T) -> Ordering,
) -> Vec<usize> {
    if items.len() <= crate::rank_log::MAX_VALUES {
        let mut ranks = Vec::with_capacity(items.len());
        trace_from(rank(order, items, compare, |rank| ranks.push(rank as u32)), &ranks)
    } else {
        let mut ranks = Vec::with_capacity(items.len());
        trace_from(rank(order, items, compare, |rank| ranks.push(rank)), &ranks)
    }
}

/// The latest longest chain, from each item's rank.
pub(crate) fn trace<R: Copy + Ord + TryInto<usize>>(ranks: &[R]) -> Vec<usize> {
    trace_from(ranks.iter().copied().max().and_then(|r| r.try_into().ok()).unwrap_or(0), ranks)
}

/// The latest chain that ends in an item of rank `wanted`.
#[inline]
fn trace_from<R: Copy + TryInto<usize>>(mut wanted: usize, ranks: &[R]) -> Vec<usize> {
    let mut chain: Vec<usize> = (0..wanted).collect();
    for (index, &rank) in ranks.iter().enumerate().rev() {
        let Some(link) = chain.get_mut(wanted.wrapping_sub(1)) else { break };
        *link = index;
        wanted -= usize::from(rank.try_into().ok() == Some(wanted));
    }
    chain
}

/// A [`Stream`](crate::Stream) for any ordered type.
#[derive(Clone, Debug)]
pub struct OrdStream<T> {
    order: Order,
    tails: Vec<T>,
}

impl<T: Ord> OrdStream<T> {
    /// An empty stream.
    pub fn new(order: Order) -> Self {
        Self { order, tails: Vec::new() }
    }

    /// Takes the next value and returns the length of the longest chain that ends in it.
    pub fn push(&mut self, value: T) -> usize {
        place(&mut self.tails, value, |a, b| self.order.allows(a.cmp(b)))
    }

    /// The length of a longest chain so far.
    pub fn len(&self) -> usize {
        self.tails.len()
    }

    /// Whether no value has been taken.
    pub fn is_empty(&self) -> bool {
        self.tails.is_empty()
    }

    /// For each length, the best value that ends a chain so long.
    pub fn tails(&self) -> &[T] {
        &self.tails
    }

    /// The [`tails`](Self::tails), without a copy.
    pub fn into_tails(self) -> Vec<T> {
        self.tails
    }
}

impl<T: Ord> Extend<T> for OrdStream<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        for value in values {
            self.push(value);
        }
    }
}
