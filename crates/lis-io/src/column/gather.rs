//! Reading scattered rows of many shards, with the reads in flight together.

use crate::ahead::{self, AT_ONCE};
use crate::disk::Handle;
use crate::table::Shard;
use crate::{Chunk, Result};
use std::ops::Range;
use std::sync::Arc;

/// A batch is one thread's work: at most this many spans and about this many rows.
const BATCH_SPANS: usize = 1024;
const BATCH_ROWS: u64 = 1 << 20;
/// How many threads look for pages in local files. Each waits for one small read at a time, and a
/// solid-state disk needs about this many in flight.
const LOCAL_WALKERS: usize = 16;

/// Some spans of one shard.
pub(super) struct Batch<'a> {
    shard: &'a Arc<dyn Shard>,
    /// The shard's first row in the column. The spans count from there.
    first: u64,
    spans: Vec<Range<u64>>,
    rows: u64,
}

/// Cuts the sorted `spans` of a column whose `shards` begin at the rows `starts`.
pub(super) fn batches<'a>(
    shards: &'a [Arc<dyn Shard>],
    starts: &[u64],
    spans: &[Range<u64>],
) -> Vec<Batch<'a>> {
    let mut batches: Vec<Batch> = Vec::new();
    for mut span in spans.iter().cloned() {
        while !span.is_empty() {
            let index = starts.partition_point(|&start| start <= span.start) - 1;
            let (shard, first) = (&shards[index], starts[index]);
            let end = span.end.min(starts[index + 1]).min(span.start + BATCH_ROWS);
            let (part, rows) = (span.start - first..end - first, end - span.start);
            match batches.last_mut() {
                Some(last)
                    if last.first == first
                        && last.spans.len() < BATCH_SPANS
                        && last.rows < BATCH_ROWS =>
                {
                    last.spans.push(part);
                    last.rows += rows;
                }
                _ => batches.push(Batch { shard, first, spans: vec![part], rows }),
            }
            span.start = end;
        }
    }
    batches
}

/// Reads the `batches`. Each is converted on the thread that read it, and taken in order. Returns
/// the positions at which rows start, if the shards' positions are not rows.
pub(super) fn read<T: Send>(
    batches: &[Batch],
    convert: impl Fn(Chunk) -> Result<T> + Sync,
    mut take: impl FnMut(T),
) -> Result<Vec<u64>> {
    locate(batches)?;
    let parts = batches.iter().map(|b| (b, b.shard.file().clone(), b.shard.extents(&b.spans)));
    let read = |batch: &Batch, handle: Handle| {
        let mut cursor = batch.shard.clone().sampler(handle)?;
        Ok((convert(cursor.read(&batch.spans)?)?, batch.first, cursor.row_starts()))
    };
    let mut row_starts = Vec::new();
    ahead::read_each(parts, read, |(converted, first, starts)| {
        take(converted);
        row_starts.extend(starts.into_iter().map(|start| first + start));
    })?;
    Ok(row_starts)
}

/// Finds the pages of the batches whose shards have no index, in many shards at a time.
fn locate(batches: &[Batch]) -> Result<()> {
    let lost: Vec<&Batch> = batches.iter().filter(|b| !b.shard.is_located(&b.spans)).collect();
    let is_remote = lost.iter().any(|batch| batch.shard.file().origin.is_remote());
    let walkers = if is_remote { AT_ONCE } else { LOCAL_WALKERS };
    let shares: Vec<_> = lost.chunks(lost.len().div_ceil(walkers).max(1)).collect();
    let locate = |batch: &&Batch| {
        batch.shard.locate(&batch.spans).map_err(|error| batch.shard.file().origin.blame(error))
    };
    ahead::open_each(&shares, true, |share| share.iter().try_for_each(locate)).map(drop)
}
