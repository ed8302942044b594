//! Dates in numbers and in words.

use super::names;
use crate::text::options::DateOrder;
use crate::text::scanner::{Scanner, value};
use chrono::{NaiveDate, Weekday};

/// A leap year, for dates that give none.
const ANY_YEAR: u32 = 2000;

/// What is known of a cell from outside it.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::text) struct Hints {
    pub(in crate::text) order: Option<DateOrder>,
    /// It is meant as a date, even if it could be a number or a word: `20240131`, `01.2024`, `May`.
    pub(in crate::text) is_date: bool,
    /// It is the timestamp of a log, where `24/01/31` may begin with the year.
    pub(in crate::text) is_in_log: bool,
}

/// How a date gives its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Year {
    Full,
    /// From 1969 to 2068, as in POSIX.
    TwoDigits,
    Absent,
    /// Neither a year nor a day is given.
    OnlyMonth,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Date {
    /// The days since 1970 under each [`DateOrder`]. At least one is there.
    pub(in crate::text) days: [Option<i32>; 3],
    pub(in crate::text) year: Year,
    /// Whether points stand between its numbers.
    pub(in crate::text) is_dotted: bool,
}

/// The numbers and the month name of a date, in the order written.
#[derive(Default)]
struct Parts<'a> {
    numbers: [&'a [u8]; 3],
    /// The byte after each number.
    marks: [u8; 3],
    count: usize,
    /// The month, and how many numbers come before it.
    month: Option<(u32, usize)>,
    is_quarter: bool,
    is_week: bool,
    is_before_christ: bool,
    is_hyphenated: bool,
}

impl<'a> Parts<'a> {
    fn scan(&mut self, mut text: Scanner<'a>, hints: Hints) -> Option<()> {
        let marks: &[u8] = if hints.is_in_log { b"-/.,:_ \t|@" } else { b"-/.,:_ " };
        while let Some(&next) = text.0.first() {
            if next.is_ascii_digit() {
                *self.numbers.get_mut(self.count)? = text.digits();
                self.marks[self.count] = text.0.first().copied().unwrap_or_default();
                self.count += 1;
            } else if self.count > 0 && text.eat(marks).is_some() {
                self.is_hyphenated |= next == b'-';
            } else {
                self.take_word(text.word())?;
                self.is_hyphenated |= text.take_while(|byte| b"-/., ".contains(byte)) == b"-";
            }
        }
        Some(())
    }

    fn take_word(&mut self, word: &[u8]) -> Option<()> {
        let is_counter =
            || ["年", "月", "日", "년", "월", "일"].iter().any(|c| c.as_bytes() == word);
        if word == b"Q" {
            self.is_quarter = true;
        } else if word == b"W" {
            self.is_week = true;
        } else if word == b"BC" {
            self.is_before_christ = true;
        } else if self.count > 0 && is_counter() {
            self.marks[self.count - 1] = b'-';
        } else if !names::is_filler(word) {
            self.month.is_none().then_some(())?;
            self.month = Some((names::month(word)?, self.count));
        }
        Some(())
    }
}

impl Date {
    /// Reads the date that stands `before` a time and, if there is a time, `after` it.
    pub(super) fn parse(before: &[u8], after: Option<&[u8]>, hints: Hints) -> Option<Self> {
        let mut parts = Parts::default();
        parts.scan(Scanner(before), hints)?;
        parts.scan(Scanner(after.unwrap_or_default().trim_ascii_start()), hints)?;
        if parts.is_before_christ {
            return Self::before_christ(&parts);
        }
        let has_time = after.is_some();
        Self::spelt_out(&parts, has_time, hints)
            .or_else(|| Self::abridged(&parts, has_time, hints).filter(|_| hints.is_date))
    }

    #[inline(always)]
    pub(in crate::text) fn on(days: i32, year: Year) -> Self {
        Self { days: [Some(days); 3], year, is_dotted: false }
    }

    /// The spellings that can be nothing but a date.
    fn spelt_out(parts: &Parts, has_time: bool, hints: Hints) -> Option<Self> {
        let [a, b, c] = parts.numbers;
        let lengths = [a.len(), b.len(), c.len()];
        let Parts { month, marks: [mark, second_mark, _], .. } = *parts;
        let is_joined = b"-/.".contains(&mark) || (mark == b':' && has_time);
        match (month, lengths) {
            (None, [4, 1, 0]) if parts.is_quarter => Self::quarter(a, b),
            (None, [1, 4, 0]) if parts.is_quarter => Self::quarter(b, a),
            (None, [4, 2, 0..=1]) if parts.is_week => Self::week(a, b, c),
            _ if parts.is_quarter || parts.is_week => None,
            (None, [8, 0, 0])
                if mark == b'T'
                    || (has_time && matches!(a, [b'1', b'9', ..] | [b'2', b'0', ..])) =>
            {
                Self::new(&a[..4], value(&a[4..6]), &a[6..])
            }
            (None, [4, 1..=2, 0]) if is_joined && mark != b'.' => Self::new(a, value(b), b"1"),
            (None, [1..=2, 4, 0]) if is_joined && mark != b'.' => Self::new(b, value(a), b"1"),
            (None, _) if !is_joined || mark != second_mark => None,
            (None, [4, 1 | 2, 1 | 2]) => Self::new(a, value(b), c),
            (None, [5, 2, 2]) if mark == b'-' && has_time => Self::new(a, value(b), c),
            // Version numbers such as 1.2.10 are no dates.
            (None, [1, _, 2] | [_, 1, 2]) if mark == b'.' => None,
            (None, [1..=2, 1..=2, 2 | 4]) => Self::in_any_order([a, b, c], mark, hints),
            (None, _) => None,
            (Some((month, _)), [4, 1..=2, 0]) => Self::new(a, month, b),
            (Some((month, 1)), [2, 1..=2, 0]) if hints.order == Some(DateOrder::YearFirst) => {
                Self::new(a, month, b)
            }
            (Some((month, _)), [1..=2, 2 | 4, 0]) => Self::new(b, month, a),
            (Some((month, _)), [4, 0, 0]) => Self::new(a, month, b"1"),
            // Spreadsheets write January 2024 as Jan-24.
            (Some((month, 0)), [2, 0, 0]) if parts.is_hyphenated => Self::new(a, month, b"1"),
            (Some((month, _)), [1..=2, 0, 0]) => Self::new(&[], month, a),
            _ => None,
        }
    }

