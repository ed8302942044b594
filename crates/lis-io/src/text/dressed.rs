//! The spellings of a number.

use super::numeral::Numeral;
use super::options::DecimalMark;
use super::units;
use crate::Number;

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
