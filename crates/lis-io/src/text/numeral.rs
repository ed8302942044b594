//! The exact value of a number in text, and the machine types that hold it.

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
