//! The rows of one file, one after another.

use super::cutter::Cutter;
use super::notes::{Notes, Place};
use super::record::{Cell, Record, Stop, Verdict, open_quote};
use super::window::Window;
use crate::{Error, Result};

const BLANK: &str = "skipped as empty, and not counted as a row";
const TOTAL: &str = "skipped as a row of totals";
const NO_TOTAL: &str = "read as data, since it holds no sum of the rows above";

pub(super) struct Row<'a> {
    cutter: &'a Cutter,
    record: &'a Record,
    bytes: &'a [u8],
    pub(super) at: Place,
}

impl<'a> Row<'a> {
    /// The cell of selected column `slot`.
    #[inline]
    pub(super) fn cell(&self, slot: usize) -> Cell<'a> {
        self.cutter.cell(slot, |field| self.record.cell(self.bytes, field))
    }

    /// As it is written, with its line end if it has one. An item of a list is without its separator.
    pub(super) fn written(&self) -> &'a [u8] {
        match self.record.fields[..] {
            [item] if self.cutter.table().is_some_and(|table| table.dialect.flat) => {
                &self.bytes[item.start..item.end]
            }
            _ => &self.bytes[..self.record.length],
        }
    }

    pub(super) fn spans_lines(&self) -> bool {
        self.record.spans_lines
    }
}

pub(super) struct Rows {
    pub(super) window: Window,
    pub(super) cutter: Cutter,
    pub(super) file: usize,
    /// The line of the header as it is written, or nothing.
    pub(super) header_line: Vec<u8>,
    record: Record,
    /// A row that begins like a total, and is surely data if another row follows it.
    total: Option<(Record, Vec<u8>, Place)>,
    /// The first empty line since the last row, and how many there are.
    blanks: Option<(Place, u64)>,
}

impl Rows {
    /// `window` starts at the data.
    pub(super) fn new(window: Window, cutter: Cutter, file: usize, header_line: Vec<u8>) -> Self {
        Self {
            window,
            cutter,
            file,
            header_line,
            record: Record::default(),
            total: None,
            blanks: None,
        }
    }

    /// Reads one record, gives `take` the rows that this settles, and returns false at the end.
    #[inline]
    pub(super) fn step(&mut self, notes: &mut Notes, take: &mut impl FnMut(Row)) -> Result<bool> {
        let at = Place { file: self.file, line: self.window.line() };
        let verdict = loop {
            match self.cutter.cut(self.window.bytes(), self.window.at_end(), &mut self.record) {
                Ok(verdict) => break verdict,
                Err(Stop::Short) => self.window.grow()?,
                Err(Stop::OpenQuote) => return Err(open_quote(at.line)),
                Err(Stop::End) => {
                    self.finish(notes, take);
                    return Ok(false);
                }
            }
        };
        match verdict {
            Verdict::Row(remark) => {
                self.expect_row(notes, take);
                remark.inspect(|remark| notes.add(at, remark));
                take(Row {
                    cutter: &self.cutter,
                    record: &self.record,
                    bytes: self.window.bytes(),
                    at,
                });
            }
            Verdict::Skipped(why) => notes.add(at, why),
            Verdict::Blank if self.cutter.table().is_some_and(|table| table.dialect.flat) => {}
            Verdict::Blank => self.blanks.get_or_insert((at, 0)).1 += 1,
            Verdict::MayBeTotal => {
                self.expect_row(notes, take);
                let written = self.window.bytes()[..self.record.length].to_vec();
                self.total = Some((self.record.clone(), written, at));
            }
            Verdict::Misfit(why) => {
                return Err(Error::Malformed(format!("line {} {why}", at.line)));
            }
        }
        self.window.consume(self.record.length, self.record.lines);
        Ok(true)
    }

    /// Settles what waited to see whether another row would come.
    #[inline]
    pub(super) fn expect_row(&mut self, notes: &mut Notes, take: &mut impl FnMut(Row)) {
        if let Some((first, count)) = self.blanks.take() {
            notes.add_several(first, BLANK, count);
        }
        if let Some((record, bytes, at)) = &self.total.take() {
            take(Row { cutter: &self.cutter, record, bytes, at: *at });
        }
    }

    fn finish(&mut self, notes: &mut Notes, take: &mut impl FnMut(Row)) {
        let Some((record, bytes, at)) = &self.total.take() else { return };
        if self.cutter.table().is_some_and(|table| table.totals.confirm(record, bytes)) {
            return notes.add(*at, TOTAL);
        }
        notes.add(*at, NO_TOTAL);
        take(Row { cutter: &self.cutter, record, bytes, at: *at });
    }
}
