//! The spellings of a date or a time. The time is cut out first, and the rest must be a date.

mod calendar;
mod clock;
mod iso;
mod names;
mod zone;

use super::options::DateOrder;
use super::scanner::{Scanner, value};
pub(super) use calendar::{Date, Hints, Year};
pub(super) use clock::{Clock, DAY, SECOND, half_of_day};
pub(super) use names::{is_weekday, month};
pub(super) use zone::Zone;

/// No spelling is longer than this.
const MAX_BYTES: usize = 100;

/// A date, a time or both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub(super) date: Option<Date>,
    pub(super) clock: Clock,
}

impl Stamp {
    /// Reads the commonest spelling, quickly, as [`Self::parse`] does.
    #[inline(always)]
    pub(super) fn parse_iso(cell: &[u8]) -> Option<Self> {
        iso::parse(cell).map(|(days, clock)| Self { date: Some(Date::on(days, Year::Full)), clock })
    }

    /// Reads a [plain](super::cell::plain) cell.
    pub(super) fn parse(cell: &[u8], hints: Hints) -> Option<Self> {
        if cell.len() > MAX_BYTES {
            return None;
        }
        // Spaces cut `[31/Jan/2024:22:05:00 +0000]` in two, so one bracket may come alone.
        let cell = match cell {
            [b'[', inside @ .., b']'] | [b'[', inside @ ..] | [b'+', inside @ ..] => inside,
            _ => cell,
        };
        let with_clock_at = |start: Option<usize>| Self::with_clock(cell.split_at(start?), hints);
        with_clock_at(clock::find(cell))
            .or_else(|| with_clock_at(clock::find_dotted(cell)))
            .or_else(|| with_clock_at(clock::find_compact(cell).filter(|_| hints.is_date)))
            .or_else(|| {
                Some(Self { date: Some(Date::parse(cell, None, hints)?), clock: Clock::default() })
            })
            .or_else(|| Self::since_epoch(cell).filter(|_| hints.is_date))
    }

    fn with_clock((before, rest): (&[u8], &[u8]), hints: Hints) -> Option<Self> {
        let (mut rest, days) = (Scanner(rest), elapsed_days(before));
        let clock = Clock::parse(&mut rest, days.is_none())?;
        if let (Some((days, sign)), []) = (days, rest.0) {
            let (nanos, is_pair) =
                (days * DAY + sign * clock.nanos, clock.is_pair && before.len() < 2);
            return Some(Self { date: None, clock: Clock { nanos, is_pair, ..clock } });
        }
        let date = Date::parse(before, Some(rest.0), hints)?;
        (clock.nanos <= DAY).then_some(Self { date: Some(date), clock })
    }

    /// Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their digits.
    fn since_epoch(cell: &[u8]) -> Option<Self> {
        let places = [9, 10, 13, 16, 19].contains(&cell.len()).then(|| 19 - cell.len().max(10))?;
        let count: u64 = str::from_utf8(cell).ok()?.parse().ok()?;
        let nanos = i128::from(count) * 10i128.pow(places as u32);
        let clock = Clock { nanos, zone: Some(Zone::Fixed(0)), has_seconds: true, is_pair: false };
        Some(Self { date: Some(Date::on(0, Year::Full)), clock })
    }

    /// Nanoseconds since 1970 in UTC, or since midnight without a date, if `order` gives a date.
    #[inline(always)]
    pub(super) fn nanos(&self, order: DateOrder) -> Option<i128> {
        let days = self.date.map_or(Some(0), |date| date.days[order as usize])?;
        let local = i128::from(days) * DAY + self.clock.nanos;
        let offset = match self.clock.zone {
            None => 0,
            Some(Zone::Fixed(seconds)) => seconds,
            Some(zone) => zone.offset(local.div_euclid(SECOND) as i64),
        };
        Some(local - i128::from(offset) * SECOND)
    }
}

/// The days, and the sign of the time, in what stands before the time of a duration: nothing, `-`,
/// `3 days, ` (Python), `-1 days +` (pandas), `3-` (Slurm) or `3.` (.NET).
fn elapsed_days(before: &[u8]) -> Option<(i128, i128)> {
    let text = &mut Scanner(before);
    let sign = if text.eat(b"-").is_some() { -1 } else { 1 };
    let days = sign * i128::from(value(Some(text.digits()).filter(|digits| digits.len() <= 6)?));
    if matches!(before, [] | [b'-']) || (matches!(text.0, b"-" | b".") && before.len() > 1) {
        return Some((days, sign));
    }
    text.spaces();
    matches!(text.word(), b"d" | b"day" | b"days").then_some(())?;
    text.take_while(|byte| b", +".contains(byte));
    let sign = if text.eat(b"-").is_some() { -1 } else { 1 };
    text.0.is_empty().then_some((days, sign))
}
