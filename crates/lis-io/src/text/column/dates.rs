//! A column of dates and times.

use super::builder::Builder;
use super::cycle::Cycle;
use super::day_order::{self, DayOrder};
use super::stamp_kinds::{Seen, Shape};
use super::step::{Problem, Step};
use crate::text::cell::plain;
use crate::text::duration;
use crate::text::stamp::{Clock, DAY, Date, Hints, Stamp, Year};

/// PostgreSQL's `infinity`: the last instant that 64 bits of microseconds hold, as it stores it.
const INFINITY: i128 = i64::MAX as i128 * 1000;

#[derive(Clone)]
pub(super) struct Dates {
    hints: Hints,
    order: DayOrder,
    /// That of the first value.
    shape: Option<Shape>,
    seen: Seen,
    /// Whether `18:12` is minutes and seconds.
    pairs_are_minutes: bool,
    cycle: Option<Cycle>,
}

impl Dates {
    /// For a column that begins with the `first` cells.
    pub(super) fn new(hints: Hints, first: &[&[u8]]) -> Self {
        let (mut order, seen) = (DayOrder::new(hints.order), Seen::empty());
        let stamps: Vec<Stamp> =
            first.iter().filter_map(|cell| Stamp::parse(&plain(cell), hints)).collect();
        let shape = stamps.first().map(Shape::of);
        let all = stamps.iter().map(Seen::of).collect::<Seen>();
        // A clock pads its hours. A stopwatch writes `59:30`, and then `1:02:11`.
        let is_padded = |cell: &&[u8]| matches!(cell, [_, _, b':', _, _, b':', ..]);
        let pairs_are_minutes = all.contains(Seen::PAIR | Seen::SECONDS)
            && (all.contains(Seen::LONG_PAIR) || !first.iter().any(is_padded));
        let fresh = order.clone();
        stamps.iter().filter_map(|stamp| stamp.date).for_each(|date| drop(order.observe(&date)));
        let values: Vec<i128> = stamps.iter().filter_map(|stamp| order.nanos(stamp)).collect();
        let cycle = match shape {
            Some(Shape::DateWithoutYear) => Some(Cycle::followed(366 * DAY, &values)),
            Some(Shape::Time) if hints.is_in_log => Some(Cycle::followed(DAY, &values)),
            Some(Shape::Time)
                if !pairs_are_minutes && values.iter().all(|v| (0..=DAY).contains(v)) =>
            {
                Some(Cycle::watched(DAY))
            }
            _ => None,
        };
        Self { hints, order: fresh, shape, seen, pairs_are_minutes, cycle }
    }

    /// The value of a cell that is of a kind already seen, before [`Self::place`].
    #[inline(always)]
    pub(super) fn familiar(&self, cell: &[u8]) -> Option<i128> {
        match Stamp::parse_iso(cell) {
            Some(stamp) => self.value_if_familiar(&stamp),
            None => self.value_if_familiar(&self.parse(cell)?),
        }
    }

    #[inline(always)]
    fn value_if_familiar(&self, stamp: &Stamp) -> Option<i128> {
        let is_familiar =
            self.shape == Some(Shape::of(stamp)) && self.seen.contains(Seen::of(stamp));
        if is_familiar { self.value(stamp) } else { None }
    }

    #[inline(always)]
    fn value(&self, stamp: &Stamp) -> Option<i128> {
        let nanos = self.order.nanos(stamp)?;
        Some(if stamp.clock.is_pair && self.pairs_are_minutes { nanos / 60 } else { nanos })
    }

    fn parse(&self, cell: &[u8]) -> Option<Stamp> {
        let cell = plain(cell);
        Stamp::parse(&cell, self.hints).or_else(|| {
            let is_infinity = |text: &[u8]| text.eq_ignore_ascii_case(b"infinity");
            let (date, nanos) = match cell.strip_prefix(b"-") {
                _ if self.shape == Some(Shape::Time) => (None, duration::parse(&cell)?),
                Some(rest) if is_infinity(rest) => (Some(Date::on(0, Year::Full)), -INFINITY),
                _ => (Some(Date::on(0, Year::Full)), is_infinity(&cell).then_some(INFINITY)?),
            };
            Some(Stamp { date, clock: Clock { nanos, ..Clock::default() } })
        })
    }

