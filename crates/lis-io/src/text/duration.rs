//! Durations in several units: `1h2m3.5s`, `2 days, 3 hours`, and `P1DT2H` of ISO 8601.

use super::scanner::{Scanner, value};
use super::units::Quantity;

/// The nanoseconds in a duration, whose units must get smaller from left to right.
pub(super) fn parse(cell: &[u8]) -> Option<i128> {
    let text = &mut Scanner(cell);
    let sign = if text.eat(b"-").is_some() { -1 } else { 1 };
    let is_iso = text.eat(b"P").is_some();
    let (mut nanos, mut last_factor, mut is_in_time) = (0, u64::MAX, false);
    loop {
        is_in_time |= is_iso && text.eat(b"T").is_some();
        let (whole, fraction) = (text.digits(), text.eat(b".").map_or(&[][..], |_| text.digits()));
        if !(1..=9).contains(&whole.len()) || fraction.len() > 9 {
            return None;
        }
        text.spaces();
        let factor = match is_iso {
            // Before the `T`, an `M` counts months, which have no fixed length.
            true => Quantity::Time
                .factor(&[text.eat(if is_in_time { b"HMS" } else { b"WD" })?.to_ascii_lowercase()]),
            false => Quantity::Time.factor(text.word()),
        };
        last_factor = factor.filter(|&factor| factor < last_factor)?;
        let in_nanos = |digits| i128::from(value(digits)) * i128::from(last_factor);
        nanos += in_nanos(whole) + in_nanos(fraction) / 10i128.pow(fraction.len() as u32);
        if text.0.is_empty() {
            return Some(sign * nanos);
        }
        text.take_while(|byte| b", ".contains(byte));
    }
}
