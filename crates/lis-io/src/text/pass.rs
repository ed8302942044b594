//! One pass over text files, as a [`Stream`].

use super::column::Column;
use super::limits::BLOCK_BYTES;
use super::opener::Turns;
use super::rows::{Row, Rows};
use super::runs::{Parser, Run};
use crate::{Chunk, Error, Result, Stream};
use std::collections::VecDeque;

/// The blocks for each thread to parse at once, so that all finish at about the same time.
const BLOCKS_PER_THREAD: usize = 4;
/// Wider rows nearly always teach some column something, so they are not parsed ahead.
const MOST_COLUMNS_AHEAD: usize = 256;
/// Fewer bytes than this are not worth parsing ahead.
const LEAST_BYTES_AHEAD: usize = 4 << 10;
/// The text for each column in a round of chunks, so that those of a wide table are not tiny.
const BYTES_PER_CHUNK: usize = 64;

/// A selected column, which outlives the files.
struct Target {
    column: Column,
    failure: Option<Box<Error>>,
}

pub(super) struct Pass {
    files: Turns,
    /// The names of the columns, if no file has rows to give them.
    names_when_empty: Vec<String>,
    targets: Vec<Target>,
    /// `None` once the last file has ended.
    rows: Option<Rows>,
    /// The runs ahead in that file, and how far they were looked for.
    runs: VecDeque<Run>,
    parsed_to: u64,
    /// The column whose chunk of the current round is handed out next.
    turn: usize,
}

impl Pass {
    pub(super) fn open(mut files: Turns) -> Result<Self> {
        let rows = files.next()?;
        let (opener, mut names_when_empty) = (&files.opener, Vec::new());
        let columns = match &files.schema {
            Some(schema) => opener.columns(&schema.names, &schema.as_text, Some(&schema.first)),
            None => {
                names_when_empty = opener.names_when_empty()?;
                opener.columns(&names_when_empty, &vec![false; names_when_empty.len()], None)
            }
        };
        let targets = columns.into_iter().map(|column| Target { column, failure: None }).collect();
        Ok(Self {
            files,
            names_when_empty,
            targets,
            rows,
            runs: VecDeque::new(),
            parsed_to: 0,
            turn: 0,
        })
    }

    /// Reads the rows of one round of chunks: those that begin before the next boundary of a block.
    fn read_round(&mut self) -> Result<()> {
        let Some(mut rows) = self.rows.take() else { return Ok(()) };
        let read = self.read_rows(&mut rows);
        self.check_lone_column()?;
        if read.map_err(|error| self.files.opener.origins[rows.file].blame(error))? {
            self.rows = Some(rows);
            return Ok(());
        }
        drop(rows);
        (self.rows, self.runs, self.parsed_to) = (self.files.next()?, VecDeque::new(), 0);
        if self.rows.is_none() {
            self.finish();
        }
        self.check_lone_column()
    }

