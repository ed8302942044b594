//! The windows that were drawn around uniform positions, and what they show together.

use super::held::Held;
use crate::confidence::{Catch, Caught};
use crate::tuned::census::Counts;
use lis_exact::{Order, Solver, Stream};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;

/// Stratified draws from one partition into windows.
#[derive(Clone, Debug, Default)]
pub(super) struct Batch {
    pub(super) windows: Vec<Range<u64>>,
    /// The draws that the budget could not pay for. Every bound takes them at their worst.
    pub(super) unread: u64,
    /// A stratified sample with [`REFINEMENT`] times as many windows, of which
    /// these are a random one from each group.
    pub(super) finer: Vec<Range<u64>>,
}

/// Tripling the first round's batch takes most of what a budget has left.
pub(super) const REFINEMENT: u64 = 3;

/// A way to read more around a batch, for the upper bound. A run extends one batch, once.
#[derive(Clone, Copy, Debug)]
pub(super) enum Extension {
    /// Each window grows to the aligned block of this many, which shows disorder between pages.
    Wider(u64),
    /// The rest of its finer sample. Windows from several batches bunch up by chance, and a chain
    /// that can hop between sorted runs picks out the bunches; one evenly spaced sample has none.
    Finer,
}

impl Extension {
    pub(super) const WIDENINGS: [u64; 2] = [2, 4];

    /// Its share of the capital for extensions. The shares of all of them sum to 1.
    pub(super) fn share(self) -> f64 {
        match self {
            Self::Wider(_) => 0.4 / Self::WIDENINGS.len() as f64,
            Self::Finer => 0.6,
        }
    }
}

/// Batches from the same partition.
pub(super) struct Survey {
    /// By their start.
    windows: BTreeMap<u64, Surveyed>,
    unread: u64,
    pub(super) counts: Counts,
}

pub(super) struct Surveyed {
    pub(super) span: Range<u64>,
    /// The window's own LIS.
    pub(super) length: u64,
    times: u64,
}

impl Survey {
    pub(super) fn new(n: u64) -> Self {
        Self { windows: BTreeMap::new(), unread: 0, counts: Counts::new(n) }
    }

    pub(super) fn add(&mut self, batch: &Batch, held: &Held, order: Order) {
        let length = |solver: &mut Solver, span: &Range<u64>| solver.len(&held.keys(span)) as u64;
        let lengths: Vec<u64> =
            batch.windows.par_iter().map_init(|| Solver::new(order), length).collect();
        for (span, length) in batch.windows.iter().zip(lengths) {
            let first = Surveyed { span: span.clone(), length, times: 0 };
            self.windows.entry(span.start).or_insert(first).times += 1;
            let width = span.end - span.start;
            self.counts.present.add(Some((width, held.count(span) as u64)), 1);
            self.counts.rows.add(held.rows(span).map(|rows| (width, rows)), 1);
        }
        self.counts.present.add(None, batch.unread);
        self.counts.rows.add(None, batch.unread);
        self.unread += batch.unread;
    }

    /// The distinct windows, in order.
    pub(super) fn windows(&self) -> impl ExactSizeIterator<Item = &Surveyed> + Clone {
        self.windows.values()
    }

    /// The limits on what these windows hold of any one chain.
    pub(super) fn catch(&self, held: &Held, order: Order) -> Catch {
        let mut joined = Stream::new(order);
        self.windows()
            .flat_map(|window| held.slices(&window.span))
            .for_each(|keys| joined.extend(keys));
        let caught = |Surveyed { span, length, times }: &Surveyed| Caught {
            width: (span.end - span.start) as f64,
            most: *length as f64,
            times: *times as f64,
        };
        Catch {
            windows: self.windows().map(caught).collect(),
            most_in_all: joined.len() as f64,
            unread: self.unread as f64,
        }
    }
}
