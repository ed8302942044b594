//! From the cells of one column to its values.
//!
//! A value is never revised once it is in a chunk. So cells are held back while their meaning is
//! open: at first until there are enough to tell numbers, dates and text apart, and later from a
//! cell with two readings, such as `01/02/2024`, until one comes that has only one.

mod amounts;
mod builder;
mod context;
mod cycle;
mod dates;
mod day_order;
mod held;
mod lane;
mod numbers;
mod reading;
mod stamp_kinds;
mod step;
mod versions;
mod words;

use super::cell::is_missing_value;
use super::notes::{Place, quote};
use super::options::ReadAs;
use super::record::Cell;
use crate::{Chunk, Error, Result, Values};
use builder::Builder;
pub(super) use context::{Context, Locale};
use held::Held;
pub(super) use lane::{Gathered, Lane};
use reading::Reading;
use std::sync::Arc;
pub(super) use step::Value;
use step::{Problem, Step};

/// The cells from which a column's type is told.
const CELLS_FOR_TYPE: usize = 1000;

pub(super) struct Column {
    /// How messages refer to it: empty for a file's one unnamed column.
    label: Box<str>,
    context: Arc<Context>,
    reading: Reading,
    /// On the choice of that reading.
    remark: Option<&'static str>,
    held: Held,
    out: Builder,
}

/// What a sample must know of a column whose reading is settled.
pub(super) struct Settled {
    /// The fewest bytes in a cell that has a value.
    pub(super) least_bytes: usize,
    /// Whether its instants are dates, and not times or durations.
    pub(super) has_dates: bool,
}

impl Column {
    pub(super) fn new(name: Option<&str>, context: Arc<Context>) -> Self {
        let label = name.map(|name| format!("column {}", quote(name.as_bytes())).into());
        let reading = match context.options.read_as {
            Some(ReadAs::Text) => Reading::Words(Box::default()),
            _ => Reading::Unknown,
        };
        let (held, out) = Default::default();
        Self { label: label.unwrap_or_default(), context, reading, remark: None, held, out }
    }

    /// Takes the next cell.
    #[inline]
    pub(super) fn push(&mut self, cell: &Cell, at: Place) -> Result<()> {
        if self.held.is_empty() {
            match self.convert(cell, at) {
                Ok(Step::Taken) => return Ok(()),
                Ok(Step::Undecided) => {}
                Err(problem) => return Err(self.fault(problem, cell.trimmed(), at)),
            }
        }
        self.hold(cell, at)
    }

    /// Whether its type is known.
    pub(super) fn has_type(&self) -> bool {
        !matches!(self.reading, Reading::Unknown)
    }

