//! What a run saw, reduced to what a plot can show.

use crate::value::{self, Value};
use lis_exact::{Order, Solver};
use ptree::Sample;
use std::ops::Range;

/// The most points, and the most points of the chain, in a picture.
const MOST_POINTS: usize = 4000;

/// The profile cuts the input into this many stretches.
const STRETCHES: u64 = 64;

/// The points that a run read, the chain it found, and where along the input the order is good.
///
/// It illustrates an [`Estimate`](crate::Estimate), and carries no guarantee of its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture<V> {
    /// A few thousand of the values that were read and are present, evenly spread, by position.
    pub points: Vec<(u64, V)>,
    /// Points of the chain that was found, in order.
    pub chain: Vec<(u64, V)>,
    /// Stretches of positions, each with the share of its measured values that are on the chain.
    /// A stretch in which nothing was measured is left out.
    pub profile: Vec<(Range<u64>, f64)>,
}

/// A run's last sample, and the chain that its method found there if it tells.
pub(crate) struct Evidence<V> {
    pub(crate) sample: Sample<V>,
    pub(crate) trace: Option<Trace>,
}

#[derive(Default)]
pub(crate) struct Trace {
    chain: Vec<u64>,
    profile: Vec<(Range<u64>, f64)>,
}

impl Trace {
    /// Each tally is a position, the values measured there, and how many are on the chain.
    pub(crate) fn new(
        n: u64,
        chain: Vec<u64>,
        tallies: impl Iterator<Item = (u64, u64, u64)>,
    ) -> Self {
        let width = n.div_ceil(STRETCHES);
        let mut sums = [(0, 0); STRETCHES as usize];
        for (position, measured, chained) in tallies {
            let sum = &mut sums[(position / width) as usize];
            *sum = (sum.0 + measured, sum.1 + chained);
        }
        let stretch = |(index, (measured, chained)): (u64, (u64, u64))| {
            let span = index * width..n.min((index + 1).saturating_mul(width));
            (measured > 0).then(|| (span, chained as f64 / measured as f64))
        };
        Self { chain, profile: (0..).zip(sums).filter_map(stretch).collect() }
    }

    /// The trace of the sample's own longest chain.
    fn of_sample<V: Value>(sample: &Sample<V>, n: u64, order: Order) -> Self {
        let keys = value::keys(sample.values(), order);
        let ranks = Solver::new(value::key_order(order)).indices(&keys);
        let present = || sample.range(0..n).filter(|(_, value)| value.ordinal().is_some());
        let mut ranks = ranks.into_iter().peekable();
        let on_chain = present().enumerate().filter(|(rank, _)| ranks.next_if_eq(rank).is_some());
        let chain: Vec<u64> = on_chain.map(|(_, (position, _))| position).collect();
        let read = present().map(|(position, _)| (position, 1, 0));
        let tallies = read.chain(chain.iter().map(|&position| (position, 0, 1)));
        Self::new(n, thinned(&chain).copied().collect(), tallies)
    }
}

impl<V: Value> Picture<V> {
    /// The picture of any values from the positions `0..n`, with a longest chain among them.
    pub fn of_sample(sample: &Sample<V>, n: u64, order: Order) -> Self {
        Self::new(sample, None, n, order)
    }

    pub(crate) fn new(sample: &Sample<V>, trace: Option<Trace>, n: u64, order: Order) -> Self {
        let found = trace.filter(|trace| !trace.chain.is_empty());
        let Trace { chain, profile } = found.unwrap_or_else(|| Trace::of_sample(sample, n, order));
        Self {
            points: spread(sample, n),
            chain: chain.into_iter().filter_map(|at| Some((at, *sample.get(at)?))).collect(),
            profile,
        }
    }
}

/// As many values from each narrow stretch that was read, however much of it was.
fn spread<V: Value>(sample: &Sample<V>, n: u64) -> Vec<(u64, V)> {
    let width = n.div_ceil(MOST_POINTS as u64).max(1);
    let present = |index: u64| {
        let read = sample.range(index * width..n.min((index + 1).saturating_mul(width)));
        read.map(|(at, value)| (at, *value)).filter(|(_, value)| value.ordinal().is_some())
    };
    let counts = (0..n.div_ceil(width)).map(|index| (index, present(index).count()));
    let counts: Vec<(u64, usize)> = counts.filter(|&(_, count)| count > 0).collect();
    let pick = |&(index, count): &(u64, usize)| {
        let step = count.div_ceil(MOST_POINTS / counts.len());
        // The offset moves from one stretch to the next, so that no period in the data hides.
        let offset = index.wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes() % step as u64;
        present(index).skip(offset as usize).step_by(step)
    };
    counts.iter().flat_map(pick).collect()
}

/// As many of the items as a picture shows.
pub(crate) fn thinned<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(MOST_POINTS).max(1))
}
