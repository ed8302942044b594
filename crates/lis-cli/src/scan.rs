//! The exact length on two threads, which start at the two ends and meet wherever they do.
//!
//! `lis-core` has such a pass for any source. This one reads a file in its own pieces, which is
//! several times faster, and counts missing values, shows progress and feeds a plot.

use crate::finding::{Bounds, Finding, Missing, tie_share};
use crate::input::Keyed;
use crate::plot::Excerpt;
use crate::progress::{self, Gauge};
use crate::report::figures::size;
use anyhow::{Result, ensure};
use lis_exact::{BackStream, Order, Stream};
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Ties are looked for at this many evenly spread places.
const TIE_PLACES: u64 = 8;

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

struct Scan<'a, K> {
    source: &'a K,
    max_memory: u64,
    excerpt: Option<&'a Excerpt>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// The rows that neither end has taken.
    left: Range<u64>,
    missing: u64,
    /// The keys that each end holds.
    tails: [usize; 2],
    tie_shares: Vec<f64>,
}

/// The longest subsequence of a source with exact keys, in memory that follows its length.
pub(crate) fn measure(
    source: &impl Keyed,
    order: Order,
    max_memory: u64,
    excerpt: Option<&Excerpt>,
) -> Result<Finding> {
    let n = source.len();
    let state = Mutex::new(State { left: 0..n, ..State::default() });
    let scan = Scan { source, max_memory, excerpt, state };
    let (mut front, mut back) = (Stream::new(order), BackStream::new(order));
    let forwards = || {
        scan.run(End::Front, |keys| {
            front.extend(keys);
            front.len()
        })
    };
    let backwards = || {
        scan.run(End::Back, |keys| {
            back.prepend(keys);
            back.len()
        })
    };
    let taken = || {
        let left = &scan.state().left;
        n - (left.end - left.start)
    };
    // On one thread the front takes every piece before the back starts.
    let ends = progress::watch("reading", Gauge::Values(Some(n)), taken, || {
        rayon::join(forwards, backwards)
    });
    ends.0.and(ends.1)?;
    let length = front.join(&back).expect("both ends follow one order");
    let state = scan.state();
    Ok(Finding {
        label: source.label(),
        n,
        missing: Missing::Counted(state.missing),
        tie_share: state.tie_shares.iter().sum::<f64>() / state.tie_shares.len().max(1) as f64,
        lengths: Ok(vec![Bounds::exact(length as u64)]),
    })
}

impl<K: Keyed> Scan<'_, K> {
    /// Feeds `take` the pieces from one end. It returns how many keys it holds.
    fn run(&self, end: End, mut take: impl FnMut(&[u64]) -> usize) -> Result<()> {
        let mut read = self.source.reader();
        let spacing = self.source.len().div_ceil(TIE_PLACES);
        let outcome = std::iter::from_fn(|| self.claim(end)).try_for_each(|rows| {
            let (keys, missing) = read(rows.start)?;
            let ties = (rows.start.next_multiple_of(spacing) < rows.end).then(|| tie_share(&keys));
            if let Some(excerpt) = self.excerpt {
                excerpt.add(rows, &missing, |present| self.source.values_of(&keys[present]));
            }
            let tails = take(&keys);
            let mut state = self.state();
            state.missing += missing.len() as u64;
            state.tie_shares.extend(ties);
            state.tails[end as usize] = tails;
            ensure!(
                (size_of::<u64>() * (state.tails[0] + state.tails[1])) as u64 <= self.max_memory,
                "the longest subsequence takes more than {} of memory; raise --max-memory, or \
                 sample the input with `lis estimate --budget`",
                size(self.max_memory)
            );
            Ok(())
        });
        // After a failure this stops the other end too.
        self.state().left = 0..0;
        outcome
    }

    fn claim(&self, end: End) -> Option<Range<u64>> {
        let left = &mut self.state().left;
        let rows = self.source.piece(match end {
            End::Front => left.clone().next()?,
            End::Back => left.clone().next_back()?,
        });
        match end {
            End::Front => left.start = rows.end,
            End::Back => left.end = rows.start,
        }
        Some(rows)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
