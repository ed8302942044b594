//! Times of day, durations and offsets from UTC.

use super::{DAY, SECOND, Scanner, names, value};

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::text) struct Clock {
    /// Since midnight in UTC.
    pub(super) nanos: i128,
    pub(in crate::text) has_offset: bool,
    pub(in crate::text) has_seconds: bool,
    /// Whether it is past `24:00`, and so no time of day.
    pub(in crate::text) is_duration: bool,
}

/// Where the time in a cell begins.
pub(super) fn find(cell: &[u8]) -> Option<usize> {
    if cell.get(8) == Some(&b'T') && cell[..8].iter().all(u8::is_ascii_digit) {
        return Some(9);
    }
    let colon = cell.iter().position(|&byte| byte == b':')?;
    let digits = cell[..colon].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    // Web server logs put a colon between the year and the hour.
    Some(if digits == 4 && colon > 4 { colon + 1 } else { colon - digits })
}

impl Clock {
    /// Reads `9:30`, `09:30:15.25 pm`, `093015Z` or `09:30:15 +02:00`.
    pub(super) fn parse(text: &mut Scanner) -> Option<Self> {
        let first = text.digits();
        let two_digits =
            |text: &mut Scanner| Some(text.digits()).filter(|digits| digits.len() == 2).map(value);
        let (mut hour, minute, second) = match (first.len(), text.eat(b":")) {
            (1..=4, Some(_)) => {
                let minute = two_digits(text)?;
                let second = if text.eat(b":").is_some() { Some(two_digits(text)?) } else { None };
                (value(first), minute, second)
            }
            (4, None) => (value(&first[..2]), value(&first[2..]), None),
            (6, None) => (value(&first[..2]), value(&first[2..4]), Some(value(&first[4..]))),
            _ => return None,
        };
        let fraction = if second.is_some() { fraction(text)? } else { 0 };
        if let Some(afternoon) = half_of_day(text) {
            hour = (hour <= 12).then_some(hour % 12 + if afternoon { 12 } else { 0 })?;
        }
        let within_minute = match second.unwrap_or(0) {
            second @ 0..60 => i128::from(second) * SECOND + fraction,
            // A leap second comes after the rest of its minute and before the next.
            60 => 60 * SECOND - 1,
            _ => return None,
        };
        let local = i128::from(hour * 60 + minute) * 60 * SECOND + within_minute;
        let offset = offset_minutes(text);
        (minute < 60).then_some(Self {
            nanos: local - i128::from(offset.unwrap_or(0)) * 60 * SECOND,
            has_offset: offset.is_some(),
            has_seconds: second.is_some(),
            is_duration: local > DAY,
        })
    }
}

/// The nanoseconds after the seconds, or `None` if they are finer than that.
fn fraction(text: &mut Scanner) -> Option<i128> {
    if !matches!(text.0, [b'.' | b',', b'0'..=b'9', ..]) {
        return Some(0);
    }
    text.eat(b".,");
    let digits = text.digits();
    let (nanos, finer) = digits.split_at(digits.len().min(9));
    let scale = 10u32.pow(9 - nanos.len() as u32);
    finer.iter().all(|&digit| digit == b'0').then(|| (value(nanos) * scale).into())
}

/// Takes `AM` or `p.m.` and tells whether it is the afternoon.
fn half_of_day(text: &mut Scanner) -> Option<bool> {
    let mut ahead = *text;
    ahead.skip_spaces();
    let half = ahead.eat(b"aApP")?;
    ahead.eat(b".");
    ahead.eat(b"mM")?;
    ahead.eat(b".");
    *text = ahead;
    Some(half.eq_ignore_ascii_case(&b'p'))
}

/// Takes `Z`, `EST`, `+02`, `GMT+0100 (CET)`, `+0000 UTC` or `+01:00[Europe/Paris]`.
fn offset_minutes(text: &mut Scanner) -> Option<i32> {
    let named = zone(text);
    // After a name, only GMT and UTC can take an offset.
    let Some(offset) = named.is_none_or(|named| named == 0).then(|| signed_offset(text)).flatten()
    else {
        return named;
    };
    zone(text);
    if let [b'[', .., b']'] | [b'(', .., b')'] = text.0.trim_ascii_start() {
        text.0 = &[];
    }
    Some(offset)
}

fn zone(text: &mut Scanner) -> Option<i32> {
    let mut ahead = *text;
    ahead.skip_spaces();
    let minutes = names::zone_minutes(ahead.take_while(u8::is_ascii_alphabetic))?;
    *text = ahead;
    Some(minutes)
}

fn signed_offset(text: &mut Scanner) -> Option<i32> {
    let mut ahead = *text;
    ahead.skip_spaces();
    let sign = if ahead.eat(b"+-")? == b'-' { -1 } else { 1 };
    let digits = ahead.digits();
    let (hours, minutes) = match (digits.len(), ahead.eat(b":")) {
        (1 | 2, Some(_)) => (digits, Some(ahead.digits()).filter(|minutes| minutes.len() == 2)?),
        (1 | 2, None) => (digits, &[][..]),
        (4, None) => digits.split_at(2),
        _ => return None,
    };
    let (hours, minutes) = (value(hours), value(minutes));
    (hours < 24 && minutes < 60).then(|| {
        *text = ahead;
        sign * (hours * 60 + minutes) as i32
    })
}
