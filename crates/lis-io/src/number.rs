//! Exact decimal numbers of any width.

use std::cmp::Ordering;
use std::fmt;

/// Digits held in [`Number::head`].
const HEAD_DIGITS: u32 = 19;
/// Added to an exponent to make it positive. Exponents are `i32`, so this leaves ample room.
const BIAS: i64 = 1 << 40;

/// A decimal number of any width, or an infinity, compared exactly.
///
/// This is what numbers become when no machine type holds them all: integers past 64 bits, or
/// large integers beside fractions.
///
/// ```
/// use lis_io::Number;
///
/// assert_eq!(Number::new(1500, -3), Number::from_f64(1.5).unwrap());
/// assert!(Number::new(9_007_199_254_740_993, 0) > Number::from_f64(2f64.powi(53)).unwrap());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Number {
    /// The sign times (`BIAS` + the digits before the point); 0 for zero.
    rank: i64,
    /// The first 19 significant digits, padded with zeros on the right.
    head: u64,
    /// Further digits in ASCII, without trailing zeros. Nearly always empty, so not allocated.
    tail: Box<[u8]>,
}

impl Number {
    /// `mantissa` × 10^`exponent`.
    pub fn new(mantissa: i128, exponent: i32) -> Self {
        let magnitude = mantissa.unsigned_abs();
        match u64::try_from(magnitude) {
            Ok(0) => Self::default(),
            Ok(small) if small < 10u64.pow(HEAD_DIGITS) => {
                let digits = small.ilog10() + 1;
                Self {
                    rank: rank(mantissa < 0, i64::from(digits) + i64::from(exponent)),
                    head: small * 10u64.pow(HEAD_DIGITS - digits),
                    tail: Box::default(),
                }
            }
            _ => Self::from_digits(mantissa < 0, magnitude.to_string().as_bytes(), exponent),
        }
    }

    /// The integer that the ASCII `digits` spell, × 10^`exponent`.
    pub(crate) fn from_digits(negative: bool, digits: &[u8], exponent: i32) -> Self {
        let significant = |digit: &u8| *digit != b'0';
        let (Some(first), Some(last)) =
            (digits.iter().position(significant), digits.iter().rposition(significant))
        else {
            return Self::default();
        };
        let kept = &digits[first..=last];
        let (head, tail) = kept.split_at(kept.len().min(HEAD_DIGITS as usize));
        let value = head.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
        Self {
            rank: rank(negative, (digits.len() - first) as i64 + i64::from(exponent)),
            head: value * 10u64.pow(HEAD_DIGITS - head.len() as u32),
            tail: tail.into(),
        }
    }

    /// The number a float stands for, or `None` for NaN. Distinct floats stay distinct and in order.
    ///
    /// A whole float counts as exactly that integer, and any other as the shortest decimal that
    /// rounds to it, so the float `0.1` equals the decimal 0.1.
    pub fn from_f64(value: f64) -> Option<Self> {
        if !value.is_finite() {
            return value.is_infinite().then(|| Self::infinity(value < 0.0));
        }
        if value.fract() == 0.0 {
            return Some(if value.abs() < 1e38 {
                Self::new(value as i128, 0)
            } else {
                Self::from_digits(value < 0.0, format!("{:.0}", value.abs()).as_bytes(), 0)
            });
        }
        let (mantissa, exponent) = shortest_decimal(value.abs());
        Some(Self::new(value.signum() as i128 * i128::from(mantissa), exponent))
    }

    pub(crate) fn infinity(negative: bool) -> Self {
        Self { rank: rank(negative, BIAS), ..Self::default() }
    }

    /// The digits after the point that it takes to write this.
    pub(crate) fn decimal_places(&self) -> i64 {
        let digits = match self.tail.len() {
            0 => i64::from(HEAD_DIGITS) - i64::from(without_last_zeros(self.head, 0).1),
            more => i64::from(HEAD_DIGITS) + more as i64,
        };
        if self.head == 0 { 0 } else { (digits - (self.rank.abs() - BIAS)).max(0) }
    }

    /// This × 10^`places`, if that is an integer of 64 bits.
    pub(crate) fn scaled(&self, places: i32) -> Option<i64> {
        if self.rank == 0 {
            return Some(0);
        }
        let spare = i64::from(HEAD_DIGITS) - (self.rank.abs() - BIAS) - i64::from(places);
        let unit = 10u64.checked_pow(spare.try_into().ok()?)?;
        let is_whole = self.tail.is_empty() && self.head.is_multiple_of(unit);
        Some(i64::try_from(self.head / unit).ok().filter(|_| is_whole)? * self.rank.signum())
    }

    /// Appends bytes that sort as the number does. None of them is the start of another number's,
    /// so more keys may follow.
    pub fn write_sort_key(&self, out: &mut Vec<u8>) {
        // Six bytes hold a rank that is moved up to be positive.
        out.extend_from_slice(&(self.rank + 4 * BIAS).to_be_bytes()[2..]);
        let magnitude = out.len();
        out.extend_from_slice(&self.head.to_be_bytes());
        out.extend_from_slice(&self.tail);
        out.push(0);
        if self.rank < 0 {
            out[magnitude..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }

    /// The bytes this number holds outside itself.
    pub fn heap_bytes(&self) -> usize {
        self.tail.len()
    }
}

/// The shortest decimal that rounds to a finite `magnitude`: a mantissa that does not end in zero,
/// and its power of ten.
pub(crate) fn shortest_decimal(magnitude: f64) -> (u64, i32) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(magnitude);
    let (figures, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = figures.split_once('.').unwrap_or((figures, ""));
    let digits = whole.bytes().chain(fraction.bytes());
    let mantissa = digits.fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'));
    without_last_zeros(mantissa, exponent.parse().unwrap_or(0) - fraction.len() as i32)
}

/// The same `mantissa` × 10^`exponent` with the least mantissa.
pub(crate) fn without_last_zeros(mut mantissa: u64, mut exponent: i32) -> (u64, i32) {
    while mantissa != 0 && mantissa.is_multiple_of(10) {
        (mantissa, exponent) = (mantissa / 10, exponent + 1);
    }
    (mantissa, exponent)
}

fn rank(negative: bool, digits_before_point: i64) -> i64 {
    if negative { -(BIAS + digits_before_point) } else { BIAS + digits_before_point }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.cmp(&other.rank).then_with(|| {
            let magnitude = self.head.cmp(&other.head).then_with(|| self.tail.cmp(&other.tail));
            if self.rank < 0 { magnitude.reverse() } else { magnitude }
        })
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rank == 0 {
            return f.write_str("0");
        }
        let sign = if self.rank < 0 { "-" } else { "" };
        let digits = format!("{}{}", self.head, String::from_utf8_lossy(&self.tail));
        let digits = digits.trim_end_matches('0');
        match self.rank.abs() - BIAS {
            BIAS => write!(f, "{sign}inf"),
            point @ 1..=80 => match digits.split_at_checked(point as usize) {
                Some((whole, fraction)) if !fraction.is_empty() => {
                    write!(f, "{sign}{whole}.{fraction}")
                }
                _ => write!(f, "{sign}{digits:0<0$}", point as usize),
            },
            point @ -20..=0 => write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            point => write!(f, "{sign}0.{digits}e{point}"),
        }
    }
}