    pub(super) fn take(&mut self, cell: &[u8], out: &mut Builder) -> Result<Step, Problem> {
        let stamp = Stamp::parse_iso(cell).or_else(|| self.parse(cell)).ok_or(Problem::Stray)?;
        let shape = *self.shape.get_or_insert(Shape::of(&stamp));
        if shape != Shape::of(&stamp) {
            let before = shape.plural();
            return Err(Problem::Conflict(format!(
                "cannot be compared with the {before} before it"
            )));
        }
        stamp.date.map_or(Ok(()), |date| self.order.observe(&date))?;
        if stamp.clock.nanos.abs() != INFINITY {
            self.seen |= Seen::of(&stamp);
        }
        if self.seen.contains(Seen::LONG_PAIR | Seen::SECONDS) && !self.pairs_are_minutes {
            return Err(Problem::Conflict(
                "leaves it open whether the times of two parts begin with hours or with minutes; \
                 write them all as H:MM:SS"
                    .into(),
            ));
        }
        let Some(mut nanos) = self.value(&stamp) else { return Ok(Step::Undecided) };
        self.place(std::slice::from_mut(&mut nanos));
        out.push_instant(nanos);
        Ok(Step::Taken)
    }

    /// Moves the next values to the years or days that they seem to be of.
    pub(super) fn place(&mut self, values: &mut [i128]) {
        if let Some(cycle) = &mut self.cycle {
            values.iter_mut().for_each(|value| *value = cycle.place(*value));
        }
    }

    /// Looks at a cell that is held, and tells whether that settles the order.
    pub(super) fn learn(&mut self, cell: &[u8]) -> bool {
        if let Some(date) = self.parse(cell).and_then(|stamp| stamp.date) {
            // A date that fits no order is reported when its turn comes.
            drop(self.order.observe(&date));
            self.order.span(&date);
        }
        self.order.settled().is_some()
    }

    /// Settles the order although no date does.
    pub(super) fn guess(&mut self, is_whole: bool) -> Result<(), Problem> {
        self.order.guess(self.hints.is_in_log, is_whole)
    }

    /// Whether a value may depend on the rows before it.
    pub(super) fn is_cyclic(&self) -> bool {
        self.cycle.as_ref().is_some_and(Cycle::is_followed)
    }

    /// Whether the values have dates, and are not times or durations.
    pub(super) fn has_dates(&self) -> bool {
        self.shape != Some(Shape::Time)
    }

    /// The fewest bytes in a cell that has a value: `1s`, `May`, `1May` or `1/1/24`.
    pub(super) fn least_bytes(&self) -> usize {
        match self.shape {
            None | Some(Shape::Time) => 2,
            Some(Shape::Date) if !self.hints.is_date => 6,
            Some(_) => 3,
        }
    }

    pub(super) fn describe(&self) -> String {
        let kind = match self.shape.unwrap_or(Shape::Date) {
            Shape::Date if self.seen.intersects(Seen::SECONDS | Seen::ZONE) => "timestamps",
            shape => shape.plural(),
        };
        match self.order.settled().filter(|_| self.seen.contains(Seen::REORDERED)) {
            Some(order) => format!("{kind}, {}", day_order::name(order)),
            None => kind.into(),
        }
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let (seen, is_time) = (self.seen, self.shape == Some(Shape::Time));
        let has_turned = self.cycle.as_ref().is_some_and(|cycle| cycle.has_turned);
        let has_fallen = self.cycle.as_ref().is_some_and(|cycle| cycle.has_fallen);
        let is_yearless = self.shape == Some(Shape::DateWithoutYear);
        let remarks = [
            (
                seen.contains(Seen::SHORT_YEAR),
                "two-digit years are read as 1969 to 2068; --date-order ymd says that they come first",
            ),
            (
                seen.intersects(Seen::ZONE) && seen.contains(Seen::NO_ZONE),
                "only some values have a time zone; the others are read as UTC",
            ),
            (seen.contains(Seen::ZONE), "IST is read as India's time, not Ireland's or Israel's"),
            (is_yearless && !has_turned, "the dates are read as of one year"),
            (
                is_yearless && has_turned,
                "the dates have no year, and are read as running on over New Year",
            ),
            (
                is_time && has_turned,
                "the times have no date, and are read as running on over midnight",
            ),
            (
                is_time && has_fallen,
                "the times are read as of one day, but one falls by more than 12 hours; if they run \
                 over midnight, put their date first, as in --column date,time",
            ),
            (
                self.pairs_are_minutes,
                "times of two parts are read as minutes and seconds, beside those of three",
            ),
            (
                seen.contains(Seen::PAIR | Seen::SECONDS) && !self.pairs_are_minutes,
                "times of two parts are read as hours and minutes; if they are minutes and \
                 seconds, write them as H:MM:SS",
            ),
        ];
        let remarks = remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1);
        self.order.guess.into_iter().chain(remarks).map(str::to_owned).collect()
    }
}
