//! The exact length from partitions that are solved apart: on more than two threads, or in less
//! memory than the tails of the whole column take.

use crate::error::{Error, Result};
use crate::input::Keyed;
use crate::report::Finding;
use crate::run::Run;
use crate::scan::Scan;
use lis_exact::partitions::{Job, RunError, Sink, Spread};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// What the coordinator takes whatever its limit, by the figures of [`Job::max_memory`]: so much for
/// each partition, and so much times the root of the rows.
const BYTES_PER_PARTITION: u64 = 2 << 10;
const BYTES_PER_ROOT: u64 = 200;

/// The answer if partitions give it sooner than a scan from both ends would.
pub(crate) fn if_faster(run: &Run, column: &dyn Keyed) -> Result<Option<Finding>> {
    let threads = rayon::current_num_threads();
    let Some(partitions) = Partitions::new(run, column) else { return Ok(None) };
    // A second round would download an object again, which costs more than the threads gain.
    if run.input.is_remote() {
        return Ok(None);
    }
    let read = |partition, sink: Sink<u64>| partitions.read(partition, sink);
    let length = partitions.job.run_if_faster(threads, read, spread).map_err(failure)?;
    Ok(length.map(|length| partitions.scan.finding(length)))
}

/// The answer within the memory limit, in however many readings of the column that takes.
pub(crate) fn within_memory(run: &Run, column: &dyn Keyed) -> Result<Finding> {
    let partitions = Partitions::new(run, column).ok_or(Error::Memory { limit: run.max_memory })?;
    let read = |partition, sink: Sink<u64>| partitions.read(partition, sink);
    let length = partitions.job.run(read, spread).map_err(failure)?;
    Ok(partitions.scan.finding(length))
}

struct Partitions<'a> {
    job: Job,
    scan: Scan<'a>,
    column: &'a dyn Keyed,
    rows_each: u64,
    /// Whether each has been read before, so that its rows have been counted.
    counted: Vec<AtomicBool>,
}

impl<'a> Partitions<'a> {
    /// The workers get half of the memory and the coordinator the other. `None` if that is too little.
    fn new(run: &'a Run, column: &'a dyn Keyed) -> Option<Self> {
        let (n, half) = (column.len(), run.max_memory / 2);
        let rows_each = Job::partition_len(n, rayon::current_num_threads(), half);
        let count = n.div_ceil(rows_each);
        let least = count.checked_mul(BYTES_PER_PARTITION)? + BYTES_PER_ROOT * n.isqrt();
        (least <= run.max_memory).then(|| Self {
            job: Job::new(run.order, count as usize).max_memory(half),
            scan: Scan::new(run, column),
            counted: (0..count).map(|_| AtomicBool::new(false)).collect(),
            column,
            rows_each,
        })
    }

    fn read(&self, partition: usize, sink: Sink<u64>) -> Result<()> {
        let mut row = partition as u64 * self.rows_each;
        let end = self.column.len().min(row + self.rows_each);
        let is_new = !self.counted[partition].swap(true, Relaxed);
        let mut reader = self.column.reader();
        while row < end {
            let piece = self.column.piece(row);
            // A piece that lies in several partitions is counted with the first.
            let (keys, missing) = match is_new && piece.start == row {
                true => self.scan.read(&mut reader, piece.clone())?,
                false => self.scan.read_again(&mut reader, row)?,
            };
            let [first, last] = [row, end.min(piece.end)].map(|row| {
                let offset = (row - piece.start) as usize;
                offset - missing.partition_point(|&gap| gap < offset)
            });
            sink(&keys[first..last]);
            row = piece.end;
        }
        Ok(())
    }
}

fn spread(count: usize, work: Spread<'_>) {
    (0..count).into_par_iter().for_each(work);
}

fn failure(error: RunError<Error>) -> Error {
    match error {
        RunError::Read(error) => error,
        changed => Error::Column(format!("the input changed while it was read: {changed}")),
    }
}
