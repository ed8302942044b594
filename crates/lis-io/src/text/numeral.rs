//! The spellings of a number.

use super::options::DecimalMark;
use super::units;
use crate::Number;
use crate::chunk::EXACT_IN_FLOAT;
use crate::number::{shortest_decimal, without_last_zeros};
use std::io::Write;

/// The exact value of a number in text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Numeral {
    /// ± `mantissa` × 10^`exponent`.
    Short {
        negative: bool,
        mantissa: u64,
        exponent: i32,
    },
    Long(Number),
}

impl Numeral {
    /// The fast path: `-12` or `12.5`, of at most 19 bytes, and whether it has the point.
    #[inline]
    pub(super) fn parse_plain(cell: &[u8]) -> Option<(Self, bool)> {
        let negative = cell.first() == Some(&b'-');
        let figures = &cell[usize::from(negative)..];
        if figures.len() > 19 || !figures.last()?.is_ascii_digit() {
            return None;
        }
        let (mut mantissa, mut exponent) = (0, 0);
        for (index, &byte) in figures.iter().enumerate() {
            match byte {
                b'0'..=b'9' => mantissa = mantissa * 10 + u64::from(byte - b'0'),
                b'.' if exponent == 0 => exponent = index as i32 + 1 - figures.len() as i32,
                _ => return None,
            }
        }
        Some((Self::Short { negative, mantissa, exponent }, exponent != 0))
    }

    /// `mantissa` × 10^`exponent`, without the zeros that end a fraction.
    pub(super) fn new(mut mantissa: i128, mut exponent: i32) -> Self {
        while exponent < 0 && mantissa % 10 == 0 {
            (mantissa, exponent) = (mantissa / 10, exponent + 1);
        }
        match u64::try_from(mantissa.unsigned_abs()) {
            Ok(magnitude) => Self::Short { negative: mantissa < 0, mantissa: magnitude, exponent },
            Err(_) => Self::Long(Number::new(mantissa, exponent)),
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Short { mantissa: 0, .. })
    }

    /// This × `times` / `over`, or `None` if it is too wide. A fraction that does not end is cut
    /// after 37 digits, so equal quotients stay equal and others keep their order.
    pub(super) fn scaled(&self, times: u64, over: u64) -> Option<Self> {
        let &Self::Short { negative, mantissa, mut exponent } = self else { return None };
        let (product, over) = (i128::from(mantissa).checked_mul(times.into())?, i128::from(over));
        let (mut quotient, mut rest) = (product / over, product % over);
        while rest != 0 && quotient < 10i128.pow(36) {
            (quotient, rest) = (quotient * 10 + rest * 10 / over, rest * 10 % over);
            exponent -= 1;
        }
        Some(Self::new(if negative { -quotient } else { quotient }, exponent))
    }

    /// The value, if it is written as an integer and its magnitude fits 64 bits.
    #[inline]
    pub(super) fn integer(&self) -> Option<i128> {
        let &Self::Short { negative, mantissa, exponent: 0 } = self else { return None };
        Some(if negative { -i128::from(mantissa) } else { mantissa.into() })
    }

    /// The float that [`Number::from_f64`] maps to just this value, if there is one below 2^53.
    /// Such floats compare as the numerals do.
    #[inline]
    pub(super) fn float(&self) -> Option<f64> {
        const POWERS: [f64; 23] = [
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
            1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
        ];
        let &Self::Short { negative, mantissa, exponent } = self else { return None };
        let magnitude = match POWERS.get(-exponent as usize) {
            // Both operands are exact, and every decimal of 15 digits survives a float.
            Some(power) if mantissa < 10u64.pow(15) => mantissa as f64 / power,
            _ => round_trip(mantissa, exponent)?,
        };
        Some(if negative { -magnitude } else { magnitude })
    }

    pub(super) fn into_number(self) -> Number {
        match self {
            Self::Short { negative, mantissa, exponent } => {
                Number::new(if negative { -1 } else { 1 } * i128::from(mantissa), exponent)
            }
            Self::Long(number) => number,
        }
    }
}

fn round_trip(mantissa: u64, exponent: i32) -> Option<f64> {
    if mantissa == 0 {
        return Some(0.0);
    }
    let (mantissa, exponent) = without_last_zeros(mantissa, exponent);
    let mut text = std::io::Cursor::new([0; 40]);
    write!(text, "{mantissa}e{exponent}").ok()?;
    let float: f64 =
        str::from_utf8(&text.get_ref()[..text.position() as usize]).ok()?.parse().ok()?;
    (float <= EXACT_IN_FLOAT as f64 && shortest_decimal(float) == (mantissa, exponent))
        .then_some(float)
}

/// A number's digits and marks, apart from the sign and the unit around them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dressed<'a> {
    negative: bool,
    /// Digits, decimal mark and thousands separators, or else the whole of `inf` or `0x1f`.
    pub(super) figures: &'a [u8],
    exponent: i32,
    pub(super) unit: &'a [u8],
}

