//! From the cells of one column to its values.
//!
//! A value is never revised once it is in a chunk. So cells are held back while their meaning is
//! open: at first until there are enough to tell numbers, dates and text apart, and later from a
//! cell with two readings, such as `01/02/2024`, until one comes that has only one.

mod builder;
mod dates;
mod held;
mod numbers;
mod words;

use super::cell::{is_missing, is_missing_value};
use super::notes::{Place, quote};
use super::{DecimalMark, ReadAs, Separator, TextOptions};
use crate::origin::Origin;
use crate::{Chunk, Error, Result, Values};
use builder::Builder;
use dates::Dates;
use held::Held;
use numbers::Numbers;
use std::sync::Arc;
use words::Words;

/// The cells from which a column's type is told.
const CELLS_FOR_TYPE: usize = 1000;

/// What the rest of a file suggests about a number such as `1,234`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Locale {
    pub(super) separator: Separator,
    /// The decimal mark of the other columns.
    pub(super) mark: Option<DecimalMark>,
}

enum Step {
    Taken,
    /// The cell has two readings.
    Undecided,
}

/// What is wrong with a cell. The texts go on from the cell as their subject.
enum Problem {
    Stray,
    Conflict(String),
    Ambiguous(String),
}

enum Reading {
    Unknown,
    Numbers(Numbers),
    Dates(Dates),
    Words(Words),
}

impl Reading {
    fn new(kind: ReadAs, options: &TextOptions) -> Self {
        match kind {
            ReadAs::Numbers => Self::Numbers(Numbers::new(options.decimal)),
            ReadAs::Dates => Self::Dates(Dates::new(options.date_order)),
            ReadAs::Text => Self::Words(Words::default()),
        }
    }
}

pub(super) struct Column {
    /// How messages refer to it: empty for a file's one unnamed column.
    label: String,
    origins: Arc<[Origin]>,
    options: Arc<TextOptions>,
    locale: Locale,
    reading: Reading,
    held: Held,
    most_held_bytes: usize,
    out: Builder,
}

impl Column {
    pub(super) fn new(
        name: Option<&str>,
        origins: Arc<[Origin]>,
        options: Arc<TextOptions>,
        locale: Locale,
        most_held_bytes: usize,
    ) -> Self {
        Self {
            label: name
                .map(|name| format!("column {}", quote(name.as_bytes())))
                .unwrap_or_default(),
            reading: options.read_as.map_or(Reading::Unknown, |kind| Reading::new(kind, &options)),
            origins,
            options,
            locale,
            held: Held::default(),
            most_held_bytes,
            out: Builder::default(),
        }
    }

    /// Takes the next cell.
    #[inline]
    pub(super) fn push(&mut self, cell: &[u8], at: Place) -> Result<()> {
        if self.held.is_empty() {
            match self.convert(cell, at) {
                Ok(Step::Taken) => return Ok(()),
                Ok(Step::Undecided) => {}
                Err(problem) => return Err(self.fault(problem, cell, at)),
            }
        }
        self.hold(cell, at)
    }

    /// Where plain integers may be put without going through [`Self::push`], if anywhere.
    #[inline]
    pub(super) fn integers(&mut self) -> Option<&mut Vec<i64>> {
        let is_open = self.held.is_empty() && self.options.missing.is_none();
        match (&self.reading, &mut self.out.values) {
            (Reading::Numbers(numbers), Values::Signed(values)) if is_open => {
                numbers.expects_integers().then_some(values)
            }
            _ => None,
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
            Reading::Words(words) => words.remarks(),
        };
        let colon = if self.label.is_empty() { "" } else { ": " };
        remarks.into_iter().map(move |remark| format!("{}{colon}{remark}", self.label))
    }

    #[inline]
    fn convert(&mut self, cell: &[u8], at: Place) -> Result<Step, Problem> {
        let (options, out) = (&*self.options, &mut self.out);
        match &mut self.reading {
            Reading::Unknown | Reading::Words(_) if is_missing(cell, options) => out.push_missing(),
            Reading::Unknown => return Ok(Step::Undecided),
            Reading::Words(words) => words.take(cell, at, options, out),
            _ if is_missing_value(cell, options) => out.push_missing(),
            Reading::Numbers(numbers) => return numbers.take(cell, out),
            Reading::Dates(dates) => return dates.take(cell, out),
        }
        Ok(Step::Taken)
    }

    fn hold(&mut self, cell: &[u8], at: Place) -> Result<()> {
        let is_present = !is_missing_value(cell, &self.options);
        self.held.push(cell, at, is_present);
        let is_settled = is_present
            && match &mut self.reading {
                Reading::Numbers(numbers) => numbers.learn(cell),
                Reading::Dates(dates) => dates.learn(cell),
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
            Reading::Dates(_) => self.most_held_bytes,
            _ => self.most_held_bytes.min(1 << 20),
        }
    }

    /// Stops waiting for a cell that settles the reading.
    fn release(&mut self, is_whole: bool) -> Result<()> {
        let guess = match &mut self.reading {
            Reading::Numbers(numbers) => numbers.guess(self.locale),
            Reading::Dates(dates) => dates.guess(is_whole),
            _ => Ok(()),
        };
        if let (Err(problem), Some((cell, at))) = (guess, self.held.cells().next()) {
            return Err(self.fault(problem, cell, at));
        }
        self.replay()
    }

    fn replay(&mut self) -> Result<()> {
        let held = std::mem::take(&mut self.held);
        if let Reading::Unknown = self.reading {
            self.reading = Reading::new(held.kind(&self.options), &self.options);
        }
        held.cells().try_for_each(|(cell, at)| self.push(cell, at))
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
        self.origins[at.file].blame(error)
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