    /// The spellings that could as well be numbers or words.
    fn abridged(parts: &Parts, has_time: bool, hints: Hints) -> Option<Self> {
        let [a, b, c] = parts.numbers;
        match (parts.month, [a.len(), b.len(), c.len()], has_time) {
            _ if parts.is_quarter || parts.is_week => None,
            (None, [8, 0, 0], _) => match hints.order {
                Some(DateOrder::DayFirst) => Self::new(&a[4..], value(&a[2..4]), &a[..2]),
                Some(DateOrder::MonthFirst) => Self::new(&a[4..], value(&a[..2]), &a[2..4]),
                _ => Self::new(&a[..4], value(&a[4..6]), &a[6..]),
            },
            (None, [6, 0, 0], true) => Self::new(&a[..2], value(&a[2..4]), &a[4..]),
            (None, [6, 0, 0], false) => Self::new(&a[..4], value(&a[4..]), b"1"),
            (None, [4, 0, 0], true) => Self::new(&[], value(&a[..2]), &a[2..]),
            (None, [4, 0, 0], false) => Self::new(a, 1, b"1"),
            (None, [4, 1..=2, 0], false) => Self::new(a, value(b), b"1"),
            (None, [1..=2, 4, 0], false) => Self::new(b, value(a), b"1"),
            (None, [1..=2, 1..=2, 0], _) => Self::in_any_order([a, b, c], parts.marks[0], hints),
            (Some((month, _)), [0, 0, 0], false) => {
                Some(Self { year: Year::OnlyMonth, ..Self::new(&[], month, b"1")? })
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(in crate::text) fn depends_on_order(&self) -> bool {
        self.days != [self.days[0]; 3]
    }

    fn new(year: &[u8], month: u32, day: &[u8]) -> Option<Self> {
        let (number, year) = match (year.len(), value(year)) {
            (0, _) => (ANY_YEAR, Year::Absent),
            (2, short) => (short + if short < 69 { 2000 } else { 1900 }, Year::TwoDigits),
            (_, full) => (full, Year::Full),
        };
        let days = NaiveDate::from_ymd_opt(number as i32, month, value(day))?.to_epoch_days();
        Some(Self::on(days, year))
    }

    /// `0044-03-15 BC`, as PostgreSQL writes it.
    fn before_christ(parts: &Parts) -> Option<Self> {
        let [year, month, day] = parts.numbers;
        ([year.len(), month.len(), day.len()] == [4, 2, 2]).then_some(())?;
        let date = NaiveDate::from_ymd_opt(1 - value(year) as i32, value(month), value(day))?;
        Some(Self::on(date.to_epoch_days(), Year::Full))
    }

    /// `2024-W05` or `2024-W05-3`.
    fn week(year: &[u8], week: &[u8], day: &[u8]) -> Option<Self> {
        let weekday = Weekday::try_from(value(day).saturating_sub(1) as u8).ok()?;
        let date = NaiveDate::from_isoywd_opt(value(year) as i32, value(week), weekday)?;
        Some(Self::on(date.to_epoch_days(), Year::Full))
    }

    fn quarter(year: &[u8], quarter: &[u8]) -> Option<Self> {
        Self::new(year, (3 * value(quarter)).checked_sub(2)?, b"1")
    }

    /// A short year comes first only between hyphens, in a log, or if the caller says so.
    fn in_any_order([a, b, c]: [&[u8]; 3], mark: u8, hints: Hints) -> Option<Self> {
        let year_may_lead = (a.len(), c.len()) == (2, 2)
            && (mark == b'-' || hints.is_in_log || hints.order == Some(DateOrder::YearFirst));
        let readings = [
            Self::new(c, value(b), a),
            Self::new(c, value(a), b),
            Self::new(a, value(b), c).filter(|_| year_may_lead),
        ];
        let year = readings.iter().flatten().next()?.year;
        Some(Self { days: readings.map(|date| date?.days[0]), year, is_dotted: mark == b'.' })
    }
}
