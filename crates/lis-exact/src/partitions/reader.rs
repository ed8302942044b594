//! A worker's side: from a task and a partition's values to the answer.

use super::cut::{self, height_of};
use super::fingerprint::Fingerprint;
use super::message::{Address, Answer, Leg, Reply, Request, Task};
use super::summary::{self, Scope, Summary};
use super::sweep::Sweeper;
use crate::kernel::Engine;
use crate::key::Key;
use crate::lanes::Direction;
use crate::order::Order;
use crate::pages;
use crate::piles::Piles;
use alloc::vec::Vec;
use core::mem::replace;
use core::ops::RangeInclusive;

/// Values turned into heights at once: 4 KiB, so that they, their heights and the next batch all
/// stay in the first-level cache.
const BATCH: usize = 512;

/// The batches of `values`. Each one starts loading while the one before it is worked on.
fn batches<T>(values: &[T]) -> impl Iterator<Item = &[T]> {
    let mut ahead = values.chunks(BATCH).skip(1);
    values.chunks(BATCH).inspect(move |_| Engine::prefetch(ahead.next().unwrap_or_default()))
}

impl Task {
    /// Starts on the task, for values that come in chunks.
    pub fn start(self) -> Reader {
        let Self { address, request } = self;
        let work = match request {
            Request::Summarise(scope) => Work::Summarise(scope, Vec::new()),
            Request::Measure => Work::Measure(summary::piles(address.order, Direction::Forward)),
            Request::Relay(mut leg) => Work::Relay(leg.start(address.order), leg, Vec::new()),
            Request::Sweep(slab) => Work::Sweep(Sweeper::new(address.order, slab)),
        };
        Reader { address, heights: Heights::new(address), work }
    }

    /// The answer from all of the partition's values.
    pub fn answer<T: Key>(self, values: &[T]) -> Answer {
        let mut reader = self.start();
        if let Work::Summarise(scope, kept) = &mut reader.work {
            // Sorted values are summarised where they lie, with no copy.
            let address @ Address { order, .. } = reader.address;
            if let Some(fingerprint) = Heights::new(address).fingerprint_if_sorted(values) {
                let height = |index: usize| height_of(order, values[index]);
                let reply = Reply::Summary(Summary::of_chain(order, *scope, values.len(), height));
                return Answer { address, fingerprint, reply };
            }
            *kept = pages::with_capacity(values.len());
        }
        reader.extend(values);
        reader.finish()
    }
}

/// Answers a [`Task`] from its partition's values, in chunks from first to last.
///
/// Missing values may be left out or given as NaN. All partitions must hold the same kind of
/// number: signed, unsigned or float, of any width. A task that reads backwards keeps the values
/// until the end, so a partition should fit in memory at
/// [`Job::BYTES_PER_VALUE`](super::Job::BYTES_PER_VALUE).
#[derive(Debug)]
pub struct Reader {
    address: Address,
    heights: Heights,
    work: Work,
}

/// A `Vec` holds the heights that are to be read backwards.
#[derive(Debug)]
enum Work {
    Summarise(Scope, Vec<u64>),
    Measure(Piles),
    Relay(Piles, Leg, Vec<u64>),
    Sweep(Sweeper),
}

impl Reader {
    /// Takes the values that follow all those taken so far.
    pub fn extend<T: Key>(&mut self, values: &[T]) {
        for batch in batches(values) {
            let heights = self.heights.of(batch);
            match &mut self.work {
                Work::Summarise(_, kept) => kept.extend_from_slice(heights),
                Work::Relay(_, leg, kept) if leg.backward => kept.extend_from_slice(heights),
                Work::Measure(piles) | Work::Relay(piles, ..) => piles.feed(heights, |_, _| ()),
                Work::Sweep(sweeper) => sweeper.extend(heights),
            }
        }
    }

    /// The answer, once it has taken all the values.
    pub fn finish(self) -> Answer {
        let Self { address, heights, work } = self;
        let reply = match work {
            Work::Summarise(scope, kept) => {
                Reply::Summary(Summary::new(address.order, scope, kept))
            }
            Work::Measure(piles) => Reply::Length(piles.len() as u64),
            Work::Relay(mut piles, leg, kept) => {
                piles.feed(&kept, |_, _| ());
                leg.finish(&piles)
            }
            Work::Sweep(sweeper) => sweeper.finish(),
        };
        Answer { address, fingerprint: heights.fingerprint, reply }
    }
}

/// Turns values into heights, fingerprints them all, and keeps those in a range.
#[derive(Debug)]
struct Heights {
    order: Order,
    open: Option<RangeInclusive<u64>>,
    fingerprint: Fingerprint,
    batch: Vec<u64>,
}

impl Heights {
    fn new(Address { order, band, .. }: Address) -> Self {
        let open = band.heights(order);
        Self { order, open, fingerprint: Fingerprint::default(), batch: Vec::new() }
    }

    /// The fingerprint of `values`, if there are some, and all are present, in range and one chain.
    fn fingerprint_if_sorted<T: Key>(mut self, values: &[T]) -> Option<Fingerprint> {
        let (order, mut last) = (self.order, cut::bottom(self.order));
        let is_sorted = batches(values).all(|batch| {
            let heights = self.of(batch);
            heights.len() == batch.len()
                && cut::follows(order, replace(&mut last, heights.last().copied()), heights[0])
                && summary::is_one_chain(order, heights)
        });
        (is_sorted && !values.is_empty()).then_some(self.fingerprint)
    }

    /// The heights of those `values` that are present and in range.
    fn of<T: Key>(&mut self, values: &[T]) -> &[u64] {
        let Self { order, open, fingerprint, batch } = self;
        batch.resize(values.len(), 0);
        let (batch, order) = (batch.as_mut_slice(), *order);
        let kept = Engine::widest().vectorised(
            #[inline(always)]
            || {
                let mut has_gaps = false;
                for (height, value) in batch.iter_mut().zip(values) {
                    *height = height_of(order, *value);
                    has_gaps |= value.lacks_code();
                }
                let present = match has_gaps {
                    true => compact(batch, |index, _| !values[index].lacks_code()),
                    false => batch.len(),
                };
                let batch = &mut batch[..present];
                fingerprint.extend(batch);
                let Some(open) = open else { return 0 };
                let (least, width) = (*open.start(), open.end() - open.start());
                let is_open = |height: u64| height.wrapping_sub(least) <= width;
                match batch.iter().filter(|&&height| is_open(height)).count() {
                    count if count == 0 || count == present => count,
                    _ => compact(batch, |_, height| is_open(height)),
                }
            },
        );
        &batch[..kept]
    }
}

/// Moves to the front the heights that `keeps`, given each with its index, and returns their
/// number. It has no branch, because noise makes the choice unpredictable.
#[inline(always)]
fn compact(heights: &mut [u64], keeps: impl Fn(usize, u64) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..heights.len() {
        let height = heights[index];
        heights[kept] = height;
        kept += usize::from(keeps(index, height));
    }
    kept
}
