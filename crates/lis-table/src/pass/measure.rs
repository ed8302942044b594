//! The longest subsequences of each column, or of each group, from one pass.

use super::groups::GroupTails;
use super::piles::Allowance;
use super::tally::Tally;
use crate::budget::Cap;
use crate::error::{Error, Result};
use crate::monitor::Unit;
use crate::report::Finding;
use crate::rows::{Batch, Rows};
use crate::run::{Run, VALUE_BYTES};

/// What a column takes beside its tails, in the reader, the pass and the report, as measured on
/// 100,000 of them.
const BYTES_PER_COLUMN: u64 = 2 << 10;

/// So many columns take 8 MiB, which counts with the fixed memory of a run and not against its limit.
const FREE_COLUMNS: u64 = 4096;

/// What a pass does once the tails have outgrown the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PastMemory {
    Fail,
    /// It thins them, and ends with certain bounds. The tails of groups are never thinned.
    Thin,
}

/// Measures every selected column.
pub(crate) fn measure(run: &mut Run, past_memory: PastMemory, cap: &Cap) -> Result<Vec<Finding>> {
    let mut rows = run.rows()?;
    if let Some(by) = rows.group_columns().map(<[String]>::to_vec) {
        return Ok(vec![within_groups(run, rows, by, cap)?]);
    }
    let orders = run.orders(rows.columns());
    let columns = rows.columns() as u64;
    let needed = columns.saturating_sub(FREE_COLUMNS) * BYTES_PER_COLUMN;
    let too_wide = Error::TooManyColumns { columns, needed, limit: run.max_memory };
    let limit = run.max_memory.checked_sub(needed).ok_or(too_wide)?;
    let share = limit / (rows.columns() * orders.len()).max(1) as u64;
    let allowance = Allowance { share, thins: past_memory == PastMemory::Thin };
    let mut tallies: Vec<Tally> = (0..rows.columns()).map(|_| Tally::default()).collect();
    let mut excerpt = run.excerpt.take();
    excerpt.iter_mut().for_each(|excerpt| excerpt.shows_ranks = rows.has_stand_ins());
    let (mut memory, stated) = (0, run.max_memory);
    watch(run, &mut rows, cap, |Batch { column, chunk, .. }| {
        let tally = &mut tallies[column];
        excerpt.iter().for_each(|excerpt| excerpt.add_chunk(tally.rows(), &chunk));
        memory -= tally.memory();
        tally.add(chunk, &orders, allowance)?;
        memory += tally.memory();
        if past_memory == PastMemory::Fail && memory > limit {
            return Err(Error::Memory { limit: stated });
        }
        Ok(())
    })?;
    run.excerpt = excerpt;
    let finding = |(column, tally): (usize, Tally)| {
        let finding = tally.finding(rows.label(column), orders.len());
        Finding { lengths: rows.failure(column).map_or(finding.lengths, Err), ..finding }
    };
    let findings: Vec<Finding> = tallies.into_iter().enumerate().map(finding).collect();
    match findings.first().map(|first| &first.lengths) {
        Some(Err(why)) if findings.iter().all(|finding| finding.lengths.is_err()) => {
            Err(Error::Column(why.clone()))
        }
        _ => Ok(findings),
    }
}

fn within_groups(run: &mut Run, mut rows: Rows, by: Vec<String>, cap: &Cap) -> Result<Finding> {
    let (mut tails, limit) = (GroupTails::new(run.order), run.max_memory);
    watch(run, &mut rows, cap, |Batch { chunk, groups, .. }| {
        tails.add(chunk, &groups.unwrap_or_default())?;
        if tails.memory() > limit { Err(Error::GroupMemory { limit }) } else { Ok(()) }
    })?;
    Ok(tails.finding(rows.label(0), by))
}

/// Hands every batch to `take`, while it tells of the progress and keeps to the budget.
pub(crate) fn watch(
    run: &mut Run,
    rows: &mut Rows,
    cap: &Cap,
    mut take: impl FnMut(Batch) -> Result<()> + Send,
) -> Result<()> {
    let (meter, size) = (run.input.files().map(lis_io::Input::meter), run.input.size());
    let (monitor, mut values) = (run.monitor(), 0);
    rows.for_each(run.max_memory, |batch| {
        values += batch.chunk.rows() as u64;
        let bytes = meter.as_ref().map_or(values * VALUE_BYTES, lis_io::Meter::bytes);
        cap.check(values, bytes)?;
        monitor.count("reading", Unit::Bytes, bytes, size)?;
        take(batch)
    })?;
    run.reads += values;
    run.notes.extend(rows.notes());
    Ok(())
}
