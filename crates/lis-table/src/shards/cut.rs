//! Cutting a table into shards whose keys mean the same.

use super::cluster::Link;
use super::message::{Reply, Shard, Survey, decode};
use crate::error::{Error, Result};
use crate::input::Keyed;
use crate::report::Label;
use crate::run::Run;
use crate::whole;
use std::ops::Range;

/// A worker holds its shard in memory, so there are more shards than were asked for where one would
/// have more rows than this, which take 1 GiB.
const MOST_ROWS: u64 = 1 << 25;

/// The same for files whose rows are not counted. It is those rows at 8 bytes each.
const MOST_BYTES: u64 = 8 * MOST_ROWS;

pub(super) struct Cut {
    pub(super) shards: Vec<Shard>,
    pub(super) label: Label,
    /// The driver's own view of the column, if the shards can be read by row number.
    pub(super) column: Option<Box<dyn Keyed>>,
}

/// About `count` shards of files, or just that many that the workers hold.
pub(super) fn cut(run: &mut Run, link: &Link, count: usize) -> Result<Cut> {
    if run.question.group_by.is_some() {
        return Err(Error::Usage("groups cannot be measured on a cluster".into()));
    }
    let sizes = run.input.files().map(|files| files.sizes().collect::<Option<Vec<u64>>>());
    if sizes == Some(None) {
        return Err(Error::Usage("other machines cannot read a pipe".into()));
    }
    let keyed = |shards, column: Box<dyn Keyed>| Cut {
        shards,
        label: column.label(),
        column: Some(column),
    };
    match (whole::exact_column(run)?, sizes.flatten()) {
        (Some(column), None) => Ok(keyed(vec![Shard::Held; count], column)),
        (Some(column), Some(_)) => Ok(keyed(by_rows(column.len(), count as u64), column)),
        (None, Some(sizes)) => of_streams(run, link, &sizes, count as u64),
        (None, None) => Err(Error::Column(
            "shards in memory must hold one column of numbers or times, of up to 64 bits".into(),
        )),
    }
}

fn by_rows(rows: u64, count: u64) -> Vec<Shard> {
    let each = rows.div_ceil(count.max(1)).clamp(1, MOST_ROWS);
    let shard = |index: u64| Shard::Rows(index * each..rows.min((index + 1) * each));
    (0..rows.div_ceil(each).max(1)).map(shard).collect()
}

/// Runs of files of about equal size.
fn by_sizes(sizes: &[u64], count: u64) -> Vec<Range<u64>> {
    let each = sizes.iter().sum::<u64>().div_ceil(count.max(1)).min(MOST_BYTES);
    let (mut runs, mut start, mut held) = (Vec::new(), 0, 0);
    for (end, size) in (1..).zip(sizes) {
        held += size;
        if held >= each || end == sizes.len() as u64 {
            runs.push(start..end);
            (start, held) = (end, 0);
        }
    }
    runs
}

/// Files that have to be read to learn their types: text, or a column that is stored in several.
/// Where the types do not agree, one worker reads all the files as the command would.
fn of_streams(run: &mut Run, link: &Link, sizes: &[u64], count: u64) -> Result<Cut> {
    let runs = by_sizes(sizes, count);
    let shards = |model| runs.iter().map(|run| Shard::Files(run.clone(), model)).collect();
    let mut all: Vec<Shard> = shards(None);
    let mut replies = link.survey(&all)?;
    if all.len() > 1 {
        if let Some((model, label)) = agree(&replies, run.input.is_text())? {
            return Ok(Cut { shards: shards(Some(model)), label, column: None });
        }
        let why = "one worker reads all the files: shards compare only numbers and times that one \
                   64-bit type holds, and only if no file's reading rests on a guess";
        run.notes.push(why.into());
        all = vec![Shard::Files(0..sizes.len() as u64, None)];
        replies = link.survey(&all)?;
    }
    let (_, column, read_as) = decode::<Survey>(&replies[0].payload)?;
    Ok(Cut { shards: all, label: Label { column, read_as }, column: None })
}

/// The first type that holds the values of every shard, and the label of the one that needs it most.
fn agree(replies: &[Reply], is_text: bool) -> Result<Option<(u8, Label)>> {
    let filled = replies.iter().filter(|reply| reply.rows > reply.missing);
    let surveys: Vec<Survey> = filled.map(|reply| decode(&reply.payload)).collect::<Result<_>>()?;
    // What a reader of text makes of `1,500` or `01/02` depends on the other rows that it has met.
    // It says how it read them, and leaves a note where it had to guess.
    let is_plain = |read_as: &str| matches!(read_as, "integers" | "decimal numbers");
    let alike = |(a, b): (&Survey, &Survey)| a.2 == b.2 || (is_plain(&a.2) && is_plain(&b.2));
    let is_sure = replies.iter().all(|reply| reply.notes.is_empty())
        && surveys.iter().zip(surveys.iter().skip(1)).all(alike);
    let holds_all = |model: &u8| surveys.iter().all(|survey| survey.0[usize::from(*model)]);
    let model = (0..4).find(holds_all).filter(|_| is_sure || !is_text);
    let widest = surveys.iter().min_by_key(|survey| survey.0.iter().filter(|&&is| is).count());
    let label = widest.cloned().map(|(_, column, read_as)| Label { column, read_as });
    Ok(model.zip(label))
}
