//! The exact answer from one pass over a source, in memory that follows the LIS and not the length.

use crate::error::Error;
use crate::settings::Settings;
use crate::value::{self, Value};
use lis_exact::{PassError, TwoEnded};
use ptree::{GatherError, Layout, Plan, Sample, Source};
use std::ops::Range;
use std::sync::Mutex;

/// The values read at once: few enough to stay in the cache, or enough to keep a disk busy.
const PIECE: u64 = 1 << 14;
const PAGED_PIECE: u64 = 1 << 19;

/// A piece grows to the edge of a page, so that no page is decoded twice, but not past this.
const LONGEST_PIECE: u64 = 1 << 24;

/// The pass keeps this many evenly spaced runs of values: enough for a plot and for the share of
/// ties, in a few megabytes.
const KEPT_RUNS: u64 = 256;
const KEPT_RUN_LEN: u64 = 1024;

/// What a pass found.
pub(crate) struct Pass<V> {
    pub(crate) length: u64,
    /// The values that are not missing.
    pub(crate) present: u64,
    /// Runs of values from all over the source.
    pub(crate) excerpt: Sample<V>,
}

/// Reads every value once, from both ends, under the order and the memory limit of `settings`.
pub(crate) fn pass<S>(source: &S, settings: &Settings) -> Result<Pass<S::Value>, Error>
where
    S: Source<Value: Value> + ?Sized,
{
    let (n, order) = (source.len(), settings.order);
    let starts = (0..n).step_by(n.div_ceil(KEPT_RUNS).max(1) as usize);
    let kept = Plan::from_spans(starts.map(|start| start..n.min(start + KEPT_RUN_LEN)));
    let totals = Mutex::new((0, Vec::new()));
    let reader = || {
        let (kept, totals, mut values) = (&kept, &totals, Vec::new());
        move |piece: Range<u64>, keys: &mut Vec<u64>| {
            read(source, &piece, &mut values)?;
            value::keys_into(&values, order, keys);
            let (present, runs) = &mut *totals.lock().expect("nothing panics under the lock");
            *present += keys.len() as u64;
            for run in kept.spans_in(piece.clone()) {
                let at = |position: u64| (position - piece.start) as usize;
                runs.push((run.start, values[at(run.start)..at(run.end)].to_vec()));
            }
            Ok::<(), GatherError>(())
        }
    };
    let length = TwoEnded::new(value::key_order(order), n)
        .max_memory(settings.max_memory)
        .run(|at| piece_around(at, source.layout()), reader, |front, back| rayon::join(front, back))
        .map_err(|error| match error {
            PassError::Read(error) => Error::Gather(error),
            _ => Error::LisTooLong(settings.max_memory),
        })?;
    let (present, mut runs) = totals.into_inner().expect("nothing panics under the lock");
    runs.sort_unstable_by_key(|run| run.0);
    let excerpt = Sample::new(&kept, runs.into_iter().flat_map(|run| run.1).collect())?;
    Ok(Pass { length, present, excerpt })
}

/// A piece's length to either side of `position`. Each end of the pass takes its own side.
fn piece_around(position: u64, layout: Option<&Layout>) -> Range<u64> {
    let around = |len: u64| (position + 1).saturating_sub(len)..position + len;
    let Some(layout) = layout else { return around(PIECE) };
    let page = |position: u64| layout.page(layout.page_of(position.min(layout.len() - 1)));
    let (usual, longest) = (around(PAGED_PIECE), around(LONGEST_PIECE));
    page(usual.start).start.max(longest.start)..page(usual.end - 1).end.min(longest.end)
}

/// Replaces `values` with those of `piece`.
fn read<S: Source + ?Sized>(
    source: &S,
    piece: &Range<u64>,
    values: &mut Vec<S::Value>,
) -> Result<(), GatherError> {
    values.clear();
    source.read(std::slice::from_ref(piece), values)?;
    // A sample checks the count.
    Sample::new(&Plan::from_spans([piece.clone()]), vec![(); values.len()]).map(drop)
}
