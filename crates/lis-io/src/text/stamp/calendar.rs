//! Dates in numbers and in words.

use super::{Scanner, names, value};
use crate::text::DateOrder;
use chrono::NaiveDate;

/// A leap year, for dates that give none.
const ANY_YEAR: u32 = 2000;

/// How a date gives its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::text) enum Year {
    Full,
    /// From 1969 to 2068, as in POSIX.
    TwoDigits,
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::text) struct Date {
    /// The days since 1970 under each [`DateOrder`]. At least one is there.
    pub(super) days: [Option<i32>; 3],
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
    is_hyphenated: bool,
}

impl<'a> Parts<'a> {
    fn scan(&mut self, mut text: Scanner<'a>) -> Option<()> {
        while let Some(&next) = text.0.first() {
            if next.is_ascii_digit() {
                *self.numbers.get_mut(self.count)? = text.digits();
                self.marks[self.count] = text.0.first().copied().unwrap_or_default();
                self.count += 1;
            } else if self.count > 0 && text.eat(b"-/.,: ").is_some() {
                self.is_hyphenated |= next == b'-';
            } else {
                let word = text.take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii());
                self.take_word(word)?;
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
    /// Reads the date that stands `before` and `after` a time.
    pub(super) fn parse(before: &[u8], after: &[u8], stated: Option<DateOrder>) -> Option<Self> {
        let mut parts = Parts::default();
        parts.scan(Scanner(before))?;
        parts.scan(Scanner(after.trim_ascii_start()))?;
        let [a, b, c] = parts.numbers;
        let lengths = [a.len(), b.len(), c.len()];
        let Parts { month, marks: [mark, second_mark, _], .. } = parts;
        let is_joined = b"-/.".contains(&mark);
        match (month, lengths) {
            (None, [4, 1, 0]) if parts.is_quarter => Self::quarter(a, b),
            (None, [1, 4, 0]) if parts.is_quarter => Self::quarter(b, a),
            _ if parts.is_quarter => None,
            (None, [8, 0, 0]) if mark == b'T' => Self::new(&a[..4], value(&a[4..6]), &a[6..]),
            (None, [4, 1..=2, 0]) if is_joined && mark != b'.' => Self::new(a, value(b), b"1"),
            (None, [1..=2, 4, 0]) if is_joined && mark != b'.' => Self::new(b, value(a), b"1"),
            (None, _) if !is_joined || mark != second_mark => None,
            (None, [4, 1..=2, 1..=2]) => Self::new(a, value(b), c),
            // Version numbers such as 1.2.10 are no dates.
            (None, [1, _, 2] | [_, 1, 2]) if mark == b'.' => None,
            (None, [1..=2, 1..=2, 2 | 4]) => Self::in_any_order([a, b, c], mark, stated),
            (None, _) => None,
            (Some((month, _)), [4, 1..=2, 0]) => Self::new(a, month, b),
            (Some((month, 1)), [2, 1..=2, 0]) if stated == Some(DateOrder::YearFirst) => {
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
        Some(Self { days: [Some(days); 3], year, is_dotted: false })
    }

    fn quarter(year: &[u8], quarter: &[u8]) -> Option<Self> {
        Self::new(year, (3 * value(quarter)).checked_sub(2)?, b"1")
    }

    /// A short year comes first only between hyphens, or if the caller says so.
    fn in_any_order([a, b, c]: [&[u8]; 3], mark: u8, stated: Option<DateOrder>) -> Option<Self> {
        let year_may_lead =
            (a.len(), c.len()) == (2, 2) && (mark == b'-' || stated == Some(DateOrder::YearFirst));
        let readings = [
            Self::new(c, value(b), a),
            Self::new(c, value(a), b),
            Self::new(a, value(b), c).filter(|_| year_may_lead),
        ];
        let year = readings.iter().flatten().next()?.year;
        Some(Self { days: readings.map(|date| date?.days[0]), year, is_dotted: mark == b'.' })
    }
}
