//! One pass over a stream: the longest chains of each column, or the column itself.

mod flags;
mod keys;
mod tails;
#[cfg(test)]
mod tests;

pub(crate) use flags::TextFlags;
pub(crate) use keys::keys;

use crate::finding;
use crate::plot::Excerpt;
use anyhow::{Result, ensure};
use lis_exact::Order;
use lis_io::{Chunk, Stream};
use std::sync::mpsc;
use tails::Tails;

/// The chunks that the reading thread may be ahead.
const CHUNKS_AHEAD: usize = 4;

/// The memory for the tails of all columns together.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) bytes: u64,
    /// Whether to thin them past it, or else to fail.
    pub(crate) thin: bool,
}

/// Certain bounds on the length of a longest chain. They are equal unless the tails were thinned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub(crate) lower: u64,
    pub(crate) upper: u64,
}

impl Length {
    pub(crate) fn estimate(self) -> u64 {
        self.lower.midpoint(self.upper)
    }
}

/// What a pass found in one column.
#[derive(Debug)]
pub(crate) struct Measured {
    pub(crate) name: String,
    pub(crate) read_as: String,
    pub(crate) rows: u64,
    pub(crate) missing: u64,
    /// The share of the first values that repeat an earlier one.
    pub(crate) tie_share: f64,
    /// One per order, or why the column could not be read, if it is one of several.
    pub(crate) lengths: Result<Vec<Length>, String>,
}

#[derive(Default)]
struct Tally {
    rows: u64,
    missing: u64,
    /// That of the first chunk that has values.
    tie_share: Option<f64>,
    tails: Vec<Tails>,
}

impl Tally {
    fn add(&mut self, chunk: &Chunk) -> Result<()> {
        self.rows += chunk.rows() as u64;
        self.missing += chunk.missing.len() as u64;
        if self.tie_share.is_none() && !chunk.values.is_empty() {
            self.tie_share = Some(finding::tie_share(&keys(&chunk.values)));
        }
        self.tails.iter_mut().try_for_each(|tails| tails.extend(&chunk.values))
    }

    fn memory(&self) -> u64 {
        self.tails.iter().map(Tails::memory).sum()
    }

    fn lengths(&self) -> Vec<Length> {
        let capped =
            |Length { lower, upper }| Length { lower, upper: upper.min(self.rows - self.missing) };
        self.tails.iter().map(Tails::length).map(capped).collect()
    }
}

/// Measures each column of `stream` in each of the `orders`. An `excerpt` is for one column.
pub(crate) fn measure(
    stream: &mut dyn Stream,
    orders: &[Order],
    limit: Limit,
    excerpt: Option<&Excerpt>,
) -> Result<Vec<Measured>> {
    let columns = stream.columns().len();
    let share =
        if limit.thin { limit.bytes / (columns * orders.len()).max(1) as u64 } else { u64::MAX };
    let tails = || orders.iter().map(|&order| Tails::new(order, share)).collect();
    let mut tallies: Vec<Tally> =
        (0..columns).map(|_| Tally { tails: tails(), ..Tally::default() }).collect();
    let mut memory = 0;
    for_each_chunk(stream, |column, chunk| {
        let tally = &mut tallies[column];
        excerpt.inspect(|excerpt| excerpt.add_chunk(tally.rows, &chunk));
        memory -= tally.memory();
        tally.add(&chunk)?;
        memory += tally.memory();
        ensure!(
            limit.thin || memory <= limit.bytes,
            "the exact answer needs more than the {} bytes of --max-memory; raise it, or use \
             `lis estimate`, which gives certain bounds within it",
            limit.bytes
        );
        Ok(())
    })?;
    let measured = |(column, tally): (usize, &Tally)| Measured {
        name: stream.columns()[column].clone(),
        read_as: stream.describe(column),
        rows: tally.rows,
        missing: tally.missing,
        tie_share: tally.tie_share.unwrap_or(0.0),
        lengths: stream.failure(column).map_or_else(|| Ok(tally.lengths()), |e| Err(e.to_string())),
    };
    Ok(tallies.iter().enumerate().map(measured).collect())
}

/// The one column of `stream`, whole.
pub(crate) fn collect(stream: &mut dyn Stream, max_bytes: u64) -> Result<Chunk> {
    let (mut whole, mut bytes) = (Chunk::default(), 0);
    for_each_chunk(stream, |_, chunk| {
        bytes += chunk.bytes() as u64;
        ensure!(
            bytes <= max_bytes,
            "the whole column is needed in memory, and it takes more than the {max_bytes} bytes \
             that --max-memory leaves for it"
        );
        let (before, now) = (whole.values.family(), chunk.values.family());
        ensure!(whole.append(chunk), "the column holds both {before} and {now}");
        Ok(())
    })?;
    Ok(whole)
}

/// Reads on a second thread where one is allowed, so that parsing and measuring overlap.
fn for_each_chunk(
    stream: &mut dyn Stream,
    mut take: impl FnMut(usize, Chunk) -> Result<()>,
) -> Result<()> {
    let mut chunks = std::iter::from_fn(|| stream.next_chunk().transpose());
    let mut take = |next: lis_io::Result<(usize, Chunk)>| {
        let (column, chunk) = next?;
        take(column, chunk)
    };
    if rayon::current_num_threads() == 1 {
        return chunks.try_for_each(take);
    }
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(CHUNKS_AHEAD);
        let read = move || {
            for next in chunks {
                let is_last = next.is_err();
                if sender.send(next).is_err() || is_last {
                    break;
                }
            }
        };
        std::thread::Builder::new().spawn_scoped(scope, read)?;
        receiver.into_iter().try_for_each(&mut take)
    })
}
