//! Which of the first rows are titles, the header and units, and where the data begins.
//!
//! The evidence is a word above a column of numbers or dates. A table of text alone has none, so
//! there custom decides, and a note says so.

use super::sample::{Position, Row, Sample};
use super::survey::Survey;
use crate::text::cell::Class;
use crate::text::units::is_unit;
use std::cmp::Reverse;

const TITLE: &str = "skipped as a title; --skip-lines with --header or --no-header overrides this";
const UNITS: &str = "skipped as part of the header";
pub(super) const TAKEN_AS_HEADER: &str = "read as the header; --no-header reads it as data";
const TAKEN_AS_DATA: &str = "read as data; --header reads it as the header";

/// The top of a table.
pub(super) struct Head<'a> {
    pub(super) header: Option<&'a Row>,
    /// The sample's rows of data.
    pub(super) rows: &'a [Row],
    pub(super) data_start: Position,
}

/// Which columns hold numbers or dates.
pub(super) struct Typed(Vec<bool>);

impl Typed {
    pub(super) fn new(sample: &Sample) -> Self {
        let later = sample.rows.get(1..).unwrap_or_default();
        let count = |rows: &[Row], column: usize, wanted: fn(Class) -> bool| {
            rows.iter().filter(|row| row.classes.get(column).is_some_and(|&c| wanted(c))).count()
        };
        let words = |rows, column| count(rows, column, |class| class == Class::Word);
        let values = |rows, column| count(rows, column, Class::is_value);
        let is_typed = |column| {
            values(sample.body(), column) > words(sample.body(), column)
                || values(later, column) >= words(later, column).max(1)
        };
        let columns = 0..sample.rows.iter().map(|row| row.classes.len()).max().unwrap_or(0);
        let typed: Vec<bool> = columns.clone().map(is_typed).collect();
        if typed.contains(&true) || later.iter().any(|row| row.has(Class::Word)) || later.is_empty()
        {
            return Self(typed);
        }
        // Nothing but missing values follows the first row.
        Self(columns.map(|_| true).collect())
    }

    pub(super) fn includes(&self, column: usize) -> bool {
        self.0.get(column) == Some(&true)
    }

    /// How many of a row's cells in these columns are words, and how many are values.
    fn tally(&self, row: &Row) -> (usize, usize) {
        let classes = || row.classes.iter().zip(&self.0).filter(|pair| *pair.1).map(|pair| *pair.0);
        (
            classes().filter(|&c| c == Class::Word).count(),
            classes().filter(|c| c.is_value()).count(),
        )
    }
}

