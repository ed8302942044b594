//! Sizes and shares as people type them: `1e12`, `2^30`, `5M`, `64MiB`, `1%`, `1/32`.

use lis_table::Amount;
use std::time::Duration;

/// Decimal and binary multiples, by their first letter.
const MULTIPLES: &str = "kmgtp";

/// A non-negative decimal number, held exactly.
#[derive(Clone, Copy, Debug)]
struct Fraction {
    numerator: u128,
    denominator: u128,
}

impl Fraction {
    /// Reads digits with an optional point and exponent, or a power.
    fn parse(text: &str) -> Option<Self> {
        if let Some((base, exponent)) = text.split_once('^') {
            let numerator = base.parse::<u128>().ok()?.checked_pow(exponent.parse().ok()?)?;
            return Some(Self { numerator, denominator: 1 });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: u128 = format!("{whole}{decimals}").replace('_', "").parse().ok()?;
        let places = i32::try_from(decimals.replace('_', "").len()).ok()?;
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(places)?;
        let scale = 10u128.checked_pow(exponent.unsigned_abs())?;
        Some(match exponent {
            0.. => Self { numerator: digits.checked_mul(scale)?, denominator: 1 },
            _ => Self { numerator: digits, denominator: scale },
        })
    }

    /// Reads a number that may end in `k`, `M`, ... for powers of 1000 or `Ki`, `Mi`, ... of 1024.
    fn parse_scaled(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        let power = |letter| MULTIPLES.find(char::from(letter)).map(|index| index as u32 + 1);
        let factor = match text.as_bytes()[number.len()..] {
            [] => 1,
            [letter] => 1000u128.pow(power(letter)?),
            [letter, b'i'] => 1024u128.pow(power(letter)?),
            _ => return None,
        };
        let plain = Self::parse(number.trim_end())?;
        Some(Self { numerator: plain.numerator.checked_mul(factor)?, ..plain })
    }

    fn floor(self) -> Option<u64> {
        (self.numerator / self.denominator).try_into().ok()
    }
}

/// A whole number.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    let whole = Fraction::parse_scaled(text).filter(|n| n.numerator % n.denominator == 0);
    whole
        .and_then(Fraction::floor)
        .ok_or_else(|| "expected a whole number below 2^64, such as 5000, 5M, 1e12 or 2^30".into())
}

/// A number of bytes above zero.
pub(crate) fn bytes(text: &str) -> Result<u64, String> {
    let size = Fraction::parse_scaled(text.strip_suffix(['B', 'b']).unwrap_or(text));
    size.and_then(Fraction::floor).filter(|&bytes| bytes > 0).ok_or_else(|| {
        "expected a size from 1 to 2^64 - 1 bytes, such as 500MB, 4GiB or 2^30".into()
    })
}

/// A count above zero, or a percentage.
pub(crate) fn count_or_share(text: &str) -> Result<Amount, String> {
    match share(text) {
        Some(share) => share,
        None => match count(text)? {
            0 => Err("the budget must allow at least one read".into()),
            reads => Ok(Amount::from(reads)),
        },
    }
}

/// A number of bytes, or a percentage.
pub(crate) fn bytes_or_share(text: &str) -> Result<Amount, String> {
    share(text).unwrap_or_else(|| bytes(text).map(Amount::from))
}

/// `None` if the text is not meant as a percentage.
fn share(text: &str) -> Option<Result<Amount, String>> {
    let share = Fraction::parse(text.strip_suffix('%')?.trim()).and_then(|percent| {
        let denominator = percent.denominator.checked_mul(100)?;
        let in_range = (1..=denominator.min(u64::MAX.into())).contains(&percent.numerator);
        in_range.then_some(Amount::share(percent.numerator as u64, denominator))
    });
    Some(share.ok_or_else(|| "expected a percentage above 0 and at most 100".into()))
}

/// A real number, written as `0.25`, `25%` or `1/4`.
pub(crate) fn real(text: &str) -> Result<f64, String> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let value = match (text.strip_suffix('%'), text.split_once('/')) {
        // Dividing by 100 would round twice, and 99.9% would not be 0.999.
        (Some(percent), _) => number(&format!("{percent}e-2")),
        (_, Some((top, bottom))) => number(top).zip(number(bottom)).map(|(a, b)| a / b),
        _ => number(text),
    };
    value.ok_or_else(|| "expected a number such as 0.25, 25% or 1/4".into())
}

/// A time above zero, in seconds unless it ends in `ms` or `m`.
pub(crate) fn duration(text: &str) -> Result<Duration, String> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("", 1.0)];
    let seconds = units.into_iter().find_map(|(unit, seconds)| {
        Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * seconds)
    });
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a time such as 30s, 500ms or 2m".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_exact_in_every_spelling() {
        let spellings = [
            ("1e12", 1_000_000_000_000),
            ("2^62", 1 << 62),
            ("5M", 5_000_000),
            ("1.5k", 1500),
            ("4Ki", 4096),
            ("1_000", 1000),
            ("9.007199254740993e15", 9_007_199_254_740_993),
            ("0", 0),
        ];
        for (text, value) in spellings {
            assert_eq!(count(text), Ok(value), "{text}");
        }
        for text in ["", "-1", "1.5", "2^64", "1e99", "5X", "e", "1e-2147483648", "2^", "٣", "nan"]
        {
            assert!(count(text).is_err(), "{text}");
        }
    }

    #[test]
    fn sizes_and_shares_round_down() {
        assert_eq!(bytes("1.5 MiB"), Ok(3 << 19));
        assert_eq!(bytes("0.1KiB"), Ok(102));
        assert_eq!(count_or_share("29%").unwrap().of(100), 29);
        assert_eq!(count_or_share("0.5%").unwrap().of(399), 1);
        assert_eq!(bytes_or_share("100%").unwrap().of(u64::MAX), u64::MAX);
        for text in ["0", "0%", "100.1%", "-5%", "%"] {
            assert!(count_or_share(text).is_err() && bytes_or_share(text).is_err(), "{text}");
        }
        assert_eq!([real("99.9%"), real("1/32")], [Ok(0.999), Ok(0.03125)]);
    }
}
