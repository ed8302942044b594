//! A column of uncompressed text files, to be sampled by ranges of bytes.
//!
//! The first rows settle the layout and the type, as in a pass. A cell is then read by these and
//! itself alone, and whatever would need more fails with [`Error::NeedsPass`].

mod lines;
mod slots;
mod storage;

use super::cutter::{Cutter, Rules, Source};
use super::decode::Bytes;
use super::notes::Notes;
use super::opener::{GLANCE_BYTES, Opener, READ_BYTES, Turns};
use super::options::Separator;
use super::schema::Schema;
use crate::ahead::open_each;
use crate::compression::{Compression, SIGNATURE_BYTES};
use crate::disk::{Access, DiskFile};
use crate::origin::Origin;
use crate::table::Shard;
use crate::{Column, Error, Meter, Result, Values};
use ptree::PAGE_BYTES;
use slots::{Head, LEAST_ROW_BYTES, Slots};
use std::io::BufReader;
use std::sync::Arc;

/// The most text that is read for the values that tell the column's type.
const MOST_HEAD_BYTES: usize = 4 << 20;
/// How many strings the keys are fitted to.
const EXAMPLES: usize = 64;

pub(super) fn open(opener: Opener, meter: &Meter) -> Result<Column> {
    if opener.origins.iter().any(Origin::is_pipe) {
        return Err(Error::NeedsPass("a pipe can be read only from its start".into()));
    }
    let is_remote = opener.origins.iter().any(Origin::is_remote);
    let files = open_each(&opener.origins, is_remote, uncompressed)?;
    let heads = files.clone().into_iter().map(|file| reader(&file, READ_BYTES));
    let mut turns = Turns::new(opener.clone(), heads);
    let (head, least_bytes) = read_head(&mut turns)?;
    let schema = turns.schema.as_ref().expect("the head has values, so a file has rows");
    let head = Arc::new(head);
    let shard = |&file: &usize| {
        let blame = |error| opener.origins[file].blame(error);
        slots_of(&opener, schema, (file, &files[file]), &head, least_bytes).map_err(blame)
    };
    let shards = open_each(&Vec::from_iter(schema.file..files.len()), is_remote, shard)?;
    let (shards, notes): (Vec<_>, Vec<_>) = shards.into_iter().unzip();
    let mut all = Notes::default();
    notes.into_iter().for_each(|notes| all.append(notes));
    let column = Column::new(
        schema.names[0].clone(),
        head.kind.clone(),
        shards.into_iter().flatten().collect(),
        meter,
    )?;
    Ok(column.with_notes(all.sentences(&opener.origins).chain(head.column.notes())))
}

fn uncompressed(origin: &Origin) -> Result<Arc<DiskFile>> {
    match Compression::detect(&origin.peek(SIGNATURE_BYTES as u64)?) {
        Some(compression) => Err(origin.blame(Error::NeedsPass(format!(
            "text compressed with {} can be read only from its start",
            compression.name()
        )))),
        None => DiskFile::new(origin.clone()),
    }
}

/// Reads a file from its start, `read_bytes` at a time and nothing ahead.
fn reader(file: &Arc<DiskFile>, read_bytes: usize) -> Result<Bytes> {
    Ok(Box::new(BufReader::with_capacity(read_bytes, file.open(Access::Scattered)?)))
}

