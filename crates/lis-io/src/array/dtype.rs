//! The types of fixed-width values, by NumPy's names and Rust's.

use crate::kind::{Clock, Kind, Scale, Storage};
use crate::{Error, escape};
use std::fmt;
use std::str::FromStr;

/// Units of time: NumPy's code, the name, and the length in nanoseconds where that is a whole number.
const UNITS: [(&str, &str, Option<i64>); 14] = [
    ("", "no unit", None),
    ("Y", "years", None),
    ("M", "months", None),
    ("W", "weeks", Some(604_800_000_000_000)),
    ("D", "days", Some(86_400_000_000_000)),
    ("h", "hours", Some(3_600_000_000_000)),
    ("m", "minutes", Some(60_000_000_000)),
    ("s", "seconds", Some(1_000_000_000)),
    ("ms", "milliseconds", Some(1_000_000)),
    ("us", "microseconds", Some(1_000)),
    ("ns", "nanoseconds", Some(1)),
    ("ps", "picoseconds", None),
    ("fs", "femtoseconds", None),
    ("as", "attoseconds", None),
];

/// Any number of steps of up to this many months is a number of nanoseconds that fits in 128 bits.
const MOST_MONTHS: u32 = 1200;

/// The most bytes in a value or in a row of them.
pub(super) const WIDEST: usize = 1 << 24;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Boolean,
    Signed,
    Unsigned,
    Float,
    /// Ticks of `count` times the unit at this index of [`UNITS`].
    Time {
        clock: Clock,
        count: u32,
        unit: usize,
    },
    Bytes,
    Unicode,
}

/// The type and byte order of fixed-width values.
///
/// It parses from Rust's names (`u8` to `u64`, `i8` to `i64`, `f16` to `f64`) and NumPy's (`int32`,
/// `float64`, `datetime64[ns]`), which are little-endian unless they end in `be`, and from NumPy's
/// codes with their byte-order mark (`<i8`, `>f4`, `|S16`). It displays as such a code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dtype {
    pub(crate) class: Class,
    pub(crate) size: usize,
    pub(crate) big_endian: bool,
}

impl Dtype {
    /// The type that patterns have.
    pub(crate) const U64: Self = Self::little_endian(Class::Unsigned, 8);

    pub(crate) const fn little_endian(class: Class, size: usize) -> Self {
        Self { class, size, big_endian: false }
    }

    /// Parses one of NumPy's codes, in which a number counts bytes.
    pub(super) fn from_code(code: &str) -> Option<Self> {
        let bare = code.strip_prefix(['<', '>', '|', '=']).unwrap_or(code);
        let (letter, rest) = bare.split_at_checked(1)?;
        let (size, unit) = match rest.split_once('[') {
            Some((size, unit)) if matches!(letter, "M" | "m") => (size, unit.strip_suffix(']')?),
            _ => (rest, ""),
        };
        let (class, size) = match (letter, size.parse::<usize>().ok()?) {
            ("b", 1) => (Class::Boolean, 1),
            ("i", size @ (1 | 2 | 4 | 8)) => (Class::Signed, size),
            ("u", size @ (1 | 2 | 4 | 8)) => (Class::Unsigned, size),
            ("f", size @ (2 | 4 | 8 | 12 | 16)) => (Class::Float, size),
            ("M", 8) => (time(Clock::Epoch, unit)?, 8),
            ("m", 8) => (time(Clock::Elapsed, unit)?, 8),
            ("S", size @ 1..=WIDEST) => (Class::Bytes, size),
            ("U", size @ 1..=WIDEST) => (Class::Unicode, 4 * size),
            _ => return None,
        };
        let big_endian = code.starts_with('>') && size > 1 && class != Class::Bytes;
        Some(Self { class, size, big_endian })
    }

