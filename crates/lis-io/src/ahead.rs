//! Keeping the reads of many files in flight, so that few round trips follow one another.

use crate::Result;
use crate::disk::{DiskFile, Handle};
use crate::origin::Origin;
use rayon::prelude::*;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// How many files, or parts of files, are under way at once. It is the number of connections that a
/// store is asked on.
pub(crate) const AT_ONCE: usize = 128;

/// Calls `open` on each of `items`, and returns the results in order, or the first error in that
/// order. If they are `remote`, many calls wait for their heads and footers at the same time.
pub(crate) fn open_each<I: Sync, T: Send>(
    items: &[I],
    remote: bool,
    open: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    if !remote || items.len() < 2 {
        return items.iter().map(open).collect();
    }
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        let mut index = next.fetch_add(1, Ordering::Relaxed);
        while let Some(item) = items.get(index) {
            let result = open(item);
            if result.is_err() {
                next.fetch_max(items.len(), Ordering::Relaxed);
            }
            results.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
            index = next.fetch_add(1, Ordering::Relaxed);
        }
    };
    std::thread::scope(|scope| {
        // If the system refuses a thread, fewer do the work.
        (1..items.len().min(AT_ONCE))
            .all(|_| std::thread::Builder::new().spawn_scoped(scope, work).is_ok());
        work();
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// The `origins` in order, for a pass that reads each one through. The next small objects are already
/// on their way, whole; each is held until what is yielded for it, and every clone, is dropped.
pub(crate) fn in_turn(origins: Vec<Origin>) -> impl Iterator<Item = Origin> + Send {
    let (mut rest, mut next, mut bytes) = (origins.into_iter().peekable(), VecDeque::new(), 0);
    std::iter::from_fn(move || {
        while let Some(origin) = rest.next_if(|o| next.len() < AT_ONCE && bytes < o.read_ahead()) {
            let size = if origin.is_remote() { origin.size().unwrap_or(0) } else { 0 };
            bytes += size;
            // A large object has its own read-ahead, beside which one more round trip is little.
            let is_small = size <= origin.read_ahead() / 8;
            next.push_back((if is_small { origin.preloaded() } else { origin }, size));
        }
        let (origin, size) = next.pop_front()?;
        bytes -= size;
        Some(origin)
    })
}

/// Some extents of a file, and what the caller needs to make sense of them.
pub(crate) type Part<T> = (T, Arc<DiskFile>, Vec<Range<u64>>);

/// A handle for each of `parts` in order, with the next ones [announced](DiskFile::announce) as far
/// as the read-ahead allows. Errors name their file.
pub(crate) fn announced<T, P: Iterator<Item = Part<T>>>(parts: P) -> Announced<T, P> {
    Announced { rest: parts.peekable(), next: VecDeque::new(), bytes: 0 }
}

pub(crate) struct Announced<T, P: Iterator> {
    rest: std::iter::Peekable<P>,
    next: VecDeque<(T, Result<Handle>)>,
    /// The bytes in flight for `next`.
    bytes: u64,
}

impl<T, P: Iterator<Item = Part<T>>> Announced<T, P> {
    fn refill(&mut self) {
        while let Some((tag, file, extents)) = self.rest.next_if(|(_, file, _)| {
            self.next.len() < 2 * AT_ONCE && self.bytes < file.origin.read_ahead()
        }) {
            let handle = file.announce(extents).map_err(|error| file.origin.blame(error));
            self.bytes += handle.as_ref().map_or(0, Handle::bytes_ahead);
            self.next.push_back((tag, handle));
        }
    }
}

impl<T, P: Iterator<Item = Part<T>>> Iterator for Announced<T, P> {
    type Item = (T, Result<Handle>);

    fn next(&mut self) -> Option<Self::Item> {
        self.refill();
        let (tag, handle) = self.next.pop_front()?;
        self.bytes -= handle.as_ref().map_or(0, Handle::bytes_ahead);
        Some((tag, handle))
    }
}

/// Reads the `parts` of a sample on rayon's pool, and gives the results to `emit` in order. While one
/// wave of parts is decoded, the next is in flight. Errors name their file.
pub(crate) fn read_each<T: Send, R: Send>(
    parts: impl Iterator<Item = Part<T>>,
    read: impl Fn(T, Handle) -> Result<R> + Sync,
    mut emit: impl FnMut(R),
) -> Result<()> {
    let mut parts =
        announced(parts.map(|(tag, file, extents)| ((tag, file.clone()), file, extents)));
    parts.refill();
    while !parts.next.is_empty() {
        let wave = std::mem::take(&mut parts.next);
        parts.bytes = 0;
        parts.refill();
        let results: Vec<R> = (wave.into_par_iter())
            .map(|((tag, file), handle)| read(tag, handle?).map_err(|e| file.origin.blame(e)))
            .collect::<Result<_>>()?;
        results.into_iter().for_each(&mut emit);
    }
    Ok(())
}
