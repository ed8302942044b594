//! Whether a column holds numbers, dates or text, as told from its first cells.

use super::context::Context;
use super::dates::Dates;
use super::numbers::Numbers;
use super::step::Value;
use super::versions::{are_days_and_months, are_months_and_years};
use super::words::Words;
use crate::text::cell::{Class, is_missing, is_missing_value};
use crate::text::duration;
use crate::text::options::ReadAs;
use crate::text::record::Cell;
use crate::text::stamp::{Hints, Stamp, is_weekday, month};
use std::collections::BTreeSet;

const MONTHS_AND_YEARS: &str =
    "values such as 01.2023 are read as months; --as number reads them as decimals";
const DAYS_AND_MONTHS: &str =
    "values such as 01.02 are read as decimals; --as date reads them as days and months";
const MONTH_NAMES: &str =
    "names of months are read in the order of the calendar; --as text compares them by bytes";
const CALENDAR_WORDS: &str = "names of days or months are compared by bytes, not in the order of the calendar; --as text confirms this";

/// The states are boxed, since a table may have 100,000 columns.
#[derive(Clone)]
pub(super) enum Reading {
    Unknown,
    Numbers(Box<Numbers>),
    Dates(Box<Dates>),
    Words(Box<Words>),
}

impl Reading {
    /// The reading of a column that begins with `cells`, and a remark if it is a close call.
    pub(super) fn choose(cells: &[&[u8]], context: &Context) -> (Self, Option<&'static str>) {
        let (options, hints) = (&context.options, context.hints());
        let dates = |hints| Self::Dates(Box::new(Dates::new(hints, cells)));
        let numbers = || Self::Numbers(Box::new(Numbers::new(options, cells)));
        match options.read_as {
            Some(ReadAs::Numbers) => return (numbers(), None),
            Some(ReadAs::Dates) => return (dates(hints), None),
            Some(ReadAs::Text) => return (Self::Words(Box::default()), None),
            None => {}
        }
        let classes: Vec<Class> = cells.iter().map(|cell| Class::of(cell, options)).collect();
        let [figures, stamps, words] = [Class::Number, Class::Date, Class::Word].map(|class| {
            Vec::from_iter(cells.iter().zip(&classes).filter(|c| *c.1 == class).map(|c| *c.0))
        });
        let distinct = |cells: &[&[u8]]| BTreeSet::from_iter(cells).len();
        // Text takes a majority of the cells and of the distinct cells, so that a word for a missing
        // value, however frequent, is reported and does not hide the numbers.
        let is_text = words.len() > figures.len() + stamps.len()
            && distinct(&words) >= distinct(&figures) + distinct(&stamps);
        let months: Option<BTreeSet<u32>> =
            words.iter().map(|word| month(word.strip_suffix(b".").unwrap_or(word))).collect();
        let months = months.map_or(0, |months| months.len());
        // PostgreSQL prints intervals as `2 days` or as `01:30:00`.
        let is_time =
            |cell: &&[u8]| Stamp::parse(cell, hints).is_some_and(|stamp| stamp.date.is_none());
        let are_intervals = stamps.iter().any(is_time)
            && figures.iter().all(|cell| duration::parse(cell).is_some());
        let as_dates = Hints { is_date: true, ..hints };
        match is_text {
            // One or two such words may be anything: `Set`, `Out`, `April` and `May`.
            true if months > 2 && words.len() == cells.len() => {
                (dates(as_dates), Some(MONTH_NAMES))
            }
            true => {
                let are_days = distinct(&words) > 1 && words.iter().all(|word| is_weekday(word));
                (Self::Words(Box::default()), (are_days || months > 1).then_some(CALENDAR_WORDS))
            }
            false if stamps.len() > figures.len() || are_intervals => (dates(hints), None),
            false if are_months_and_years(cells) => (dates(as_dates), Some(MONTHS_AND_YEARS)),
            false => (numbers(), are_days_and_months(cells).then_some(DAYS_AND_MONTHS)),
        }
    }

    /// The value of a cell, unless reading it would change this state or fail. Later states give
    /// the same value, so any thread may call this on any later cell.
    #[inline(always)]
    pub(super) fn familiar(&self, cell: &Cell, context: &Context) -> Option<Value> {
        if self.is_missing(cell, context) {
            return Some(Value::Missing);
        }
        match self {
            Self::Unknown => None,
            Self::Numbers(numbers) => numbers.familiar(cell.trimmed()),
            Self::Dates(dates) => dates.familiar(cell.trimmed()).map(Value::Instant),
            Self::Words(words) => words.familiar(cell, context).map(Value::Text),
        }
    }

    /// In text, quotes make a value of a usual marker: `"NA"` is Namibia.
    #[inline(always)]
    pub(super) fn is_missing(&self, cell: &Cell, context: &Context) -> bool {
        let options = &context.options;
        match self {
            Self::Numbers(_) | Self::Dates(_) => is_missing_value(cell.trimmed(), options),
            _ if cell.is_quoted && options.missing.is_none() => match context.keeps_spaces {
                true => cell.text.is_empty(),
                false => cell.text.trim_ascii().is_empty(),
            },
            _ => is_missing(cell.trimmed(), options),
        }
    }
}
