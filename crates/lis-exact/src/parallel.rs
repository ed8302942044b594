//! Two threads: one reads from the start forwards, the other from the end backwards.

use crate::key::Key;
use crate::lanes::Direction;
use crate::meet::meet;
use crate::piles::Piles;
use crate::rank_log::{self, RankLog};
use crate::solver::Solver;
use crate::two_ended::{End, Unread};
use crate::{monotone, pages};
use alloc::vec::Vec;
use core::ops::Range;
use std::thread;

/// Starting a thread takes as long as several thousand values do.
const MIN_VALUES: usize = 1 << 16;

/// Values that a thread takes at once: enough to hide the lock, and few enough that both threads
/// finish together.
const PIECE: u64 = 1 << 13;

impl Solver {
    /// [`len`](Self::len) on two threads: this one and one that it starts. A short input stays on
    /// this thread.
    pub fn par_len<T: Key>(&mut self, values: &[T]) -> usize {
        if values.len() < MIN_VALUES {
            return self.len(values);
        }
        if let Some(chain) = self.par_monotone(values) {
            return chain.len();
        }
        let mut back = Piles::new(self.engine, self.order(), Direction::Backward);
        self.piles.clear();
        let unread = Unread::new(values.len() as u64, |position| {
            let start = position - position % PIECE;
            start..start + PIECE
        });
        // The pieces are slices already, so they go to the piles with no reader and no copy.
        let work = |end, piles: &mut Piles| {
            for Range { start, end } in unread.pieces(end) {
                piles.feed(&values[start as usize..end as usize], |_, _| ());
            }
        };
        both(|| work(End::Front, &mut self.piles), || work(End::Back, &mut back));
        let (from_first, from_second) = meet(&self.piles, &back);
        from_first + from_second
    }

    /// [`indices`](Self::indices) on two threads, as [`par_len`](Self::par_len). The chain is as
    /// long, and the same on every machine, but it may be another one.
    pub fn par_indices<T: Key>(&mut self, values: &[T]) -> Vec<usize> {
        if !(MIN_VALUES..=rank_log::MAX_VALUES).contains(&values.len()) {
            return self.indices(values);
        }
        if let Some(range) = self.par_monotone(values) {
            return par_collect(range);
        }
        let (engine, (first, second)) = (self.engine, values.split_at(values.len() / 2));
        let mut back = Piles::new(engine, self.order(), Direction::Backward);
        let mut back_log = RankLog::default();
        both(
            || self.log.record(engine, &mut self.piles, first),
            || back_log.record(engine, &mut back, second),
        );
        let (from_first, from_second) = meet(&self.piles, &back);
        let mut chain = pages::zeroed(from_first + from_second);
        let (start, end) = chain.split_at_mut(from_first);
        both(
            || self.log.trace(engine, start),
            || {
                back_log.trace(engine, end);
                end.reverse();
                end.iter_mut().for_each(|position| *position = values.len() - 1 - *position);
            },
        );
        chain
    }

    /// [`monotone::chain`] on two threads, if a look at the start leaves that likely.
    fn par_monotone<T: Key>(&self, values: &[T]) -> Option<Range<usize>> {
        let chain = |part| monotone::chain(self.engine, self.order(), part);
        chain(&values[..MIN_VALUES / 64])?;
        let (middle, mut first, mut second) = (values.len() / 2, None, None);
        both(|| first = chain(&values[..=middle]), || second = chain(&values[middle..]));
        match (first?.len(), second?.len()) {
            (1, 1) => Some(values.len() - 1..values.len()),
            (1, _) | (_, 1) => None,
            _ => Some(0..values.len()),
        }
    }
}

/// Collects `range`, sharing the page faults between two threads.
fn par_collect(range: Range<usize>) -> Vec<usize> {
    if range.len() < MIN_VALUES {
        return range.collect();
    }
    let mut all = pages::zeroed(range.len());
    let (first, second) = all.split_at_mut(range.len() / 2);
    let fill = |part: &mut [usize], start| part.iter_mut().zip(start..).for_each(|(to, i)| *to = i);
    both(|| fill(first, range.start), || fill(second, range.start + range.len() / 2));
    all
}

/// Runs `there` on a new thread and `here` on this one, or both here if no thread can be had.
fn both(here: impl FnOnce(), mut there: impl FnMut() + Send) {
    let started = thread::scope(|scope| {
        let started = thread::Builder::new().spawn_scoped(scope, &mut there).is_ok();
        here();
        started
    });
    if !started {
        there();
    }
}
