//! 64-bit keys that follow the order of a column's stored values.

use crate::kind::{Kind, Scale, Storage};
use crate::{Strings, Values};
use std::ops::RangeInclusive;

const SIGN: u64 = 1 << 63;

/// A map from values to keys that never reverses two values. It is fixed before any value is read.
#[derive(Debug)]
pub(crate) enum Keys {
    /// Values of up to 64 bits: different values get different keys.
    Exact,
    /// Wide integers: the distance above `base`, less its lowest `shift` bits, saturating.
    Wide { base: i128, shift: u32 },
    /// Strings: the bytes expected at each position. Fewer choices let more positions count.
    Strings(Vec<RangeInclusive<u8>>),
}

impl Keys {
    /// `extremes` are the least and greatest values that the files claim to hold. They decide only
    /// how many values share a key: the order is kept even if they are wrong.
    pub(crate) fn new(kind: &Kind, extremes: &Values) -> Self {
        match (kind.storage, extremes) {
            (Storage::Strings, Values::Strings(strings)) => Self::Strings(template(strings)),
            (Storage::Strings, _) => Self::Strings(template(&Strings::default())),
            (Storage::Wide, Values::Instants(values)) if !values.is_empty() => {
                let least = values.iter().fold(i128::MAX, |a, &b| a.min(b));
                Self::spanning(least, values.iter().fold(least, |a, &b| a.max(b)))
            }
            (Storage::Wide, _) if matches!(kind.scale, Scale::Own(_)) => {
                Self::spanning(i128::MIN, i128::MAX)
            }
            (Storage::Wide, _) => Self::spanning(i64::MIN.into(), i64::MAX.into()),
            _ => Self::Exact,
        }
    }

    fn spanning(least: i128, greatest: i128) -> Self {
        let shift = 64u32.saturating_sub(greatest.abs_diff(least).leading_zeros());
        Self::Wide { base: least, shift }
    }

    /// The key of each value.
    pub(crate) fn of(&self, values: Values) -> Vec<u64> {
        match (values, self) {
            (Values::Unsigned(values), _) => values,
            (Values::Signed(values), _) => values.into_iter().map(|v| v as u64 ^ SIGN).collect(),
            (Values::Floats(values), _) => values.into_iter().map(float_key).collect(),
            (Values::Instants(values), &Self::Wide { base, shift }) => {
                let key = |v: i128| u64::try_from(v.max(base).abs_diff(base) >> shift);
                values.into_iter().map(|value| key(value).unwrap_or(u64::MAX)).collect()
            }
            (Values::Strings(strings), Self::Strings(template)) => {
                strings.iter().map(|string| string_key(string, template)).collect()
            }
            _ => unreachable!("a column's keys are made for its storage"),
        }
    }

    /// Undoes [`of`](Self::of), but for the low bits or last bytes that a key leaves out.
    pub(crate) fn undo(&self, storage: Storage, keys: impl Iterator<Item = u64>) -> Values {
        let float = |key: u64| f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN });
        match (self, storage) {
            (&Self::Wide { base, shift }, _) => {
                let value = |key| base.saturating_add_unsigned(u128::from(key) << shift);
                Values::Instants(keys.map(value).collect())
            }
            (Self::Strings(template), _) => {
                Values::Strings(keys.map(|key| string_start(key, template)).collect())
            }
            (_, Storage::Signed) => Values::Signed(keys.map(|key| (key ^ SIGN) as i64).collect()),
            (_, Storage::Floats) => Values::Floats(keys.map(float).collect()),
            _ => Values::Unsigned(keys.collect()),
        }
    }
}

