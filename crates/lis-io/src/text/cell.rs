//! What a single field looks like, before anything is known of its column.

use super::dressed::Dressed;
use super::options::{DecimalMark, TextOptions};
use super::stamp::{Hints, Stamp};
use super::{decode, duration};
use std::borrow::Cow;

/// Missing in any column, in just this spelling.
const MARKERS: [&str; 9] = ["NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "NaN", "\\N"];

/// Missing among numbers and dates, in any case.
const MARKERS_AMONG_VALUES: [&str; 18] = [
    "na",
    "n/a",
    "n.a.",
    "<na>",
    "nan",
    "-nan",
    "+nan",
    "nat",
    "null",
    "(null)",
    "<null>",
    "none",
    "nil",
    "<nil>",
    "missing",
    "undefined",
    "\u{2013}",
    "\u{2014}",
];

const SPREADSHEET_ERRORS: [&str; 14] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#NV", "#WERT!", "#ZAHL!", "#BEZUG!",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Empty,
    Marker,
    Number,
    Date,
    Word,
}

impl Class {
    pub(super) fn of(cell: &[u8], options: &TextOptions) -> Self {
        let cell = cell.trim_ascii();
        if is_missing_value(cell, options) {
            return if cell.is_empty() { Self::Empty } else { Self::Marker };
        }
        let cell = plain(cell);
        let parses = |number: Dressed| {
            number.value(DecimalMark::Point).or_else(|| number.value(DecimalMark::Comma)).is_some()
        };
        if Dressed::new(&cell).is_some_and(parses) || duration::parse(&cell).is_some() {
            Self::Number
        } else if Stamp::parse(&cell, Hints { order: options.date_order, ..Hints::default() })
            .is_some()
        {
            Self::Date
        } else {
            Self::Word
        }
    }

    pub(super) fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }
}

/// Whether a cell stands for no value even in a column of text.
#[inline]
pub(super) fn is_missing(cell: &[u8], options: &TextOptions) -> bool {
    let cell = cell.trim_ascii();
    cell.is_empty()
        || match &options.missing {
            Some(markers) => markers.iter().any(|marker| marker.as_bytes() == cell),
            None => cell.len() <= 4 && MARKERS.iter().any(|marker| marker.as_bytes() == cell),
        }
}

/// Whether a cell stands for no value in a column of numbers or dates.
#[inline]
pub(super) fn is_missing_value(cell: &[u8], options: &TextOptions) -> bool {
    let cell = cell.trim_ascii();
    let is = |marker: &&str| marker.as_bytes().eq_ignore_ascii_case(cell);
    match cell {
        _ if options.missing.is_some() => is_missing(cell, options),
        // MySQL's zero date.
        [b'0', b'0', b'0', b'0', b'-', b'0', b'0', rest @ ..] => {
            rest.iter().all(|b| b"0-:. TZ".contains(b))
        }
        [b'0'..=b'9', ..] | [.., b'0'..=b'9'] => false,
        [mark @ (b'-' | b'*' | b'.' | b'?'), rest @ ..] if rest.iter().all(|b| b == mark) => true,
        [b'#', ..] => SPREADSHEET_ERRORS.iter().any(is),
        _ => is_missing(cell, options) || MARKERS_AMONG_VALUES.iter().any(is),
    }
}

pub(super) fn begins_with_spreadsheet_error(line: &[u8]) -> bool {
    let mut rests =
        SPREADSHEET_ERRORS.iter().filter_map(|error| line.strip_prefix(error.as_bytes()));
    rests.any(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric))
}

/// A cell without the brackets that it has as the first or last item of `[1, 2]`.
pub(super) fn unbracketed(cell: &[u8]) -> &[u8] {
    let cell = cell.strip_prefix(b"[").unwrap_or(cell);
    cell.strip_suffix(b"]").unwrap_or(cell).trim_ascii()
}

/// A number or date, trimmed, with ASCII in place of typographic digits, signs and spaces.
#[inline]
pub(super) fn plain(cell: &[u8]) -> Cow<'_, [u8]> {
    if cell.is_ascii() {
        return cell.trim_ascii().into();
    }
    let ascii = |c: char| match c {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{2019}' => Some('\''),
        // The full-width forms lie in the order of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ => Some(if c.is_whitespace() { ' ' } else { c }),
    };
    let text: String = decode::to_utf8(cell).chars().filter_map(ascii).collect();
    text.trim().as_bytes().to_vec().into()
}
