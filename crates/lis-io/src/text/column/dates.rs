//! A column of dates and times, and whether its day or its month comes first.

use super::builder::Builder;
use super::{Problem, Step};
use crate::text::DateOrder::{self, DayFirst, MonthFirst, YearFirst};
use crate::text::cell::plain;
use crate::text::stamp::{Stamp, Year};

/// Values of different shapes cannot be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Date,
    DateWithoutYear,
    Time,
}

impl Shape {
    fn of(stamp: &Stamp) -> Self {
        match stamp.date {
            Some(date) if date.year == Year::Absent => Self::DateWithoutYear,
            Some(_) => Self::Date,
            None => Self::Time,
        }
    }

    fn plural(self) -> &'static str {
        match self {
            Self::Date => "dates",
            Self::DateWithoutYear => "dates without a year",
            Self::Time => "times",
        }
    }
}

pub(super) struct Dates {
    stated: Option<DateOrder>,
    /// The orders under which every date so far exists. Never empty.
    orders: Vec<DateOrder>,
    shape: Option<Shape>,
    seen: Seen,
    is_guess: bool,
}

#[derive(Default)]
struct Seen {
    /// A date whose meaning depends on the order.
    reordered: bool,
    /// Such a date that has no points between its numbers.
    undotted: bool,
    short_year: bool,
    offset: bool,
    no_offset: bool,
    seconds: bool,
    /// A time such as `45:30`, which may well be minutes and seconds.
    long_pair: bool,
}

impl Dates {
    pub(super) fn new(stated: Option<DateOrder>) -> Self {
        let orders = stated.map_or(vec![DayFirst, MonthFirst, YearFirst], |order| vec![order]);
        Self { stated, orders, shape: None, seen: Seen::default(), is_guess: false }
    }

    pub(super) fn take(&mut self, cell: &[u8], out: &mut Builder) -> Result<Step, Problem> {
        let stamp = Stamp::parse(&plain(cell), self.stated).ok_or(Problem::Stray)?;
        let shape = *self.shape.get_or_insert(Shape::of(&stamp));
        if shape != Shape::of(&stamp) {
            let before = shape.plural();
            return Err(Problem::Conflict(format!(
                "cannot be compared with the {before} before it"
            )));
        }
        if !self.observe(&stamp) {
            return Err(Problem::Conflict(format!(
                "is no date if read {}, as the column is; --date-order sets the order",
                name(self.orders[0])
            )));
        }
        if self.seen.long_pair && self.seen.seconds {
            return Err(Problem::Conflict(
                "leaves it open whether the times of two parts begin with hours or with minutes; \
                 write them all as H:MM:SS"
                    .into(),
            ));
        }
        let nanos = stamp.nanos(self.orders[0]);
        match nanos.filter(|_| self.orders[1..].iter().all(|&order| stamp.nanos(order) == nanos)) {
            Some(nanos) => out.push_instant(nanos),
            None => return Ok(Step::Undecided),
        }
        Ok(Step::Taken)
    }

    /// Looks at a later cell, and tells whether that settles the order.
    pub(super) fn learn(&mut self, cell: &[u8]) -> bool {
        if let Some(stamp) = Stamp::parse(&plain(cell), self.stated) {
            self.observe(&stamp);
        }
        self.orders.len() == 1
    }

    /// Returns false if the date exists under none of the orders that are left.
    fn observe(&mut self, stamp: &Stamp) -> bool {
        let (seen, clock) = (&mut self.seen, stamp.clock);
        seen.offset |= clock.has_offset;
        seen.no_offset |= !clock.has_offset;
        seen.seconds |= clock.has_seconds;
        seen.long_pair |= clock.is_duration && !clock.has_seconds;
        let Some(date) = stamp.date else { return true };
        seen.short_year |= date.year == Year::TwoDigits;
        if date.depends_on_order() {
            seen.reordered = true;
            seen.undotted |= !date.is_dotted;
            if self.orders.iter().all(|&order| stamp.nanos(order).is_none()) {
                return false;
            }
            self.orders.retain(|&order| stamp.nanos(order).is_some());
        }
        true
    }

    /// Settles the order although no date does. Only points have a custom to go by: day first.
    pub(super) fn guess(&mut self, is_whole: bool) -> Result<(), Problem> {
        if !self.seen.undotted {
            (self.orders, self.is_guess) = (vec![DayFirst], true);
            return Ok(());
        }
        let join = |word: fn(DateOrder) -> &'static str| {
            self.orders.iter().map(|&order| word(order)).collect::<Vec<_>>().join(" or ")
        };
        let flag = |order| match order {
            DayFirst => "--date-order dmy",
            MonthFirst => "--date-order mdy",
            YearFirst => "--date-order ymd",
        };
        let reach = if is_whole { "in the column" } else { "within reach" };
        Err(Problem::Ambiguous(format!(
            "is ambiguous: it may be {}, and no date {reach} settles it; give {}",
            join(name),
            join(flag)
        )))
    }

    pub(super) fn describe(&self) -> String {
        let mut description = match self.shape.unwrap_or(Shape::Date) {
            Shape::Date if self.seen.seconds || self.seen.offset => "timestamps",
            shape => shape.plural(),
        }
        .to_owned();
        if let ([order], true) = (&self.orders[..], self.seen.reordered) {
            description = format!("{description}, {}", name(*order));
        }
        description
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let remarks = [
            (self.is_guess, "dates with points are read day first; --date-order overrides this"),
            (
                self.seen.short_year,
                "two-digit years are read as 1969 to 2068; --date-order ymd says that they come first",
            ),
            (
                self.seen.offset && self.seen.no_offset,
                "only some values have a time zone; the others are read as UTC",
            ),
            (self.shape == Some(Shape::DateWithoutYear), "the dates are read as of one year"),
        ];
        remarks.iter().filter(|remark| remark.0).map(|remark| remark.1.to_owned()).collect()
    }
}

fn name(order: DateOrder) -> &'static str {
    match order {
        DayFirst => "day first",
        MonthFirst => "month first",
        YearFirst => "year first",
    }
}