    /// Returns false if the file has ended.
    fn read_rows(&mut self, rows: &mut Rows) -> Result<bool> {
        let wanted = (BYTES_PER_CHUNK * self.targets.len()).min(self.files.opener.allowance.text);
        let round = wanted.max(1).next_multiple_of(BLOCK_BYTES) as u64;
        let end = (rows.window.offset() / round + 1) * round;
        while rows.window.offset() < end {
            let run = self.run_at_hand(rows);
            let (notes, targets) = (&mut self.files.notes, &mut self.targets);
            if run.is_some() {
                rows.expect_row(notes, &mut |row| distribute(&row, targets));
            }
            // That last row may have made a column hold its cells.
            match run.filter(|_| targets.iter().all(Target::is_ready)) {
                Some(run) => {
                    rows.window.consume(run.length, run.lines);
                    let sound =
                        targets.iter_mut().zip(run.columns).filter(|pair| pair.0.failure.is_none());
                    sound.for_each(|(target, gathered)| target.column.absorb(gathered));
                }
                None if rows.step(notes, &mut |row| distribute(&row, targets))? => {}
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The run that begins where the window does, if there is one.
    #[inline]
    fn run_at_hand(&mut self, rows: &mut Rows) -> Option<Run> {
        let offset = rows.window.offset();
        while self.runs.pop_front_if(|run| run.offset < offset).is_some() {}
        if self.runs.is_empty()
            && offset >= self.parsed_to
            && self.targets.len() <= MOST_COLUMNS_AHEAD
            && rows.window.bytes().len() >= LEAST_BYTES_AHEAD
            && self.targets.iter().all(Target::is_ready)
        {
            self.parse_ahead(rows);
        }
        self.runs.pop_front_if(|run| run.offset == offset)
    }

    fn parse_ahead(&mut self, Rows { window, cutter, .. }: &mut Rows) {
        let lanes = Vec::from_iter(
            self.targets
                .iter()
                .map(|target| target.column.lane().filter(|_| target.failure.is_none())),
        );
        let (parser, offset) = (Parser { cutter, lanes: &lanes }, window.offset());
        // The first rows teach the columns most, so the reach grows from a block or two.
        let threads = rayon::current_num_threads();
        let reach = (2 * window.bytes().len()).min(threads * BLOCKS_PER_THREAD * BLOCK_BYTES);
        let (runs, parsed_to) = match threads == 1 || window.at_end() {
            true => parser.runs(window.bytes(), offset),
            false => {
                let reach = reach.clamp(BLOCK_BYTES, self.files.opener.allowance.text);
                window.read_ahead_during(reach, |bytes| parser.runs(bytes, offset))
            }
        };
        (self.runs, self.parsed_to) = (runs.into(), parsed_to.max(offset + 1));
    }

    /// Reads the cells that are still held, at the end of the input.
    fn finish(&mut self) {
        let Turns { schema, opener, .. } = &self.files;
        for (slot, target) in
            self.targets.iter_mut().enumerate().filter(|(_, t)| t.failure.is_none())
        {
            target.failure = target.column.finish().err().map(Box::new);
            if let (Some(schema), false) = (schema, target.column.has_type()) {
                target.failure = schema.unknown(slot, &opener.origins[schema.file]).map(Box::new);
            }
        }
    }

    /// A failure ends its column, and the stream too if that is the only one.
    fn check_lone_column(&mut self) -> Result<()> {
        match &mut self.targets[..] {
            [target] => target.failure.take().map_or(Ok(()), |error| Err(*error)),
            _ => Ok(()),
        }
    }
}

impl Target {
    /// Whether it can take the next rows from a run.
    #[inline]
    fn is_ready(&self) -> bool {
        self.failure.is_some() || self.column.lane().is_some()
    }
}

#[inline]
fn distribute(row: &Row, targets: &mut [Target]) {
    for (slot, target) in
        targets.iter_mut().enumerate().filter(|(_, target)| target.failure.is_none())
    {
        target.failure = target.column.push(&row.cell(slot), row.at).err().map(Box::new);
    }
}

impl Stream for Pass {
    fn columns(&self) -> &[String] {
        self.files.schema.as_ref().map_or(&self.names_when_empty, |schema| &schema.names)
    }

    fn next_chunk(&mut self) -> Result<Option<(usize, Chunk)>> {
        loop {
            while let Some(target) = self.targets.get_mut(self.turn) {
                self.turn += 1;
                if let Some(chunk) = target.column.take_chunk() {
                    return Ok(Some((self.turn - 1, chunk)));
                }
            }
            if self.rows.is_none() {
                return Ok(None);
            }
            self.read_round().inspect_err(|_| self.rows = None)?;
            self.turn = 0;
        }
    }

    fn describe(&self, column: usize) -> String {
        self.targets[column].column.describe()
    }

    fn failure(&self, column: usize) -> Option<&Error> {
        self.targets[column].failure.as_deref()
    }

    fn notes(&self) -> Vec<String> {
        let sound = self.targets.iter().filter(|target| target.failure.is_none());
        let of_columns = sound.flat_map(|target| target.column.notes());
        self.files.notes.sentences(&self.files.opener.origins).chain(of_columns).collect()
    }
}
