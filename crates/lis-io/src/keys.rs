//! 64-bit keys that follow the order of a column's stored values.
//!
//! Values of up to 64 bits each have a key of their own. Strings and wider integers cannot: their
//! key is `2 × code + 1` if other values may share the code, and `2 × code` if none does.

use crate::kind::{Kind, Scale, Storage};
use crate::{Strings, Values};
use std::ops::RangeInclusive;

/// The number of codes, which leaves the last bit of a key to say whether it is shared.
const CODES: u64 = 1 << 63;

/// The examples of wide integers take at most this many bits of the codes, a quarter of them, so
/// that values somewhat beyond the examples keep codes of their own.
const EXAMPLE_BITS: u32 = 61;

/// A map from values to keys that never reverses two values. It must not depend on the values that
/// a sample's bounds are taken from.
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
    /// `examples` are some of the column's values, or those that its files claim to be the least
    /// and the greatest. They decide only how many values share a key: the order is kept even if
    /// they are wrong.
    pub(crate) fn new(kind: &Kind, examples: &Values) -> Self {
        match (kind.storage, examples) {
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
        let bits = u128::BITS - greatest.abs_diff(least).leading_zeros();
        let shift = bits.saturating_sub(EXAMPLE_BITS);
        let margin = 1u128.checked_shl(EXAMPLE_BITS + shift).unwrap_or(u128::MAX);
        Self::Wide { base: least.saturating_sub_unsigned(margin), shift }
    }

    /// The key of each value.
    pub(crate) fn of(&self, values: Values) -> Vec<u64> {
        match (values, self) {
            (Values::Instants(values), &Self::Wide { base, shift }) => {
                values.into_iter().map(|value| wide_key(value, base, shift)).collect()
            }
            (Values::Strings(strings), Self::Strings(template)) => {
                strings.iter().map(|string| string_key(string, template)).collect()
            }
            (values, _) => values.into_ordinals().expect("keys are made for the column's storage"),
        }
    }

    /// Undoes [`of`](Self::of), but for the low bits or last bytes that a key leaves out.
    pub(crate) fn undo(&self, storage: Storage, keys: impl Iterator<Item = u64>) -> Values {
        match (self, storage) {
            (&Self::Wide { base, shift }, _) => {
                let steps = |key: u64| u128::from((key / 2).saturating_sub(1));
                let value =
                    |key| base.saturating_add_unsigned(steps(key).saturating_mul(1 << shift));
                Values::Instants(keys.map(value).collect())
            }
            (Self::Strings(template), _) => {
                Values::Strings(keys.map(|key| string_start(key / 2, template)).collect())
            }
            (_, Storage::Signed) => Values::Signed(Vec::new()).with_ordinals(keys),
            (_, Storage::Floats) => Values::Floats(Vec::new()).with_ordinals(keys),
            _ => Values::Unsigned(keys.collect()),
        }
    }
}

/// The keys of values that are not in a file, made as a [`Column`](crate::Column) makes its own.
///
/// A greater value never has a smaller key. Unless [`is_exact`](Self::is_exact), different values
/// may share an odd key; an even key always stands for one value.
#[derive(Debug)]
pub struct KeyMap {
    keys: Keys,
    storage: Storage,
}

impl KeyMap {
    /// The map for values of the type of `examples`, which tells apart best those that resemble
    /// them. [`Values::Numbers`] have none.
    pub fn fit(examples: &Values) -> Option<Self> {
        let storage = match examples {
            Values::Signed(_) => Storage::Signed,
            Values::Unsigned(_) => Storage::Unsigned,
            Values::Floats(_) => Storage::Floats,
            Values::Instants(_) => Storage::Wide,
            Values::Strings(_) => Storage::Strings,
            Values::Numbers(_) => return None,
        };
        Some(Self { keys: Keys::new(&Kind::new(storage, Scale::Plain, ""), examples), storage })
    }

    /// Whether different values always have different keys.
    pub fn is_exact(&self) -> bool {
        matches!(self.keys, Keys::Exact)
    }

    /// The key of each value, or `None` if they are not of the map's type.
    pub fn keys(&self, values: Values) -> Option<Vec<u64>> {
        let fits = values.is_empty() || values.same_type(&self.values(&[]));
        fits.then(|| if values.is_empty() { Vec::new() } else { self.keys.of(values) })
    }