impl<'a> Dressed<'a> {
    /// Takes apart `-1.5e3`, `(1,200)`, `12-`, `$-5`, `$1.2M` and `7 kg`.
    #[inline]
    pub(super) fn new(cell: &'a [u8]) -> Option<Self> {
        let (mut sign, mut rest) = match cell {
            [b'(', inside @ .., b')'] => (Some(b'-'), inside),
            [sign @ (b'-' | b'+'), rest @ ..] => (Some(*sign), rest),
            _ => (None, cell),
        };
        let mut unit: &[u8] = &[];
        if !matches!(rest.first()?, b'0'..=b'9' | b'.' | b',') {
            if is_infinity(rest) {
                return Some(Self {
                    negative: sign == Some(b'-'),
                    figures: rest,
                    exponent: 0,
                    unit,
                });
            }
            unit = units::currency_prefix(rest)?;
            rest = rest[unit.len()..].trim_ascii_start();
            if let (None, [b'-', after @ ..] | [b'(', after @ .., b')']) = (sign, rest) {
                (sign, rest) = (Some(b'-'), after);
            }
        }
        let is_figure =
            |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.' | b',' | b' ' | b'\'' | b'_');
        let length = match rest {
            [b'0', b'x' | b'X', ..] => rest.len(),
            _ => rest.iter().take_while(is_figure).count(),
        };
        let (figures, rest) = rest.split_at(length);
        let (mut exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        match rest.trim_ascii_start() {
            [] => {}
            [b'-'] if sign.is_none() => sign = Some(b'-'),
            suffix if unit.is_empty() && units::is_unit(suffix) => unit = suffix,
            suffix if !unit.is_empty() => exponent += units::power_after_money(suffix)?,
            _ => return None,
        }
        Some(Self {
            negative: sign == Some(b'-'),
            figures: figures.trim_ascii_end(),
            exponent,
            unit,
        })
    }

    /// The value if `mark` comes before the fraction, or `None` if it is no number that way.
    #[inline]
    pub(super) fn value(&self, mark: DecimalMark) -> Option<Numeral> {
        let Self { negative, figures, .. } = *self;
        if let [b'0', b'x' | b'X', hex @ ..] = figures {
            let digits = str::from_utf8(hex).ok().filter(|digits| !digits.starts_with('+'))?;
            let mantissa = u64::from_str_radix(digits, 16).ok()?;
            return Some(Numeral::Short { negative, mantissa, exponent: 0 });
        }
        let mark = if mark == DecimalMark::Point { b'.' } else { b',' };
        let (whole, fraction) = match figures.iter().position(|&byte| byte == mark) {
            // A point may end a number, but `1,` is a number and a separator.
            Some(at) if mark == b'.' || at + 1 < figures.len() => {
                (&figures[..at], &figures[at + 1..])
            }
            _ => (figures, &[][..]),
        };
        let all_digits = |part: &[u8]| part.iter().all(u8::is_ascii_digit);
        let well_formed = all_digits(fraction) && (all_digits(whole) || is_grouped(whole));
        if !well_formed || whole.len() + fraction.len() == 0 {
            return is_infinity(figures).then(|| Numeral::Long(Number::infinity(negative)));
        }
        let exponent = self.exponent - i32::try_from(fraction.len()).ok()?;
        let digits = || figures.iter().copied().filter(u8::is_ascii_digit);
        let append = |sum: u64, digit: u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        Some(match digits().try_fold(0, append) {
            Some(mantissa) => Numeral::Short { negative, mantissa, exponent },
            None => Numeral::Long(Number::from_digits(
                negative,
                &digits().collect::<Vec<_>>(),
                exponent,
            )),
        })
    }

    /// The first point or comma among its figures.
    pub(super) fn first_mark(&self) -> Option<u8> {
        self.figures.iter().copied().find(|byte| matches!(byte, b'.' | b','))
    }

    /// Whether it is written in digits alone.
    pub(super) fn is_digits(&self) -> bool {
        self.exponent == 0 && self.figures.iter().all(u8::is_ascii_digit)
    }

    /// The one decimal mark under which this is a number, if only one will do.
    pub(super) fn evidence(&self) -> Option<DecimalMark> {
        match (self.value(DecimalMark::Point), self.value(DecimalMark::Comma)) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

fn is_infinity(text: &[u8]) -> bool {
    ["inf", "infinity", "∞"].iter().any(|word| word.as_bytes().eq_ignore_ascii_case(text))
}

/// An exponent of up to nine digits, and what follows it.
#[inline]
fn split_exponent(text: &[u8]) -> Option<(i32, &[u8])> {
    let [b'e' | b'E', rest @ ..] = text else { return None };
    let sign = usize::from(matches!(rest.first()?, b'+' | b'-'));
    let digits = rest[sign..].iter().take(9).take_while(|byte| byte.is_ascii_digit()).count();
    let (exponent, rest) = rest.split_at(sign + digits);
    Some((str::from_utf8(exponent).ok()?.parse().ok()?, rest))
}

/// Whether one separator cuts the digits into threes, or into India's twos and a last three.
fn is_grouped(whole: &[u8]) -> bool {
    let Some(&separator) = whole.iter().find(|byte| !byte.is_ascii_digit()) else { return false };
    let in_groups_of = |size: usize| {
        let mut groups = whole.split(|&byte| byte == separator);
        let (first, last) = (groups.next().unwrap_or_default(), groups.next_back());
        (1..=size).contains(&first.len())
            && first[0] != b'0'
            && last.is_some_and(|last| last.len() == 3)
            && groups.all(|group| group.len() == size)
    };
    b".,' _".contains(&separator)
        && whole.iter().all(|&byte| byte == separator || byte.is_ascii_digit())
        && (in_groups_of(3) || (separator == b',' && in_groups_of(2)))
}