impl Survey<'_> {
    /// The sample has at least one row.
    pub(super) fn find_head<'a>(&mut self, sample: &'a Sample, typed: &Typed) -> Head<'a> {
        let (rows, width) = (&sample.rows[..], sample.width());
        let header = match self.options.header {
            Some(true) if sample.listed_fields.is_none() => {
                return Head::under(&rows[0], &rows[1..]);
            }
            Some(false) => return Head::bare(rows),
            _ if let Some(listed) = &sample.listed_fields => return Head::under(listed, rows),
            None if let Some(index) = underlined(rows, width) => Some(index),
            None if self.options.flat => match rows {
                [first, next, ..]
                    if !first.has_value() && next.has_value() && first.has(Class::Word) =>
                {
                    Some(0)
                }
                _ => return Head::bare(rows),
            },
            None if typed.0.contains(&true) => self.header_over_values(rows, width, typed),
            _ => self.header_over_text(rows, width),
        };
        let is_title = |row: &&Row| width > 1 && row.width() == 1 && row.has(Class::Word);
        let titles = header.unwrap_or_else(|| rows.iter().take_while(is_title).count());
        rows[..titles].iter().for_each(|row| self.note(row, TITLE));
        let Some(index) = header else { return self.head_without_header(sample, titles, typed) };
        let mut head = Head::under(&rows[index], &rows[index + 1..]);
        if let [next, rest @ ..] = head.rows
            && (is_rule(next) || is_row_of_units(next, typed))
        {
            self.note(next, UNITS);
            (head.rows, head.data_start) = (rest, next.end);
        }
        head
    }

    fn head_without_header<'a>(
        &mut self,
        sample: &'a Sample,
        titles: usize,
        typed: &Typed,
    ) -> Head<'a> {
        let (rows, width) = (&sample.rows[titles..], sample.width());
        // NumPy and many instruments write the header as a comment.
        if let (0, Some(comment)) = (titles, &sample.last_comment)
            && comment.width() == width
            && matches!(typed.tally(comment), (1.., 0))
            && (width > 1 || self.names(comment))
        {
            return Head::under(comment, rows);
        }
        if let [first, _, ..] = rows
            && self.earlier.is_none()
            && (first.has(Class::Word) || (width > 1 && counts_columns(first)))
        {
            self.note(first, TAKEN_AS_DATA);
        }
        let data_start = sample.rows[..titles].last().map(|title| title.end).unwrap_or_default();
        Head { header: None, rows, data_start }
    }

    /// The fullest row above the data that has words where the data has values.
    fn header_over_values(&mut self, rows: &[Row], width: usize, typed: &Typed) -> Option<usize> {
        // A pair such as `Station,12` may yet be a detail above the header.
        let is_surely_data = |row: &Row| {
            matches!(typed.tally(row), (0, 1..)) && (row.lead().is_value() || row.filled() > 2)
        };
        let top = &rows[..rows.iter().position(is_surely_data).map_or(rows.len(), |data| data + 1)];
        let may_be_header = |&index: &usize| {
            let (row, above) = (&top[index], &top[..index]);
            let (words, values) = typed.tally(row);
            let is_first = above.iter().all(|title| title.filled() == 1 && !title.has_value());
            let is_damaged_value =
                width == 1 && row.cells[0].first().is_some_and(u8::is_ascii_digit);
            let stands_out = row.follows_blank
                || above.iter().all(|other| !other.has_value() || other.filled() < row.filled());
            if self.names(row) {
                return words > 0 || is_first;
            }
            // A later file has the header of the first or, if that has none, none either.
            if self.earlier.is_some_and(|earlier| !earlier.has_names) {
                return false;
            }
            let has_words = words > 0 && row.lead() == Class::Word && (values == 0 || is_first);
            (has_words && stands_out && !is_damaged_value)
                || (is_first && lists_years(row) && !rows.get(index + 1).is_some_and(lists_years))
        };
        let rank = |&index: &usize| {
            let row = &top[index];
            let is_named = self.names(row) && 2 * row.filled() >= width.min(row.classes.len());
            (is_named, row.filled(), row.follows_blank, Reverse(index))
        };
        let candidates = (0..top.len()).filter(|&index| width == 1 || top[index].width() > 1);
        let index = candidates.filter(may_be_header).max_by_key(rank)?;
        let header = &top[index];
        let may_be_data =
            header.has_value() || (width == 1 && header.cells[0].iter().any(u8::is_ascii_digit));
        if may_be_data && !self.names(header) {
            self.note(header, TAKEN_AS_HEADER);
        }
        Some(index)
    }

    /// Tables and `.csv` files have a header by custom, and plain lists have none.
    fn header_over_text(&mut self, rows: &[Row], width: usize) -> Option<usize> {
        let is_title =
            |row: &Row| width > 1 && (row.width() == 1 || (width > 2 && row.filled() == 1));
        let index = rows.iter().position(|row| !is_title(row)).unwrap_or(0);
        let is_named = |index: usize| rows.get(index).is_some_and(|row| self.names(row));
        if is_named(index) {
            return Some(index);
        }
        if is_named(index + 1) && (rows[index + 1].follows_blank || rows[index].filled() < width) {
            return Some(index + 1);
        }
        let has_header = match self.earlier {
            Some(earlier) => earlier.has_names && rows.len() == 1 && width != earlier.names.len(),
            None => (width > 1 || self.is_named_table()) && rows[index].has(Class::Word),
        };
        if has_header {
            self.note(&rows[index], TAKEN_AS_HEADER);
        } else if self.earlier.is_some_and(|earlier| earlier.has_names) {
            self.note(&rows[index], TAKEN_AS_DATA);
        }
        has_header.then_some(index)
    }
}

impl<'a> Head<'a> {
    pub(super) fn bare(rows: &'a [Row]) -> Self {
        Self { header: None, rows, data_start: Position::default() }
    }

    fn under(header: &'a Row, rows: &'a [Row]) -> Self {
        Self { header: Some(header), rows, data_start: header.end }
    }
}

/// The first row, titles aside, if a border follows it and it is as wide as the table.
fn underlined(rows: &[Row], width: usize) -> Option<usize> {
    let index = rows.iter().position(|row| row.width() >= width)?;
    (rows[index].is_underlined && rows[index].has(Class::Word)).then_some(index)
}

/// Whether a row is `---+---` or the like, or a dash for each column that has no unit.
fn is_rule(row: &Row) -> bool {
    row.cells.iter().flatten().all(|byte| b"-=:+".contains(byte))
        && (row.width() > 1 || row.cells[0].len() >= 3)
        && row.filled() > 0
}

fn is_row_of_units(row: &Row, typed: &Typed) -> bool {
    let words = row.cells.iter().zip(&row.classes).enumerate();
    let words =
        words.filter(|(column, (_, class))| typed.includes(*column) && **class == Class::Word);
    let mut words = words.map(|(_, (cell, _))| cell).peekable();
    !row.has_value()
        && words.peek().is_some()
        && words.all(|cell| matches!(cell, [b'[', .., b']'] | [b'(', .., b')']) || is_unit(cell))
}

fn integers(row: &Row) -> impl Iterator<Item = Option<usize>> {
    row.cells.iter().map(|cell| str::from_utf8(cell).ok()?.parse().ok())
}

/// Whether a row is labels and then rising years, as in `country,2019,2020`.
fn lists_years(row: &Row) -> bool {
    let years: Vec<usize> = integers(row).flatten().collect();
    row.lead() == Class::Word
        && years.len() == row.count(Class::is_value).max(2)
        && years.iter().all(|year| (1800..=2100).contains(year))
        && years.is_sorted_by(|a, b| a < b)
}

/// Whether a row is `0,1,2`, as pandas names columns.
fn counts_columns(row: &Row) -> bool {
    let unnamed = usize::from(row.cells[0].is_empty());
    integers(row).skip(unnamed).zip(0..).all(|(cell, index)| cell == Some(index))
}