    /// The values that `keys` stand for, less the last bytes or lowest bits that a key leaves out.
    pub fn values(&self, keys: &[u64]) -> Values {
        self.keys.undo(self.storage, keys.iter().copied())
    }
}

fn key(code: u64, is_shared: bool) -> u64 {
    2 * code + u64::from(is_shared)
}

/// The first code is for all values below `base`, and the last for all that are too far above it.
fn wide_key(value: i128, base: i128, shift: u32) -> u64 {
    let distance = value.abs_diff(base);
    match u64::try_from(distance >> shift) {
        _ if value < base => key(0, true),
        Ok(steps) if steps < CODES - 2 => key(steps + 1, distance.trailing_zeros() < shift),
        _ => key(CODES - 1, true),
    }
}

/// Guesses the shape of a column from a few of its strings: a shared prefix, then digits where all
/// have digits and punctuation where all have the same. ISO 8601 times keep their milliseconds.
fn template(examples: &Strings) -> Vec<RangeInclusive<u8>> {
    let first = examples.iter().next().unwrap_or_default();
    let mut template: Vec<RangeInclusive<u8>> = Vec::new();
    let mut in_prefix = true;
    for (position, &byte) in first.iter().enumerate() {
        let all_in = |range: RangeInclusive<u8>| {
            examples.iter().all(|example| example.get(position).is_some_and(|b| range.contains(b)))
        };
        let shared = all_in(byte..=byte);
        in_prefix &= shared;
        // Minutes and seconds end at 59. Without gaps after them, keys rise evenly with the time,
        // and the estimator can interpolate between them.
        let follows_colon = template.last() == Some(&(b':'..=b':'));
        template.push(if in_prefix || (shared && !byte.is_ascii_digit()) {
            byte..=byte
        } else if follows_colon && all_in(b'0'..=b'5') {
            b'0'..=b'5'
        } else if all_in(b'0'..=b'9') {
            b'0'..=b'9'
        } else {
            0..=u8::MAX
        });
    }
    template.extend(std::iter::repeat_n(0..=u8::MAX, size_of::<u64>()));
    template
}

/// Narrows a range of codes byte by byte. The range's first code is for strings that end here or go
/// on below the expected bytes, its last for those above, and the rest is shared out evenly.
fn string_key(string: &[u8], template: &[RangeInclusive<u8>]) -> u64 {
    let (mut first, mut count) = (0, CODES);
    for (position, byte) in string.iter().enumerate() {
        let Some(expected) = template.get(position) else { return key(first, true) };
        let share = count.saturating_sub(2) / expected.len() as u64;
        if share == 0 || byte < expected.start() {
            return key(first, true);
        }
        if byte > expected.end() {
            return key(first + count - 1, true);
        }
        first += 1 + share * u64::from(byte - expected.start());
        count = share;
    }
    key(first, false)
}

/// The bytes that every string with this code starts with.
fn string_start(code: u64, template: &[RangeInclusive<u8>]) -> Vec<u8> {
    let (mut offset, mut count) = (code, CODES);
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
            let only_odd_keys_repeat = |a: &u64, b: &u64| a < b || (a == b && a % 2 == 1);
            assert!(keys(extremes, &strings).is_sorted_by(only_odd_keys_repeat), "{extremes:?}");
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
    fn wide_integers_share_only_odd_keys() {
        let values =
            [i128::MIN, i128::MIN + 1, -1, 0, 1, 2, 1 << 40, 1 << 100, i128::MAX - 1, i128::MAX];
        for (least, greatest) in
            [(0, 5), (0, 1 << 100), (i128::MIN, i128::MAX), (i128::MAX, i128::MAX)]
        {
            let keys = Keys::spanning(least, greatest).of(Values::Instants(values.into()));
            assert!(keys.is_sorted_by(|a, b| a < b || (a == b && a % 2 == 1)), "{keys:?}");
        }
        let near = Keys::spanning(0, 5).of(Values::Instants(vec![-1000, 0, 1, 1000]));
        assert!(near.iter().all(|key| key % 2 == 0));
    }
}
