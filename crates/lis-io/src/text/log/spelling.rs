//! How far a timestamp reaches into a line of a log.

use crate::text::scanner::Scanner;
use crate::text::stamp::{Zone, half_of_day, is_weekday, month};

/// Timestamps of different classes do not compare. Where a line has several, the least is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::text) enum Class {
    Dated,
    WithoutYear,
    /// Seconds or their parts since 1970.
    Epoch,
    TimeOfDay,
    /// Seconds since the machine started.
    Uptime,
}

/// A pattern, in which a byte stands for itself but for these:
///
/// | | | | |
/// |---|---|---|---|
/// | `9` | a digit | `n` | one or two digits |
/// | `Y` | a year from 1900 to 2099 | `M`, `W` | the name of a month, of a weekday |
/// | `~` | `-`, `/` or `.` | `_` | what parts a date from a time |
/// | `C`, `c` | a time with seconds, with or without | `K` | a time of six digits |
/// | `E` | a count since 1970 | `U` | seconds with six decimals |
/// | space | spaces, with a comma before them or not | `L` | glog's letter for the level |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spelling(&'static str, pub(super) Class);

/// Of two that match at one place, the earlier is taken.
pub(super) const SPELLINGS: [Spelling; 25] = [
    Spelling("Y~n~n_c", Class::Dated),   // ISO 8601, and most programs
    Spelling("n~M~Y_C", Class::Dated),   // web servers, Tomcat
    Spelling("n~n~Y_c", Class::Dated),   // Windows, .NET
    Spelling("n~n~99_C", Class::Dated),  // Spark
    Spelling("n~M~99_C", Class::Dated),  // Oracle
    Spelling("W M n C Y", Class::Dated), // ctime, Apache's errors
    Spelling("W n M Y C", Class::Dated), // mail headers
    Spelling("W M n Y C", Class::Dated), // JavaScript
    Spelling("n M Y C", Class::Dated),   // Redis
    Spelling("M n Y C", Class::Dated),   // java.util.logging, Cisco
    Spelling("M n C Y", Class::Dated),   // syslog with a year
    Spelling("Y M n C", Class::Dated),   // Cisco NX-OS
    Spelling("Y9999_C", Class::Dated),   // FIX
    Spelling("LY9999 C", Class::Dated),  // glog since 2020
    Spelling("Y9999_K", Class::Dated),   // the basic form of ISO 8601
    Spelling("999999 K", Class::Dated),  // HDFS
    Spelling("999999 C", Class::Dated),  // MySQL before 5.7
    Spelling("M n C", Class::WithoutYear), // syslog
    Spelling("n M C", Class::WithoutYear),
    Spelling("L9999 C", Class::WithoutYear), // glog, klog
    Spelling("9999/K", Class::WithoutYear),  // Chromium
    Spelling("n~n_C", Class::WithoutYear),   // Android
    Spelling("E", Class::Epoch),
    Spelling("C", Class::TimeOfDay),
    Spelling("U", Class::Uptime), // dmesg
];

/// The endings of a time that could as well be the start of the message.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Endings {
    /// A fraction after a comma or a colon, as in `22:05:00,250`.
    pub(super) fraction: bool,
    /// A zone after a space, as in `22:05:00 CET`, other than UTC or four digits.
    pub(super) zone: bool,
}

impl Spelling {
    /// The part of `text` that is the timestamp, if it begins with one in this spelling.
    #[inline]
    pub(super) fn find(self, text: &[u8], endings: Endings) -> Option<std::ops::Range<usize>> {
        let rest = &mut Scanner(text);
        self.0.bytes().try_for_each(|symbol| take(symbol, rest, endings))?;
        let is_whole = !matches!(rest.0, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]);
        is_whole.then(|| usize::from(self.0.starts_with('L'))..text.len() - rest.0.len())
    }

    /// The fewest bytes that it matches.
    pub(super) fn least_bytes(self) -> usize {
        let least = |symbol| match symbol {
            b'M' | b'W' | b'c' => 3,
            b'Y' => 4,
            b'C' => 5,
            b'K' => 6,
            b'U' => 8,
            b'E' => 10,
            _ => 1,
        };
        self.0.bytes().map(least).sum()
    }
}

#[inline]
fn take(symbol: u8, text: &mut Scanner, endings: Endings) -> Option<()> {
    const DIGITS: &[u8] = b"0123456789";
    let fits = match symbol {
        b'9' => text.eat(DIGITS).is_some(),
        b'n' => matches!(text.digits().len(), 1 | 2),
        b'Y' => {
            let is_year = matches!(text.0, [b'1', b'9', ..] | [b'2', b'0', ..]);
            is_year && (0..4).all(|_| text.eat(DIGITS).is_some())
        }
        b'M' => month(text.word()).is_some(),
        b'W' => is_weekday(text.word()),
        b'~' => text.eat(b"-/.").is_some(),
        b'L' => text.eat(b"IWEF").is_some(),
        b' ' => text.attempt(spaces).is_some(),
        b'_' => text.attempt(spaces).is_some() || text.eat(b"T_:-@,|\t").is_some(),
        b'C' | b'c' => return clock(text, symbol == b'C', endings),
        b'K' => return (text.digits().len() == 6).then(|| end_of_time(text, endings)),
        b'E' => {
            // From 2001 to 2036.
            let digits = text.digits();
            text.attempt(|text| fraction(text, b".", 1));
            matches!(digits, [b'1', ..] | [b'2', b'0', ..])
                && [10, 13, 16, 19].contains(&digits.len())
        }
        b'U' => {
            let has_decimals = !text.digits().is_empty() && text.eat(b".").is_some();
            has_decimals && text.digits().len() == 6 && text.0.starts_with(b"]")
        }
        _ => text.eat(&[symbol]).is_some(),
    };
    fits.then_some(())
}

fn spaces(text: &mut Scanner) -> Option<()> {
    text.eat(b",");
    text.spaces().then_some(())
}

#[inline]
fn clock(text: &mut Scanner, needs_seconds: bool, endings: Endings) -> Option<()> {
    let part = |text: &mut Scanner| matches!(text.digits().len(), 1 | 2).then_some(());
    part(text)?;
    let mark = text.eat(b":.")?;
    part(text)?;
    let has_seconds = text.attempt(|text| text.eat(&[mark]).and_then(|_| part(text))).is_some();
    (has_seconds || !(needs_seconds || mark == b'.')).then(|| end_of_time(text, endings))
}

fn fraction(text: &mut Scanner, mark: &[u8], least_digits: usize) -> Option<()> {
    text.eat(mark)?;
    (least_digits..=9).contains(&text.digits().len()).then_some(())
}

/// Takes the fraction, the half of the day and the zone that follow a time.
#[inline]
fn end_of_time(text: &mut Scanner, endings: Endings) {
    if text.attempt(|text| fraction(text, b".", 1)).is_none() && endings.fraction {
        text.attempt(|text| fraction(text, b",", 3))
            .or_else(|| text.attempt(|text| fraction(text, b":", 1)));
    }
    text.attempt(half_of_day);
    let is_sure = matches!(
        text.0,
        [b'Z' | b'+' | b'-', ..]
            | [b' ', b'+' | b'-', b'0' | b'1', _, b':' | b'0' | b'3' | b'4', b'0'..=b'9', ..]
            | [b' ', b'U', b'T', b'C', ..]
            | [b' ', b'G', b'M', b'T', ..]
    );
    if is_sure || endings.zone {
        text.attempt(|text| {
            Zone::parse(text).filter(|_| !text.0.first().is_some_and(u8::is_ascii_alphanumeric))
        });
    }
}