    /// A way to read its next cells on other threads, unless cells are being held.
    #[inline]
    pub(super) fn lane(&self) -> Option<Lane<'_>> {
        self.held.is_empty().then_some(Lane { reading: &self.reading, context: &self.context })
    }

    /// Takes the next rows from a [lane](Self::lane), while no cells are held.
    pub(super) fn absorb(&mut self, mut rows: Gathered) {
        match (&mut self.reading, &mut rows.out.values) {
            (Reading::Dates(dates), Values::Instants(values)) => dates.place(values),
            (Reading::Words(words), _) => words.count(rows.looks),
            _ => {}
        }
        self.out.append(rows.out);
    }

    /// Settles the reading by the cells so far, for a sample of the others.
    ///
    /// # Errors
    /// [`Error::NeedsPass`], if other rows could change how a cell is read.
    pub(super) fn settle(&mut self) -> Result<Settled> {
        let needs_pass = |why: &str| Err(Error::NeedsPass(why.into()));
        if !self.has_type() && !self.held.is_empty() {
            self.replay()?;
        }
        if matches!(self.reading, Reading::Dates(_)) && !self.held.is_empty() {
            return needs_pass(
                "the first dates do not tell the day from the month; --date-order does",
            );
        }
        if let Reading::Numbers(numbers) = &mut self.reading
            && ((!self.held.is_empty() && numbers.guess(self.context.locale).is_err())
                || numbers.is_doubtful())
        {
            return needs_pass("the first numbers do not tell the decimal mark; --decimal does");
        }
        if !self.held.is_empty() {
            self.replay()?;
        }
        let (least_bytes, has_dates) = match &self.reading {
            Reading::Unknown => {
                return needs_pass("the first rows hold no value to tell the type by");
            }
            Reading::Dates(dates) if dates.is_cyclic() => {
                return needs_pass(
                    "the timestamps lack a year or a date, which only the rows before each can tell",
                );
            }
            Reading::Dates(dates) => (dates.least_bytes(), dates.has_dates()),
            _ => (1, false),
        };
        Ok(Settled { least_bytes, has_dates })
    }

    /// A column that reads cells as this one would next, with no rows yet.
    pub(super) fn fork(&self) -> Self {
        Self {
            reading: self.reading.clone(),
            label: self.label.clone(),
            ..Self::new(None, self.context.clone())
        }
    }

    /// The rows that have been read since the last call.
    pub(super) fn take_chunk(&mut self) -> Option<Chunk> {
        self.out.take()
    }

    /// Reads the cells that are still held, at the end of the input.
    pub(super) fn finish(&mut self) -> Result<()> {
        while !self.held.is_empty() {
            self.release(true)?;
        }
        match &self.reading {
            Reading::Words(words) if let Some((at, word)) = words.stray() => {
                Err(self.fault(Problem::Stray, word, *at))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn describe(&self) -> String {
        match &self.reading {
            Reading::Unknown => "no values".into(),
            Reading::Numbers(numbers) => numbers.describe(),
            Reading::Dates(dates) => dates.describe(),
            Reading::Words(_) => "text, by bytes".into(),
        }
    }

    /// The guesses that were made about the column.
    pub(super) fn notes(&self) -> impl Iterator<Item = String> {
        let remarks = match &self.reading {
            Reading::Unknown => Vec::new(),
            Reading::Numbers(numbers) => numbers.remarks(),
            Reading::Dates(dates) => dates.remarks(),
            Reading::Words(words) => words.remarks(&self.context),
        };
        let colon = if self.label.is_empty() { "" } else { ": " };
        self.remark
            .map(str::to_owned)
            .into_iter()
            .chain(remarks)
            .map(move |remark| format!("{}{colon}{remark}", self.label))
    }

    #[inline]
    fn convert(&mut self, cell: &Cell, at: Place) -> Result<Step, Problem> {
        let (context, out) = (&*self.context, &mut self.out);
        if self.reading.is_missing(cell, context) {
            out.push_missing();
            return Ok(Step::Taken);
        }
        match &mut self.reading {
            Reading::Unknown => return Ok(Step::Undecided),
            Reading::Words(words) => words.take(cell, at, context, out),
            Reading::Numbers(numbers) => return numbers.take(cell.trimmed(), out),
            Reading::Dates(dates) => match dates.take(cell.trimmed(), out) {
                // A line of a log that only seems to begin with a timestamp has none.
                Err(Problem::Stray) if context.is_log => out.push_missing(),
                step => return step,
            },
        }
        Ok(Step::Taken)
    }

    fn hold(&mut self, cell: &Cell, at: Place) -> Result<()> {
        let is_present = !is_missing_value(cell.trimmed(), &self.context.options);
        self.held.push(cell, at, is_present);
        let is_settled = is_present
            && match &mut self.reading {
                Reading::Numbers(numbers) => numbers.learn(cell.trimmed()),
                Reading::Dates(dates) => dates.learn(cell.trimmed()),
                _ => self.held.present() >= CELLS_FOR_TYPE,
            };
        if is_settled {
            self.replay()
        } else if self.held.bytes() > self.patience() {
            self.release(false)
        } else {
            Ok(())
        }
    }

    /// The bytes of cells to hold at most. A log may take many rows to reach the 13th of a month.
    fn patience(&self) -> usize {
        match self.reading {
            Reading::Dates(_) => self.context.most_held_bytes,
            _ => self.context.most_held_bytes.min(1 << 20),
        }
    }

    /// Stops waiting for a cell that settles the reading.
    fn release(&mut self, is_whole: bool) -> Result<()> {
        let guess = match &mut self.reading {
            Reading::Numbers(numbers) => numbers.guess(self.context.locale),
            Reading::Dates(dates) => dates.guess(is_whole),
            _ => Ok(()),
        };
        if let (Err(problem), Some((cell, at))) = (guess, self.held.cells().next()) {
            return Err(self.fault(problem, cell.trimmed(), at));
        }
        self.replay()
    }

    fn replay(&mut self) -> Result<()> {
        let held = std::mem::take(&mut self.held);
        if let Reading::Unknown = self.reading {
            let cells: Vec<Cell> = held.cells().map(|(cell, _)| cell).collect();
            let texts = cells.iter().map(|cell| cell.trimmed().trim_ascii());
            let present: Vec<&[u8]> =
                texts.filter(|text| !is_missing_value(text, &self.context.options)).collect();
            (self.reading, self.remark) = Reading::choose(&present, &self.context);
        }
        held.cells().try_for_each(|(cell, at)| self.push(&cell, at))
    }

    #[cold]
    fn fault(&self, problem: Problem, cell: &[u8], at: Place) -> Error {
        let comma = if self.label.is_empty() { "" } else { ", " };
        let subject = format!("line {}{comma}{}: {}", at.line, self.label, quote(cell));
        let error = match problem {
            Problem::Ambiguous(why) => Error::Ambiguous(format!("{subject} {why}")),
            Problem::Conflict(why) => Error::Malformed(format!("{subject} {why}")),
            Problem::Stray => Error::Malformed(format!("{subject} {}", self.stray_advice(cell))),
        };
        self.context.origins[at.file].blame(error)
    }

    fn stray_advice(&self, cell: &[u8]) -> String {
        let (one, all) = match self.reading {
            Reading::Numbers(_) => ("a number", "numbers"),
            Reading::Dates(_) => ("a date or a time", "dates or times"),
            _ => ("a number or a date", "them"),
        };
        let is_list = cell.contains(&b' ') && cell.iter().all(|b| b"0123456789+-. ".contains(b));
        let advice = if is_list {
            "--flat reads all the values of all lines as one sequence"
        } else {
            "--missing names it as a missing value, and --as text compares the column by bytes"
        };
        format!("is not {one}, in a column of {all}; {advice}")
    }
}
