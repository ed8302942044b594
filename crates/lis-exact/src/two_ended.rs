//! The exact length from one pass, by two workers that start at the two ends of a sequence.
//!
//! Each takes the next piece from its own end until none is left, so neither waits for the other.
//! Their tails are then joined where they met.

use crate::key::Key;
use crate::order::Order;
use crate::stream::{BackStream, Stream};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// The bytes that one tail counts for in a memory limit: the widest key. A pass keeps one tail for
/// each value of a longest chain.
pub const TAIL_BYTES: u64 = 8;

/// One of the two workers of a [`TwoEnded`] pass. Calling it does all of that worker's share.
pub type Worker<'a> = &'a mut (dyn FnMut() + Send);

/// One exact pass over a sequence that is read in pieces, from both ends at once.
///
/// ```
/// use lis_exact::{Order, TwoEnded};
/// use std::ops::Range;
///
/// let length = TwoEnded::new(Order::Increasing, 1000).max_memory(1 << 20).run(
///     |position| position / 64 * 64..position / 64 * 64 + 64,
///     || {
///         |piece: Range<u64>, keys: &mut Vec<u64>| {
///             keys.extend(piece.map(|position| position ^ 1));
///             Ok::<(), std::io::Error>(())
///         }
///     },
///     // Or `|front, back| rayon::join(front, back)`.
///     |front, back| (front(), back()),
/// );
/// assert_eq!(length.unwrap(), 500);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TwoEnded {
    order: Order,
    len: u64,
    max_memory: u64,
}

impl TwoEnded {
    /// A pass over the positions `0..len`, with no memory limit.
    pub fn new(order: Order, len: u64) -> Self {
        Self { order, len, max_memory: u64::MAX }
    }

    /// Stops the pass once the tails of both ends, at [`TAIL_BYTES`] each, take more than `bytes`.
    /// The limit is checked after each piece.
    #[must_use]
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// The length of a longest chain.
    ///
    /// - `piece(position)` is the piece that holds `position`. The pieces should tile the
    ///   sequence; one is cut short where it passes the end or overlaps a piece already taken.
    /// - `reader()` is called once by each worker, on its own thread. What it returns is given a
    ///   piece and an empty vector, and fills that with the piece's keys, first to last, leaving
    ///   out missing values. The front's pieces ascend and the back's descend. This is also the
    ///   place to report progress and, by failing, to cancel.
    /// - `join(front, back)` calls both workers: side by side, or one after the other, in which
    ///   case the first takes every piece.
    ///
    /// # Errors
    /// If a reader fails or the tails pass the memory limit. The other end stops after its piece.
    ///
    /// # Panics
    /// If a piece does not hold its position, or if `join` calls neither worker.
    pub fn run<T, E, R, J>(
        &self,
        piece: impl Fn(u64) -> Range<u64> + Sync,
        reader: impl Fn() -> R + Sync,
        join: impl FnOnce(Worker<'_>, Worker<'_>) -> J,
    ) -> Result<u64, PassError<E>>
    where
        T: Key,
        E: Send,
        R: FnMut(Range<u64>, &mut Vec<T>) -> Result<(), E>,
    {
        let unread = Unread::new(self.len, piece);
        let tails_held = AtomicU64::new(0);
        // `take` gives keys to one end's stream and returns how many tails they added.
        let work = |end: End, take: &mut dyn FnMut(&[T]) -> usize| {
            let (mut read, mut keys) = (reader(), Vec::new());
            let outcome = unread.pieces(end).try_for_each(|piece| {
                keys.clear();
                read(piece, &mut keys).map_err(PassError::Read)?;
                let added = take(&keys) as u64;
                let held = tails_held.fetch_add(added, Relaxed) + added;
                if held > self.max_memory / TAIL_BYTES { Err(PassError::Memory) } else { Ok(()) }
            });
            // After a failure this stops the other end too.
            unread.take_rest();
            outcome
        };
        let (mut front, mut back) = (Stream::new(self.order), BackStream::new(self.order));
        let (mut forwards, mut backwards) = (Ok(()), Ok(()));
        join(
            &mut || {
                forwards = work(End::Front, &mut |keys| {
                    let before = front.len();
                    front.extend(keys);
                    front.len() - before
                });
            },
            &mut || {
                backwards = work(End::Back, &mut |keys| {
                    let before = back.len();
                    back.prepend(keys);
                    back.len() - before
                });
            },
        );
        assert!(unread.take_rest().is_empty(), "`join` must call the workers");
        forwards.and(backwards)?;
        Ok(front.join(&back).expect("both ends follow one order") as u64)
    }
}

/// Why a [`TwoEnded`] pass stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PassError<E> {
    /// A reader failed, with this error.
    Read(E),
    /// The tails passed the memory limit.
    Memory,
}

impl<E: fmt::Display> fmt::Display for PassError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::Memory => f.write_str("the longest subsequence does not fit in the memory limit"),
        }
    }
}

impl<E: core::error::Error> core::error::Error for PassError<E> {}

/// The end of the sequence that a worker starts from.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Front,
    Back,
}

/// The positions that neither worker has taken.
pub(crate) struct Unread<P> {
    positions: Mutex<Range<u64>>,
    piece: P,
}

impl<P: Fn(u64) -> Range<u64>> Unread<P> {
    pub(crate) fn new(len: u64, piece: P) -> Self {
        Self { positions: Mutex::new(0..len), piece }
    }

    /// Takes pieces from `end`, each when it is asked for, until none is left.
    pub(crate) fn pieces(&self, end: End) -> impl Iterator<Item = Range<u64>> {
        core::iter::from_fn(move || {
            let mut left = self.positions.lock().unwrap_or_else(PoisonError::into_inner);
            let position = match end {
                End::Front => left.clone().next()?,
                End::Back => left.clone().next_back()?,
            };
            let piece = (self.piece)(position);
            assert!(piece.contains(&position), "the piece {piece:?} lacks position {position}");
            let taken = match end {
                End::Front => left.start..piece.end.min(left.end),
                End::Back => piece.start.max(left.start)..left.end,
            };
            match end {
                End::Front => left.start = taken.end,
                End::Back => left.end = taken.start,
            }
            Some(taken)
        })
    }

    fn take_rest(&self) -> Range<u64> {
        core::mem::take(&mut self.positions.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