/// Adding zero turns -0.0 into 0.0.
fn float_key(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

/// Guesses the shape of a column from a few of its strings: a shared prefix, then digits where all
/// have digits and punctuation where all have the same. ISO 8601 times keep their milliseconds.
fn template(examples: &Strings) -> Vec<RangeInclusive<u8>> {
    let mut template = Vec::new();
    let mut in_prefix = true;
    for (position, &byte) in examples.iter().next().unwrap_or_default().iter().enumerate() {
        let all = |test: &dyn Fn(u8) -> bool| {
            examples.iter().all(|example| example.get(position).is_some_and(|&b| test(b)))
        };
        let shared = all(&|other| other == byte);
        in_prefix &= shared;
        template.push(if in_prefix || (shared && !byte.is_ascii_digit()) {
            byte..=byte
        } else if all(&|other| other.is_ascii_digit()) {
            b'0'..=b'9'
        } else {
            0..=u8::MAX
        });
    }
    template.extend(std::iter::repeat_n(0..=u8::MAX, 8));
    template
}

/// Narrows a range of keys byte by byte. The range's first key is for strings that end here or go
/// on below the expected bytes, its last for those above, and the rest is shared out evenly.
fn string_key(string: &[u8], template: &[RangeInclusive<u8>]) -> u64 {
    let (mut first, mut count) = (0, u64::MAX);
    for (byte, expected) in string.iter().zip(template) {
        let share = count.saturating_sub(2) / (u64::from(expected.end() - expected.start()) + 1);
        if share == 0 || byte < expected.start() {
            break;
        }
        if byte > expected.end() {
            return first + count - 1;
        }
        first += 1 + share * u64::from(byte - expected.start());
        count = share;
    }
    first
}

/// The bytes that every string with this key starts with.
fn string_start(key: u64, template: &[RangeInclusive<u8>]) -> Vec<u8> {
    let (mut offset, mut count) = (key, u64::MAX);
    let byte = |expected: &RangeInclusive<u8>| {
        count = count.saturating_sub(2) / expected.len() as u64;
        let index = offset.checked_sub(1)?.checked_div(count)?;
        offset = (offset - 1) % count;
        expected.clone().nth(usize::try_from(index).ok()?)
    };
    template.iter().map_while(byte).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(extremes: [&str; 2], strings: &[String]) -> Vec<u64> {
        let template = template(&extremes.into_iter().collect());
        Keys::Strings(template).of(Values::Strings(strings.iter().collect()))
    }

    #[test]
    fn strings_keep_their_order_whatever_the_extremes() {
        let mut strings = vec![String::new()];
        for start in 0..1555 {
            let stem = strings[start].clone();
            strings.extend("\0-09a\u{ff}".chars().map(|c| format!("{stem}{c}")));
        }
        strings.sort();
        for extremes in [["", ""], ["a0-0", "a9-9"], ["00", "00"], ["9", "-"]] {
            assert!(keys(extremes, &strings).is_sorted(), "{extremes:?}");
        }
    }

    #[test]
    fn timestamps_as_text_keep_their_milliseconds() {
        let times: Vec<String> =
            (0..1000).map(|ms| format!("2024-03-01T10:00:00.{ms:03}Z")).collect();
        let keys = keys(["1999-01-01T00:00:00.000Z", "2025-12-31T23:59:59.999Z"], &times);
        assert!(keys.is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn keys_lead_back_to_their_values() {
        let strings = |all: &[&str]| Values::Strings(all.iter().collect());
        let text = || Keys::Strings(template(&["id-00", "id-99"].into_iter().collect()));
        for (keys, storage, values) in [
            (Keys::Exact, Storage::Signed, Values::Signed(vec![i64::MIN, -1, 7])),
            (Keys::Exact, Storage::Floats, Values::Floats(vec![f64::NEG_INFINITY, -0.5, 3.0])),
            (Keys::spanning(-8, 1 << 40), Storage::Wide, Values::Instants(vec![-8, 12_345])),
            (text(), Storage::Strings, strings(&["", "id-4", "id-42", "id-99 ok"])),
        ] {
            assert_eq!(keys.undo(storage, keys.of(values.clone()).into_iter()), values);
        }
        let odd = text().of(strings(&["id-4x", "id-4!", "z"]));
        assert_eq!(text().undo(Storage::Strings, odd.into_iter()), strings(&["id-4", "id-4", ""]));
    }

    #[test]
    fn wide_integers_saturate_outside_the_extremes() {
        let values = vec![i128::MIN, -1, 0, 1 << 40, 1 << 100, i128::MAX];
        let keys = Keys::spanning(0, 1 << 100).of(Values::Instants(values));
        assert_eq!(keys, [0, 0, 0, 8, 1 << 63, u64::MAX]);
    }
}
