//! The kinds of dates and times that a column must keep apart, or tell of.

use crate::text::stamp::{DAY, Stamp, Year, Zone};

/// Values of different shapes cannot be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Date,
    DateWithoutYear,
    Month,
    Time,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of(stamp: &Stamp) -> Self {
        match stamp.date.map(|date| date.year) {
            Some(Year::Absent) => Self::DateWithoutYear,
            Some(Year::OnlyMonth) => Self::Month,
            Some(_) => Self::Date,
            None => Self::Time,
        }
    }

    pub(super) fn plural(self) -> &'static str {
        match self {
            Self::Date => "dates",
            Self::DateWithoutYear => "dates without a year",
            Self::Month => "months",
            Self::Time => "times",
        }
    }
}

bitflags::bitflags! {
    /// The kinds of values that a column has held.
    #[derive(Clone, Copy)]
    pub(super) struct Seen: u16 {
        /// A date whose meaning depends on the order of day and month.
        const REORDERED = 1;
        const SHORT_YEAR = 1 << 1;
        const NO_ZONE = 1 << 2;
        const IST = 1 << 3;
        const OTHER_ZONE = 1 << 4;
        const SECONDS = 1 << 5;
        /// A time such as `18:12`.
        const PAIR = 1 << 6;
        /// One such as `45:30`, which is no time of day.
        const LONG_PAIR = 1 << 7;
        const ZONE = Self::IST.bits() | Self::OTHER_ZONE.bits();
    }
}

impl Seen {
    #[inline(always)]
    pub(super) fn of(Stamp { date, clock }: &Stamp) -> Self {
        let mut seen = match clock.zone {
            None => Self::NO_ZONE,
            Some(Zone::Ist) => Self::IST,
            Some(_) => Self::OTHER_ZONE,
        };
        seen.set(Self::REORDERED, date.is_some_and(|date| date.depends_on_order()));
        seen.set(Self::SHORT_YEAR, date.is_some_and(|date| date.year == Year::TwoDigits));
        seen.set(Self::SECONDS, clock.has_seconds);
        seen.set(Self::PAIR, clock.is_pair);
        seen.set(Self::LONG_PAIR, clock.is_pair && clock.nanos.abs() > DAY);
        seen
    }
}