    /// Parses a name in which a number counts bits.
    fn from_name(name: &str) -> Option<Self> {
        let (mark, name) = match name.strip_suffix("be") {
            Some(name) => ('>', name),
            None => ('<', name.strip_suffix("le").unwrap_or(name)),
        };
        let (word, rest) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let (bits, unit) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        let letter = match word {
            "i" | "int" => 'i',
            "u" | "uint" => 'u',
            "f" | "float" => 'f',
            "datetime" => 'M',
            "timedelta" => 'm',
            _ => return None,
        };
        let bits = bits.parse::<usize>().ok().filter(|bits| bits % 8 == 0 && *bits <= 64)?;
        Self::from_code(&format!("{mark}{letter}{}{unit}", bits / 8))
    }

    pub(crate) fn kind(&self) -> Kind {
        let bits = 8 * self.size;
        let plain = |storage, words: &str| Kind::new(storage, Scale::Plain, words);
        let mut kind = match self.class {
            Class::Boolean => plain(Storage::Signed, "booleans"),
            Class::Signed => plain(Storage::Signed, &format!("{bits}-bit integers")),
            Class::Unsigned => {
                let storage = if bits < 64 { Storage::Signed } else { Storage::Unsigned };
                plain(storage, &format!("{bits}-bit unsigned integers"))
            }
            Class::Float if bits <= 64 => plain(Storage::Floats, &format!("{bits}-bit floats")),
            Class::Float => {
                Kind::new(Storage::Wide, Scale::Own(format!("f{bits}")), "long double floats")
            }
            Class::Time { clock, count, unit } => {
                let (code, name, nanos) = UNITS[unit];
                let months = match (clock, code) {
                    (Clock::Epoch, "Y") => count.checked_mul(12),
                    (Clock::Epoch, "M") => Some(count),
                    _ => None,
                };
                let months = months.filter(|&n| n <= MOST_MONTHS).map(|n| n as u16);
                let what = if clock == Clock::Epoch { "timestamps" } else { "durations" };
                let steps = if count == 1 { String::new() } else { format!("steps of {count} ") };
                let words = format!("{what} in {steps}{name}");
                let scale = match nanos.and_then(|nanos| nanos.checked_mul(count.into())) {
                    Some(nanos) => Scale::Time(clock, nanos),
                    None => months.map_or_else(|| Scale::Own(words.clone()), Scale::Months),
                };
                Kind::new(Storage::Signed, scale, words)
            }
            Class::Bytes | Class::Unicode => Kind::text(),
        };
        if self.big_endian {
            kind.description.push_str(", big-endian");
        }
        kind
    }
}

fn time(clock: Clock, unit: &str) -> Option<Class> {
    let (count, code) = unit.split_at(unit.bytes().take_while(u8::is_ascii_digit).count());
    let count = if count.is_empty() { 1 } else { count.parse().ok().filter(|&count| count > 0)? };
    Some(Class::Time { clock, count, unit: UNITS.iter().position(|unit| unit.0 == code)? })
}

impl FromStr for Dtype {
    type Err = Error;

    /// # Errors
    /// The text is none of those names or codes.
    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_name(text).or_else(|| Self::from_code(text)).ok_or_else(|| {
            Error::Unsupported(format!(
                "unknown type \"{}\"; use u8, u16, u32, u64, i8, i16, i32, i64, f16, f32 or f64, \
                 with \"be\" after it for big-endian, or a NumPy code such as \"<M8[ns]\"",
                escape(text)
            ))
        })
    }
}

impl fmt::Display for Dtype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.size;
        f.write_str(if self.big_endian { ">" } else { "<" })?;
        match self.class {
            Class::Boolean => f.write_str("b1"),
            Class::Signed => write!(f, "i{size}"),
            Class::Unsigned => write!(f, "u{size}"),
            Class::Float => write!(f, "f{size}"),
            Class::Time { clock, count, unit } => {
                f.write_str(if clock == Clock::Epoch { "M8" } else { "m8" })?;
                match (count, UNITS[unit].0) {
                    (_, "") => Ok(()),
                    (1, code) => write!(f, "[{code}]"),
                    (_, code) => write!(f, "[{count}{code}]"),
                }
            }
            Class::Bytes => write!(f, "S{size}"),
            Class::Unicode => write!(f, "U{}", size / 4),
        }
    }
}
