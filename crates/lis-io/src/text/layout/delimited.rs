//! The layout of a table or a list: its dialect, its header and the names of its columns.

use super::found::{Grammar, Layout};
use super::header::{self, Head, Typed};
use super::sample::{MOST_COLUMNS, Position, Row, Sample};
use super::separator::splits_milliseconds;
use super::survey::{Survey, tidy_name};
use crate::text::cell::{Class, plain};
use crate::text::column::Locale;
use crate::text::dressed::Dressed;
use crate::text::limits::{MAX_COLUMNS, MAX_ROW_BYTES};
use crate::text::options::{DecimalMark, Separator};
use crate::text::record::{Stop, open_quote};
use crate::text::split::Comments;
use crate::text::table::{RAGGED, Raggedness, Table};
use crate::text::totals::Totals;
use crate::{Error, Result, Strings};
use std::collections::BTreeSet;

const ROW_NAMES: &str =
    "the header is one name short, so the first field is read as the row's name";
const MILLISECONDS: &str =
    "the digits after the time's comma are read as a column, not as milliseconds";

/// A table, and the evidence for it.
pub(super) struct Found {
    pub(super) layout: Layout,
    pub(super) data_start: Position,
    /// The share of the first rows that are as wide as the table.
    pub(super) fitting_share: f64,
    /// The share of their cells that are not words.
    pub(super) share_of_values: f64,
    /// Whether the header has a name that is asked for.
    pub(super) is_header_named: bool,
    first_rows: Vec<Strings>,
}

impl Found {
    /// Whether `text` is a whole cell of one of the first rows.
    pub(super) fn has_cell(&self, text: &[u8]) -> bool {
        self.first_rows.iter().any(|row| row.iter().any(|cell| cell == text))
    }
}

