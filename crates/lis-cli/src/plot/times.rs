//! Ticks at round dates and times, for values in nanoseconds.

use super::numbers::{MOST_GAPS, multiples, round};
use chrono::{DateTime, Datelike, NaiveDate, NaiveTime};

const SECOND: i128 = 1_000_000_000;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;

/// The steps between a second and a month. Shorter and longer ones are round numbers.
const STEPS: [(i128, &[i128]); 4] = [
    (SECOND, &[1, 2, 5, 10, 15, 30]),
    (MINUTE, &[1, 2, 5, 10, 15, 30]),
    (HOUR, &[1, 2, 3, 6, 12]),
    (DAY, &[1, 2, 5, 7, 14]),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clock {
    Calendar,
    /// Dates whose year the reader supplied.
    Yearless,
    /// Times of day, and durations.
    Elapsed,
}

impl Clock {
    /// The clock of a column that is described as `read_as`.
    pub(super) fn of(read_as: &str) -> Self {
        if read_as.contains("without a year") {
            Self::Yearless
        } else if read_as.contains("dates") || read_as.contains("timestamps") {
            Self::Calendar
        } else {
            Self::Elapsed
        }
    }

    pub(super) fn remark(self) -> Option<&'static str> {
        (self == Self::Calendar).then_some("UTC")
    }

    pub(super) fn ticks(self, low: i128, high: i128) -> Vec<(i128, String)> {
        let span = high.abs_diff(low);
        let ticks: Vec<i128> = match (step(span), date(low).zip(date(high))) {
            (Some(step), _) => multiples(step, low, high).collect(),
            (None, Some((first, last))) if self != Self::Elapsed => {
                months(first, last).filter(|tick| (low..=high).contains(tick)).collect()
            }
            (None, _) => multiples(round(span / DAY as u128) * DAY, low, high).collect(),
        };
        let is_unit = |unit: &i128| ticks.iter().all(|tick| tick % unit == 0);
        let unit = [DAY, MINUTE, SECOND, 1_000_000, 1000].into_iter().find(is_unit).unwrap_or(1);
        ticks.into_iter().map(|tick| (tick, self.label(tick, unit))).collect()
    }

    /// `nanos` down to `unit`. A date beyond the calendar is written as days from 1970.
    fn label(self, nanos: i128, unit: i128) -> String {
        if let Some(date) = date(nanos).filter(|_| self != Self::Elapsed) {
            let day = match self {
                Self::Yearless => format!("{:02}-{:02}", date.month(), date.day()),
                _ => date.to_string(),
            };
            return format!("{day} {}", time_of_day(nanos.rem_euclid(DAY), unit)).trim().into();
        }
        let (days, time) = ((nanos / DAY).abs(), time_of_day((nanos % DAY).abs(), unit));
        let days = if days > 0 || unit == DAY { format!("{days} d ") } else { String::new() };
        format!("{}{days}{time}", if nanos < 0 { "-" } else { "" }).trim().into()
    }
}

/// `None` if it would be a month or more.
fn step(span: u128) -> Option<i128> {
    let fits = |step: &i128| span <= step.unsigned_abs() * u128::from(MOST_GAPS);
    if fits(&(SECOND / 2)) {
        return Some(round(span));
    }
    STEPS.iter().flat_map(|(unit, counts)| counts.iter().map(move |count| count * unit)).find(fits)
}

/// The starts of evenly spaced months or years.
fn months(first: NaiveDate, last: NaiveDate) -> impl Iterator<Item = i128> {
    let [first, last] = [first, last].map(|day| i128::from(day.year() * 12 + day.month0() as i32));
    let fits = |step: &i128| last - first <= step * i128::from(MOST_GAPS);
    let years = || 12 * round((last - first) as u128 / 12);
    let step = [1, 2, 3, 6].into_iter().find(fits).unwrap_or_else(years);
    multiples(step, first, last).filter_map(|month| {
        let (year, month) = (month.div_euclid(12) as i32, month.rem_euclid(12) as u32 + 1);
        let start = NaiveDate::from_ymd_opt(year, month, 1)?.and_time(NaiveTime::MIN);
        Some(i128::from(start.and_utc().timestamp()) * SECOND)
    })
}

fn date(nanos: i128) -> Option<NaiveDate> {
    Some(DateTime::from_timestamp(nanos.div_euclid(SECOND).try_into().ok()?, 0)?.date_naive())
}

fn time_of_day(nanos: i128, unit: i128) -> String {
    let (hours, minutes, seconds) = (nanos / HOUR, nanos / MINUTE % 60, nanos / SECOND % 60);
    let mut text = format!("{hours:02}:{minutes:02}:{seconds:02}.{:09}", nanos % SECOND);
    text.truncate(match unit {
        DAY => 0,
        MINUTE => "00:00".len(),
        SECOND => "00:00:00".len(),
        _ => text.len() - unit.ilog10() as usize,
    });
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_follow_the_calendar_and_the_clock() {
        let first_two = |clock: Clock, low, high| {
            let ticks = clock.ticks(low, high);
            format!("{} | {}", ticks[0].1, ticks[1].1)
        };
        let new_year = 19_723 * DAY;
        let after = |clock, span| first_two(clock, new_year, new_year + span);
        assert_eq!(after(Clock::Calendar, 365 * DAY), "2024-01-01 | 2024-03-01");
        assert_eq!(after(Clock::Calendar, 9000 * DAY), "2025-01-01 | 2030-01-01");
        assert_eq!(after(Clock::Calendar, DAY), "2024-01-01 00:00 | 2024-01-01 06:00");
        assert_eq!(after(Clock::Yearless, 3 * DAY + 13 * HOUR), "01-01 | 01-02");
        assert_eq!(first_two(Clock::Elapsed, 0, SECOND), "00:00:00.000 | 00:00:00.200");
        assert_eq!(first_two(Clock::Elapsed, -30 * HOUR, DAY), "-1 d 00:00 | -12:00");
    }
}
