//! The fast path: `2024-01-31T22:05:00`, with any fraction and a `Z` or an offset such as `+01:00`.

use super::clock::{Clock, SECOND};
use super::zone::Zone;
use chrono::NaiveDate;

const SCALES: [u32; 10] =
    [1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1_000, 100, 10, 1];

/// The days since 1970 and the time, or `None` for any other spelling.
#[inline(always)]
pub(super) fn parse(cell: &[u8]) -> Option<(i32, Clock)> {
    let (start, mut rest) = cell.split_first_chunk::<19>()?;
    let date = pairs(&start[..8], b"0000-00-")?;
    let time = pairs(&start[11..], b"00:00:00")?;
    let day = two_digits(start[8], start[9])?;
    let (hour, minute, second) = (time[0], time[3], time[6]);
    if !matches!(start[10], b'T' | b' ') || hour > 23 || minute > 59 || second > 59 {
        return None;
    }
    let mut fraction = 0;
    if let [b'.' | b',', after @ ..] = rest {
        let mut count = 0;
        while let Some(digit @ b'0'..=b'9') = after.get(count).filter(|_| count < 9) {
            (fraction, count) = (fraction * 10 + u32::from(digit - b'0'), count + 1);
        }
        (fraction, rest) = (fraction * SCALES[count], after.get(count..).filter(|_| count > 0)?);
    }
    let offset = |sign: u8, hours: u8, minutes: u8| {
        let seconds = (i32::from(hours) * 60 + i32::from(minutes)) * 60;
        (hours < 24 && minutes < 60).then_some(Zone::Fixed(if sign == b'-' {
            -seconds
        } else {
            seconds
        }))
    };
    let zone = match *rest {
        [] => None,
        [b'Z'] | [b' ', b'U', b'T', b'C'] => Some(Zone::Fixed(0)),
        [sign @ (b'+' | b'-'), a, b] => Some(offset(sign, two_digits(a, b)?, 0)?),
        [sign @ (b'+' | b'-'), a, b, b':', c, d] | [sign @ (b'+' | b'-'), a, b, c, d] => {
            Some(offset(sign, two_digits(a, b)?, two_digits(c, d)?)?)
        }
        _ => return None,
    };
    let year = i32::from(date[0]) * 100 + i32::from(date[2]);
    let days = NaiveDate::from_ymd_opt(year, date[5].into(), day.into())?.to_epoch_days();
    let seconds = (i64::from(hour) * 60 + i64::from(minute)) * 60 + i64::from(second);
    let nanos = (seconds * SECOND as i64 + i64::from(fraction)).into();
    Some((days, Clock { nanos, zone, has_seconds: true, is_pair: false }))
}

/// If `text` has digits where `shape` has zeros and its other bytes elsewhere: at each place, the
/// value of the two digits that begin there.
#[inline(always)]
fn pairs(text: &[u8], shape: &[u8; 8]) -> Option<[u8; 8]> {
    const ONES: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(*text.first_chunk()?) ^ u64::from_le_bytes(*shape);
    // This sets the top bit of a byte that is above 9 in a digit's place, or above 0 elsewhere.
    let slack = u64::from_le_bytes(shape.map(|byte| if byte == b'0' { 0x76 } else { 0x7f }));
    let fits = (digits.wrapping_add(slack) | digits) & (ONES * 0x80) == 0;
    fits.then(|| (digits * 10 + (digits >> 8)).to_le_bytes())
}

#[inline(always)]
fn two_digits(tens: u8, ones: u8) -> Option<u8> {
    (tens.is_ascii_digit() && ones.is_ascii_digit()).then(|| (tens - b'0') * 10 + (ones - b'0'))
}
