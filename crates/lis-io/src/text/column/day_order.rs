//! Whether the day, the month or the year comes first in a column's dates.

use super::step::Problem;
use crate::text::options::DateOrder::{self, DayFirst, MonthFirst, YearFirst};
use crate::text::stamp::{Date, Stamp};

#[derive(Clone)]
pub(super) struct DayOrder {
    /// The orders under which every date so far exists. Never empty.
    orders: Vec<DateOrder>,
    /// The least and greatest day so far under each [`DateOrder`].
    spans: [(i32, i32); 3],
    has_undotted: bool,
    /// Why an order was chosen that no date settles.
    pub(super) guess: Option<&'static str>,
}

impl DayOrder {
    pub(super) fn new(stated: Option<DateOrder>) -> Self {
        let orders = stated.map_or(vec![DayFirst, MonthFirst, YearFirst], |order| vec![order]);
        Self { orders, spans: [(i32::MAX, i32::MIN); 3], has_undotted: false, guess: None }
    }

    pub(super) fn settled(&self) -> Option<DateOrder> {
        (self.orders.len() == 1).then_some(self.orders[0])
    }

    /// The instant, if all the orders that are left give the same.
    #[inline(always)]
    pub(super) fn nanos(&self, stamp: &Stamp) -> Option<i128> {
        match stamp.date {
            Some(date) if date.depends_on_order() => {
                let day = |&order: &DateOrder| date.days[order as usize];
                let agree = self.orders.iter().all(|order| day(order) == day(&self.orders[0]));
                stamp.nanos(self.orders[0]).filter(|_| agree)
            }
            _ => stamp.nanos(DayFirst),
        }
    }

    /// Drops the orders under which `date` does not exist, unless that is all of them.
    pub(super) fn observe(&mut self, date: &Date) -> Result<(), Problem> {
        if !date.depends_on_order() {
            return Ok(());
        }
        let exists = |order: &DateOrder| date.days[*order as usize].is_some();
        if !self.orders.iter().any(exists) {
            return Err(Problem::Conflict(format!(
                "is no date if read {}, as the column is; --date-order sets the order",
                name(self.orders[0])
            )));
        }
        self.orders.retain(exists);
        self.has_undotted |= !date.is_dotted;
        Ok(())
    }

    /// Widens the spans by a date that waits for the order to be settled.
    pub(super) fn span(&mut self, date: &Date) {
        for (span, day) in self.spans.iter_mut().zip(date.days) {
            *span = day.map_or(*span, |day| (span.0.min(day), span.1.max(day)));
        }
    }

    /// Settles the order although no date does. Dates with points are day first by custom, and the
    /// days of a log lie close together.
    pub(super) fn guess(&mut self, is_in_log: bool, is_whole: bool) -> Result<(), Problem> {
        let days = |order: &&DateOrder| {
            let (least, greatest) = self.spans[**order as usize];
            greatest.abs_diff(least)
        };
        let (order, why) = match self.orders.iter().rev().min_by_key(days) {
            Some(order) if is_in_log && (days(&order) > 0 || self.has_undotted) => (
                *order,
                "day and month are told apart by which brings the dates closest together; \
                 --date-order overrides this",
            ),
            _ if !self.has_undotted => {
                (DayFirst, "dates with points are read day first; --date-order overrides this")
            }
            _ => return Err(self.ambiguity(is_whole)),
        };
        (self.orders, self.guess) = (vec![order], Some(why));
        Ok(())
    }

    fn ambiguity(&self, is_whole: bool) -> Problem {
        let join = |word: fn(DateOrder) -> &'static str| {
            self.orders.iter().map(|&order| word(order)).collect::<Vec<_>>().join(" or ")
        };
        let flag = |order| match order {
            DayFirst => "--date-order dmy",
            MonthFirst => "--date-order mdy",
            YearFirst => "--date-order ymd",
        };
        let reach = if is_whole { "in the column" } else { "within reach" };
        Problem::Ambiguous(format!(
            "is ambiguous: it may be {}, and no date {reach} settles it; give {}",
            join(name),
            join(flag)
        ))
    }
}

pub(super) fn name(order: DateOrder) -> &'static str {
    match order {
        DayFirst => "day first",
        MonthFirst => "month first",
        YearFirst => "year first",
    }
}
