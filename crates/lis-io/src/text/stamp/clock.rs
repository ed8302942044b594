//! Times of day, and durations that are written like them.

use super::zone::Zone;
use crate::text::scanner::{Scanner, value};

pub(in crate::text) const SECOND: i128 = 1_000_000_000;
pub(in crate::text) const DAY: i128 = 86_400 * SECOND;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::text) struct Clock {
    /// Since midnight in its own zone.
    pub(in crate::text) nanos: i128,
    pub(in crate::text) zone: Option<Zone>,
    pub(in crate::text) has_seconds: bool,
    /// Whether it is two numbers alone, such as `18:12`, which may be minutes and seconds.
    pub(in crate::text) is_pair: bool,
}

/// Where the time in a cell begins, if it has colons or is the `T` form of ISO 8601.
pub(super) fn find(cell: &[u8]) -> Option<usize> {
    if cell.get(8) == Some(&b'T') && cell[..8].iter().all(u8::is_ascii_digit) {
        return Some(9);
    }
    // Cameras put colons in the date too.
    if let [_, _, _, _, b':', _, _, b':', _, _, b' ', b'0'..=b'9', ..] = cell {
        return Some(11);
    }
    let colon = cell.iter().position(|&byte| byte == b':')?;
    let start = colon - cell[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let follows_month = start >= 3 && cell[start - 3..start].iter().all(u8::is_ascii_alphabetic);
    // Web server logs and SAS put a colon between the year and the hour.
    Some(if start > 0 && (colon - start == 4 || follows_month) { colon + 1 } else { start })
}

/// Where a time such as `22.05.00` begins after a date, as Oracle and Db2 write it.
pub(super) fn find_dotted(cell: &[u8]) -> Option<usize> {
    let is_time = |start: &usize| {
        let text = &mut Scanner(&cell[*start..]);
        matches!(text.digits().len(), 1 | 2)
            && (0..2).all(|_| text.eat(b".").is_some() && text.digits().len() == 2)
    };
    (6..cell.len()).filter(|&start| b" -T".contains(&cell[start - 1])).find(is_time)
}

/// Where the time begins in `20240131220500`, `240131 220500` or `0131/220500`.
pub(super) fn find_compact(cell: &[u8]) -> Option<usize> {
    let text = &mut Scanner(cell);
    match text.digits().len() {
        12 | 14 | 17 => Some(8),
        date @ (4 | 6 | 8) if text.eat(b" _-/").is_some() && text.digits().len() == 6 => {
            Some(date + 1)
        }
        _ => None,
    }
}

impl Clock {
    /// Reads `9:30`, `09:30:15.25 pm`, `093015Z` or `09:30:15 +02:00`. After a date, minutes and
    /// seconds may lack their leading zero.
    pub(super) fn parse(text: &mut Scanner, follows_date: bool) -> Option<Self> {
        let first = text.digits();
        let part = |text: &mut Scanner| {
            let digits = text.digits();
            (digits.len() == 2 || (digits.len() == 1 && follows_date)).then(|| value(digits))
        };
        let (mut hour, minute, second, mut fraction) = match first.len() {
            1..=4 if let Some(mark) = text.eat(if follows_date { b":." } else { b":" }) => {
                let minute = part(text)?;
                match text.0 {
                    [next, b'0'..=b'9', ..] if *next == mark => {
                        text.eat(&[mark]);
                        (value(first), minute, Some(part(text)?), 0)
                    }
                    // Only seconds have a fraction, so `1:02.5` begins with minutes.
                    [b'.', b'0'..=b'9', ..] if !follows_date => {
                        (value(first) / 60, value(first) % 60, Some(minute), 0)
                    }
                    _ => (value(first), minute, None, 0),
                }
            }
            4 => (value(&first[..2]), value(&first[2..]), None, 0),
            6 | 9 => {
                let milliseconds = i128::from(value(&first[6..])) * 1_000_000;
                (value(&first[..2]), value(&first[2..4]), Some(value(&first[4..6])), milliseconds)
            }
            _ => return None,
        };
        if second.is_some() {
            fraction += Self::fraction(text, follows_date)?;
        }
        let is_bare = text.0.is_empty();
        if let Some(afternoon) = text.attempt(half_of_day) {
            hour = (hour <= 12).then_some(hour % 12 + if afternoon { 12 } else { 0 })?;
        }
        let within_minute = match second.unwrap_or(0) {
            second @ 0..60 => i128::from(second) * SECOND + fraction,
            // A leap second comes after the rest of its minute and before the next.
            60 => 60 * SECOND - 1,
            _ => return None,
        };
        let zone = Zone::parse(text);
        // What follows a zone in brackets is its name again, and Go adds a monotonic reading.
        if let (Some(_), [b'[', .., b']'] | [b'(', .., b')'] | [b'm', b'=', ..]) =
            (zone, text.0.trim_ascii_start())
        {
            text.0 = &[];
        }
        (minute < 60).then_some(Self {
            nanos: i128::from(hour * 60 + minute) * 60 * SECOND + within_minute,
            zone,
            has_seconds: second.is_some(),
            is_pair: is_bare && second.is_none() && !follows_date,
        })
    }

    /// The nanoseconds after the seconds, or `None` if they are finer than that.
    fn fraction(text: &mut Scanner, follows_date: bool) -> Option<i128> {
        let (&[mark @ (b'.' | b',' | b':'), b'0'..=b'9', ..], true) =
            (text.0, follows_date || !text.0.starts_with(b":"))
        else {
            return Some(0);
        };
        text.eat(&[mark]);
        let digits = text.digits();
        let (nanos, finer) = digits.split_at(digits.len().min(9));
        // After a colon comes a count of milliseconds, which need not have three digits.
        let places = if mark == b':' { nanos.len().max(3) } else { nanos.len() };
        let scale = 10u32.pow(9 - places as u32);
        finer.iter().all(|&digit| digit == b'0').then(|| (value(nanos) * scale).into())
    }
}

/// Takes `AM` or `p.m.` and tells whether it is the afternoon.
pub(in crate::text) fn half_of_day(text: &mut Scanner) -> Option<bool> {
    text.spaces();
    let half = text.eat(b"aApP")?;
    text.eat(b".");
    text.eat(b"mM")?;
    text.eat(b".");
    // `America/Lima` and a host named `amber` are something else.
    (!text.0.first().is_some_and(u8::is_ascii_alphanumeric))
        .then_some(half.eq_ignore_ascii_case(&b'p'))
}