/// Reads the first rows until the column has a type. It also gives the fewest bytes in a value.
fn read_head(files: &mut Turns) -> Result<(Head, usize)> {
    let needs_pass = |why: &str| Err(Error::NeedsPass(why.into()));
    let mut rows = files.next()?;
    let Some(schema) = &files.schema else { return needs_pass("the input has no rows") };
    let Ok([mut column]) = <[_; 1]>::try_from(files.opener.columns(
        &schema.names,
        &schema.as_text,
        Some(&schema.first),
    )) else {
        return needs_pass("text is sampled one column at a time; choose one with --column");
    };
    let (mut count, mut bytes, mut longest, mut spans_lines, mut pushed) = (0, 0, 0, false, Ok(()));
    while let Some(file) = &mut rows
        && pushed.is_ok()
        && bytes < MOST_HEAD_BYTES
        && (count < EXAMPLES || !column.has_type())
    {
        let step = file.step(&mut files.notes, &mut |row| {
            (count, bytes) = (count + 1, bytes + row.written().len());
            (longest, spans_lines) =
                (longest.max(row.written().len()), spans_lines || row.spans_lines());
            if pushed.is_ok() {
                pushed = column.push(&row.cell(0), row.at);
            }
        });
        if !step.map_err(|error| files.opener.origins[file.file].blame(error))? {
            rows = files.next()?;
        }
    }
    pushed?;
    if spans_lines {
        return needs_pass(
            "quoted fields hold line ends, which a sample cannot tell from the ends of rows",
        );
    }
    let settled = column.settle()?;
    let values = column.take_chunk().unwrap_or_default().values;
    let kind = storage::kind_for(&values, settled.has_dates, column.describe())?;
    let examples = match values {
        Values::Strings(strings) => Values::Strings(
            strings.iter().step_by(strings.iter().len().div_ceil(EXAMPLES).max(1)).collect(),
        ),
        _ => Values::default(),
    };
    let overrun = (longest as u64 + 1).next_multiple_of(PAGE_BYTES);
    Ok((Head { column, kind, examples, overrun }, settled.least_bytes))
}

/// The shard of a file, unless it has no rows, and the notes on its layout.
fn slots_of(
    opener: &Opener,
    schema: &Schema,
    (index, file): (usize, &Arc<DiskFile>),
    head: &Arc<Head>,
    least_value_bytes: usize,
) -> Result<(Option<Arc<dyn Shard>>, Notes)> {
    let (earlier, read_bytes) =
        if index == schema.file { (None, READ_BYTES) } else { (Some(&schema.first), GLANCE_BYTES) };
    let mut notes = Notes::default();
    let Some(opened) =
        opener.survey(index, (reader(file, read_bytes)?, read_bytes), earlier, &mut notes)?
    else {
        return Ok((None, notes));
    };
    if let Some(encoding) = opened.transcoded_from {
        return Err(Error::NeedsPass(format!(
            "only plain UTF-8 is sampled, and this is {encoding}"
        )));
    }
    let cutter = schema.cutter((index, &file.origin), opened.layout, &mut notes)?;
    if cutter.table().is_some_and(|table| table.dialect.flat) {
        return Err(Error::NeedsPass("the values are not one to a line".into()));
    }
    let slots = Slots {
        head: head.clone(),
        file: file.clone(),
        start: opened.window.offset(),
        slot_bytes: (least_row_with_value(&cutter, &schema.names[0], least_value_bytes) as u64)
            .min(PAGE_BYTES / 4),
        cutter,
    };
    Ok((Some(Arc::new(slots)), notes))
}

/// The bytes, with its line end, in the shortest row that has a value in the column `name`. The
/// value takes at least `value` of them.
fn least_row_with_value(cutter: &Cutter, name: &str, value: usize) -> usize {
    let Source::Field(field) = cutter.sources[0] else { return LEAST_ROW_BYTES };
    let rest = match &cutter.rules {
        Rules::Log(locator) => return locator.least_bytes() + 1,
        // A pass fills up a row that ends early, so only the fields before the value are certain.
        Rules::Table(table)
            if table.dialect.separator == Separator::Spaces
                && table.dialect.tab_stops.is_empty() =>
        {
            2 * field
        }
        Rules::Table(_) => field,
        // A path of numbers may lead through arrays: `[1]`.
        Rules::JsonLines(_) if name.split('.').any(|part| part.parse::<u64>().is_ok()) => 2,
        Rules::JsonLines(_) => r#"{"":}"#.len() + name.len(),
    };
    rest + value + 1
}
