//! A worker's side: reading one shard, and answering from it.

use super::message::{
    MODELS, Reply, Request, Shard, Survey, Work, changed, damaged, encode, refused, stamp,
};
use crate::budget::Cap;
use crate::error::{Error, Result};
use crate::input::{Input, Keyed};
use crate::query::Query;
use crate::report::Label;
use crate::run::Run;
use crate::{pass, ranks, whole};
use lis_core::{Estimator, Order};
use lis_exact::partitions::{Job, Part, Task};
use lis_io::{Chunk, Selection, Values};
use std::ops::Range;

/// A key, and the work on it.
const BYTES_PER_ROW: u64 = 8 + Job::BYTES_PER_VALUE;

/// The reply to a request of a [`Driver`](super::Driver).
///
/// # Errors
/// The shard cannot be read or does not fit in memory, the table is not the one that the driver
/// saw, or the request is damaged.
pub fn serve(query: &Query, request: &[u8]) -> Result<Vec<u8>> {
    let Request { stamp, shard, work } = Request::from_bytes(request)?;
    let mut run = start(query, stamp, &shard)?;
    let column = column_of(&mut run, &shard)?;
    let (bytes_before, requests_before) = cost(&run);
    let mut reply = match (work, &column) {
        (Work::Survey, Some(column)) => Reply { rows: column.len(), ..Reply::default() },
        (Work::Survey, None) => {
            let (chunk, Label { column, read_as }) = read_files(&mut run)?;
            let holds = MODELS.map(|model| keys_like(&chunk.values, &model).is_some());
            let survey: Survey = (holds, column, read_as);
            counted(&chunk, encode(&survey))
        }
        (Work::Read(spans), Some(column)) => {
            let mut keys = Vec::new();
            if spans.iter().any(|span| span.end > column.len()) {
                return Err(changed());
            }
            column.read(&spans, &mut keys)?;
            Reply { rows: column.len(), payload: encode(&keys), ..Reply::default() }
        }
        (Work::Solve(task), _) => {
            let chunk = read_keys(&mut run, &shard, column.as_deref())?;
            let answer = Task::from_bytes(&task).map_err(refused)?.answer(keys(&chunk));
            counted(&chunk, answer.to_bytes())
        }
        _ => return Err(damaged()),
    };
    let (bytes, requests) = cost(&run);
    (reply.bytes_read, reply.requests) = (bytes - bytes_before, requests - requests_before);
    reply.notes = run.notes;
    reply.notes.extend(column.iter().flat_map(|column| column.notes()));
    Ok(reply.into_bytes())
}

/// A shard's outliers, ascending, for a request of [`Driver::outliers`](super::Driver::outliers).
/// Rows of files count from the start of the first file, and those of a series from its own.
///
/// # Errors
/// As for [`serve`], or the shard's values have changed.
pub fn outliers(query: &Query, request: &[u8]) -> Result<Vec<u64>> {
    let Request { stamp, shard, work: Work::Outliers(part, first_row) } =
        Request::from_bytes(request)?
    else {
        return Err(damaged());
    };
    let mut run = start(query, stamp, &shard)?;
    let column = column_of(&mut run, &shard)?;
    let chunk = read_keys(&mut run, &shard, column.as_deref())?;
    let chain = Part::from_bytes(&part).and_then(|part| part.indices(keys(&chunk)));
    let mut kept = chain.map_err(refused)?.into_iter().peekable();
    let rows = chunk.present_rows().enumerate();
    let outside = rows.filter(|(index, _)| kept.next_if_eq(index).is_none());
    Ok(outside.map(|(_, row)| first_row + row as u64).collect())
}

fn start<'a>(query: &'a Query, expected: u64, shard: &Shard) -> Result<Run<'a>> {
    let mut input = query.opener.open()?;
    if stamp(input.files()) != expected {
        return Err(changed());
    }
    if let (Shard::Files(files, _), Some(all)) = (shard, input.files()) {
        input = Input::Files(Box::new(all.only_files(files.start as usize..files.end as usize)?));
    }
    let unless_named = (Selection::Only, Order::Increasing);
    let mut run = Run::new(input, &query.question, &Estimator::new(), unless_named)?;
    // The driver has the notes on how the files were found.
    run.notes.clear();
    Ok(run)
}