impl Survey<'_> {
    /// `None` if there are no rows.
    pub(super) fn delimited(&mut self, stated: Option<Separator>) -> Result<Option<Found>> {
        let mut sample = self.separated_sample(stated)?;
        if sample.rows.len() <= 1
            && self.comments == Comments::Hash
            && sample.listed_fields.is_none()
        {
            self.comments = Comments::SpacedHash;
            let wider = self.separated_sample(stated)?;
            if !sample.rows.iter().any(Row::has_value) {
                sample = wider;
            }
        }
        if sample.rows.is_empty() {
            return self.no_rows(&sample).map(|()| None);
        }
        if stated.is_none() {
            refuse_markup(&self.window.bytes()[sample.rows[0].start.offset..])?;
        }
        let typed = Typed::new(&sample);
        let (mut dialect, width) = (sample.dialect.clone(), sample.width());
        if dialect.comments == Comments::Hash
            && !typed.includes(0)
            && sample.listed_fields.is_none()
        {
            dialect.comments = Comments::SpacedHash;
        }
        let mut head = match self.is_one_line_list(&sample) {
            true => Head::bare(&sample.rows),
            false => self.find_head(&sample, &typed),
        };
        let is_list = head.header.is_none() && head.rows.len() == 1 && sample.is_whole();
        dialect.flat = self.options.flat || (is_list && width > 1 && self.may_be_list(&sample));
        if dialect.flat
            && let Some(header) = head.header.take()
        {
            self.note(header, header::TAKEN_AS_HEADER);
        }
        let header = self.header_cells(&head, dialect.separator);
        let names = if dialect.flat {
            vec!["0".into()]
        } else {
            self.column_names(&header, head.rows, width)?
        };
        if head.header.is_none()
            && dialect.separator == Separator::Byte(b',')
            && splits_milliseconds(head.rows, <[u8]>::is_empty)
        {
            self.note(&head.rows[0], MILLISECONDS);
        }
        let locale = Locale { separator: dialect.separator, mark: decimal_mark(head.rows) };
        let cells = Vec::from_iter(head.rows.iter().map(|row| &row.cells));
        let totals = match typed.includes(0) {
            true => Totals::default(),
            false => {
                Totals::after(&cells, names.len().min(MOST_COLUMNS), sample.is_whole(), locale.mark)
            }
        };
        let fits = |row: &&Row| row.width() >= names.len() && row.used <= names.len();
        let table = Table {
            raggedness: if dialect.flat {
                Raggedness::Refused
            } else {
                self.raggedness(&head, names.len(), dialect.separator)
            },
            is_framed: sample.is_framed,
            width: names.len(),
            dialect,
            header,
            totals,
        };
        Ok(Some(Found {
            data_start: head.data_start,
            fitting_share: head.rows.iter().filter(fits).count() as f64
                / head.rows.len().max(1) as f64,
            share_of_values: sample.share_of_values(),
            is_header_named: head.header.is_some_and(|row| self.names(row)),
            first_rows: cells.into_iter().take(8).cloned().collect(),
            layout: Layout {
                grammar: Grammar::Table(table),
                names,
                has_names: head.header.is_some(),
                header_line: head
                    .header
                    .map(|row| self.whole_line(row).to_vec())
                    .unwrap_or_default(),
                locale,
                top_rows: sample.rows.len() - head.rows.len(),
            },
        }))
    }

    /// A header that is a comment begins with its mark.
    fn whole_line(&self, row: &Row) -> &[u8] {
        let bytes = self.window.bytes();
        let start =
            memchr::memrchr2(b'\n', b'\r', &bytes[..row.start.offset]).map_or(0, |end| end + 1);
        &bytes[start..row.end.offset]
    }

    fn no_rows(&self, sample: &Sample) -> Result<()> {
        match sample.stop {
            Some(Stop::End) => Ok(()),
            Some(Stop::OpenQuote) => Err(open_quote(self.window.line())),
            _ => Err(Error::Malformed(format!(
                "no row ends within the limit of {} MiB, or a quote is never closed",
                MAX_ROW_BYTES >> 20
            ))),
        }
    }

    fn may_be_list(&self, sample: &Sample) -> bool {
        let is_spaced = sample.dialect.separator == Separator::Spaces;
        self.request.names().all(|wanted| wanted == "0" && is_spaced)
            && self.earlier.is_none_or(|earlier| earlier.names.len() == 1)
    }

    /// Whether the file is one line, and that is not a header without rows.
    fn is_one_line_list(&self, sample: &Sample) -> bool {
        let [row] = &sample.rows[..] else { return false };
        let is_spaced = sample.dialect.separator == Separator::Spaces && !self.is_named_table();
        sample.is_whole()
            && self.may_be_list(sample)
            && self.options.header.is_none()
            && !(self.names(row) || row.is_underlined || sample.listed_fields.is_some())
            && (is_spaced || 2 * row.count(Class::is_value) >= row.filled())
    }

    /// The cells of the header, with an empty one in front where R leaves out that of the row names.
    fn header_cells(&mut self, head: &Head, separator: Separator) -> Strings {
        let Some(header) = head.header else { return Strings::default() };
        let rows = head.rows;
        let is_one_wider = rows.iter().all(|row| row.width() == header.width() + 1)
            && rows.iter().any(|row| row.used == row.width());
        let firsts = BTreeSet::from_iter(rows.iter().map(|row| &row.cells[0]));
        // The extra field may instead be a time after its date, or a fraction after its comma.
        let is_split_at = |column: usize| {
            rows.iter().all(|row| {
                let (whole, fraction) = (&row.cells[column - 1], &row.cells[column]);
                whole.last().is_some_and(u8::is_ascii_digit)
                    && fraction.iter().all(u8::is_ascii_digit)
            })
        };
        let has_row_names = is_one_wider
            && firsts.len() == rows.len()
            && match separator {
                Separator::Spaces => !rows.iter().any(|row| row.has_split_timestamp()),
                Separator::Byte(b',') => {
                    rows.iter().all(|row| self.written(row).starts_with(b"\""))
                        || !(1..header.width().min(MOST_COLUMNS - 1) + 1).any(is_split_at)
                }
                _ => true,
            };
        if has_row_names {
            self.note(header, ROW_NAMES);
        }
        has_row_names.then_some(&[][..]).into_iter().chain(header.cells.iter()).collect()
    }

    fn column_names(&self, header: &Strings, rows: &[Row], width: usize) -> Result<Vec<String>> {
        let last_wanted = self.request.last_index().unwrap_or(0);
        let mut names: Vec<String> = header.iter().map(tidy_name).collect();
        if names.is_empty() {
            // An optional field may be asked for, which most rows lack.
            let is_optional = last_wanted >= width && rows.iter().any(|row| row.used > last_wanted);
            names = vec![String::new(); if is_optional { last_wanted + 1 } else { width }];
        }
        if names.len() > MAX_COLUMNS {
            return Err(Error::Malformed(format!(
                "there are more columns than the limit of {MAX_COLUMNS}; \
                 --flat reads all the values of all lines as one sequence"
            )));
        }
        // A separator at the end of each row makes no column.
        let last_used = rows.iter().map(|row| row.used.saturating_sub(1)).max().unwrap_or(0);
        while names.len() - 1 > last_used.max(last_wanted) && names[names.len() - 1].is_empty() {
            names.pop();
        }
        for (index, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = index.to_string();
        }
        Ok(names)
    }

    /// Rows that are all too wide by as much are not ragged: a separator is in one of their values,
    /// perhaps before the chosen ones.
    fn raggedness(&mut self, head: &Head, width: usize, separator: Separator) -> Raggedness {
        let is_ragged = |row: &&Row| {
            row.used > width || (row.width() < width && separator == Separator::Spaces)
        };
        let Some(first) = head.rows.iter().find(is_ragged) else {
            return if self.request.is_named() { Raggedness::Noted } else { Raggedness::Refused };
        };
        let alike = head.rows.iter().filter(|row| row.used == first.used).count();
        if !self.request.is_named() || 10 * alike >= 9 * head.rows.len() {
            return Raggedness::Refused;
        }
        self.note(first, RAGGED);
        Raggedness::Usual
    }
}

/// The decimal mark of the numbers that show one, if they agree.
fn decimal_mark(rows: &[Row]) -> Option<DecimalMark> {
    let cells = rows.iter().flat_map(|row| row.cells.iter().zip(&row.classes));
    let numbers = cells.filter(|(_, class)| **class == Class::Number);
    let mut marks = numbers.filter_map(|(cell, _)| Dressed::new(&plain(cell))?.evidence());
    marks.next().filter(|first| marks.all(|mark| mark == *first))
}

/// Refuses formats that would otherwise pass for lines of text.
fn refuse_markup(text: &[u8]) -> Result<()> {
    let start: Vec<u8> =
        text.iter().copied().filter(|b| !b.is_ascii_whitespace()).take(9).collect();
    let starts = |prefix: &str| start.to_ascii_lowercase().starts_with(prefix.as_bytes());
    let why = match () {
        () if ["{\"", "[{", "[["].into_iter().any(starts) => {
            "JSON, but not one row to a line; pipe it in through `jq -c '.[]'`"
        }
        () if ["<?xml", "<!doctype", "<html"].into_iter().any(starts) => {
            "XML or HTML; pipe in the values one per line"
        }
        () => return Ok(()),
    };
    Err(Error::Unsupported(format!("this looks like {why}, or give --separator")))
}
