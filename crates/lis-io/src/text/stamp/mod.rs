//! The spellings of a date or a time. The time is cut out first, and the rest must be a date.

mod calendar;
mod clock;
mod names;

use super::DateOrder;
pub(super) use calendar::{Date, Year};
pub(super) use clock::Clock;

/// No spelling is longer than this.
const MAX_BYTES: usize = 100;
const SECOND: i128 = 1_000_000_000;
const DAY: i128 = 86_400 * SECOND;

/// A date, a time or both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub(super) date: Option<Date>,
    pub(super) clock: Clock,
}

impl Stamp {
    /// Reads a [plain](super::cell::plain) cell. `stated` admits `24/01/31` as year first.
    pub(super) fn parse(cell: &[u8], stated: Option<DateOrder>) -> Option<Self> {
        if cell.len() > MAX_BYTES {
            return None;
        }
        let Some(start) = clock::find(cell) else {
            return Some(Self {
                date: Some(Date::parse(cell, &[], stated)?),
                clock: Clock::default(),
            });
        };
        let (before, mut rest) = (&cell[..start], Scanner(&cell[start..]));
        let clock = Clock::parse(&mut rest)?;
        if rest.0.is_empty() && matches!(before, [] | [b'-']) {
            let nanos = if before.is_empty() { clock.nanos } else { -clock.nanos };
            return Some(Self { date: None, clock: Clock { nanos, ..clock } });
        }
        let date = Date::parse(before, rest.0, stated)?;
        (!clock.is_duration).then_some(Self { date: Some(date), clock })
    }

    /// Nanoseconds since 1970 in UTC, or since midnight without a date, if `order` gives a date.
    #[inline]
    pub(super) fn nanos(&self, order: DateOrder) -> Option<i128> {
        let days = self.date.map_or(Some(0), |date| date.days[order as usize])?;
        Some(i128::from(days) * DAY + self.clock.nanos)
    }
}

/// The bytes that are left to read.
#[derive(Clone, Copy)]
struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| wanted(byte)).count());
        taken
    }

    #[inline]
    fn digits(&mut self) -> &'a [u8] {
        self.take_while(u8::is_ascii_digit)
    }

    /// Takes the next byte if it is one of `choices`.
    #[inline]
    fn eat(&mut self, choices: &[u8]) -> Option<u8> {
        let (&byte, rest) = self.0.split_first().filter(|(byte, _)| choices.contains(byte))?;
        self.0 = rest;
        Some(byte)
    }

    fn skip_spaces(&mut self) {
        self.take_while(|&byte| byte == b' ');
    }
}

/// The value of at most nine digits.
#[inline]
fn value(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'))
}