/// The column, unless the shard is read as a stream.
fn column_of(run: &mut Run, shard: &Shard) -> Result<Option<Box<dyn Keyed>>> {
    match shard {
        Shard::Files(..) => Ok(None),
        _ => whole::exact_column(run)?.ok_or_else(changed).map(Some),
    }
}

/// The bytes read from files so far, and the requests made for them.
fn cost(run: &Run) -> (u64, u64) {
    run.input.files().map_or((0, 0), |files| (files.meter().bytes(), files.meter().requests()))
}

fn counted(chunk: &Chunk, payload: Vec<u8>) -> Reply {
    let (rows, missing) = (chunk.rows() as u64, chunk.missing.len() as u64);
    Reply { rows, missing, payload, ..Reply::default() }
}

/// The shard, with keys for values.
fn read_keys(run: &mut Run, shard: &Shard, column: Option<&dyn Keyed>) -> Result<Chunk> {
    match (shard, column) {
        (Shard::Held, Some(column)) => read_rows(run, column, 0..column.len()),
        (Shard::Rows(rows), Some(column)) => read_rows(run, column, rows.clone()),
        (Shard::Files(_, model), _) => {
            let Chunk { values, missing, .. } = read_files(run)?.0;
            let keys = match model.and_then(|model| MODELS.into_iter().nth(model.into())) {
                Some(model) => keys_like(&values, &model).ok_or_else(changed)?,
                None => ranks::keys(values),
            };
            Ok(Chunk::new(Values::Unsigned(keys), missing))
        }
        _ => Err(damaged()),
    }
}

fn keys(chunk: &Chunk) -> &[u64] {
    if let Values::Unsigned(keys) = &chunk.values { keys } else { &[] }
}

/// The keys of `values` in the type of `model`, if that holds them exactly.
fn keys_like(values: &Values, model: &Values) -> Option<Vec<u64>> {
    if values.is_empty() { Some(Vec::new()) } else { values.cast_like(model)?.into_ordinals().ok() }
}

fn read_rows(run: &Run, column: &dyn Keyed, rows: Range<u64>) -> Result<Chunk> {
    if rows.end > column.len() {
        return Err(changed());
    }
    check_memory(rows.end.saturating_sub(rows.start), 0, run.max_memory)?;
    let (mut read, mut row) = (column.reader(), rows.start);
    let (mut keys, mut missing) = (Vec::new(), Vec::new());
    while row < rows.end {
        run.monitor().stage("reading")?;
        let (piece, (more, gaps)) = (column.piece(row), read(row)?);
        // The first and the last piece may reach into other shards.
        let [from, to] = [row, rows.end.min(piece.end)].map(|row| (row - piece.start) as usize);
        let [gaps_from, gaps_to] = [from, to].map(|end| gaps.partition_point(|&gap| gap < end));
        keys.extend_from_slice(&more[from - gaps_from..to - gaps_to]);
        let in_shard = |&gap: &usize| (piece.start + gap as u64 - rows.start) as usize;
        missing.extend(gaps[gaps_from..gaps_to].iter().map(in_shard));
        row = piece.end;
    }
    Ok(Chunk::new(Values::Unsigned(keys), missing))
}

fn read_files(run: &mut Run) -> Result<(Chunk, Label)> {
    let (mut rows, limit) = (run.rows()?, run.max_memory);
    let (mut all, mut held) = (Chunk::default(), 0);
    pass::watch(run, &mut rows, &Cap::none(), |batch| {
        held += batch.chunk.bytes() as u64;
        let model = batch.chunk.values.pick(0..0);
        match all.append(batch.chunk) {
            true => check_memory(all.rows() as u64, held, limit),
            false => Err(Error::mixed(&all.values, &model)),
        }
    })?;
    Ok((all, rows.label(0)))
}

/// Fails if these rows, whose values take `held` bytes, are too many to work on.
fn check_memory(rows: u64, held: u64, limit: u64) -> Result<()> {
    let needed = held.max(rows.saturating_mul(BYTES_PER_ROW));
    if needed > limit { Err(Error::TooManyRows { rows, needed, limit }) } else { Ok(()) }
}
