//! A column of text, and the watch for signs that it is something else.

use super::builder::Builder;
use crate::text::cell::Class;
use crate::text::notes::{Place, quote};
use crate::text::{TextOptions, decode};

#[derive(Default)]
pub(super) struct Words {
    count: u64,
    /// How many of them would pass for numbers or dates, and the first that would.
    values: u64,
    first_value: Option<String>,
    first_word: Option<(Place, Vec<u8>)>,
    /// How many of the words may be numbers or dates in a spelling that is not known.
    figures: u64,
    last_figure: Vec<u8>,
    has_stray_bytes: bool,
}

impl Words {
    pub(super) fn take(
        &mut self,
        cell: &[u8],
        at: Place,
        options: &TextOptions,
        out: &mut Builder,
    ) {
        let text = decode::to_utf8(cell);
        self.has_stray_bytes |= text.len() != cell.len();
        out.push_string(text.as_bytes());
        if options.read_as.is_some() {
            return;
        }
        self.count += 1;
        // Names such as `user17` are common, and not worth a search among the months.
        let is_name = cell[0].is_ascii_alphabetic() && cell.iter().all(u8::is_ascii_alphanumeric);
        if !is_name && cell.iter().any(u8::is_ascii_digit) && Class::of(cell, options).is_value() {
            self.values += 1;
            self.first_value.get_or_insert_with(|| format!("{} in line {}", quote(cell), at.line));
        } else {
            self.first_word.get_or_insert_with(|| (at, cell.to_vec()));
            if looks_like_a_value(cell) {
                self.figures += 1;
                cell.clone_into(&mut self.last_figure);
            }
        }
    }

    /// The first word, if the column turned out to hold more numbers or dates than words.
    pub(super) fn stray(&self) -> Option<&(Place, Vec<u8>)> {
        self.first_word.as_ref().filter(|_| 2 * self.values > self.count)
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        let advice = "the column is compared by bytes, which --as text confirms";
        match (&self.first_value, &self.first_word) {
            (Some(value), Some((at, word))) => remarks.push(format!(
                "{} of {} values are numbers or dates, such as {value}, but {} in line {} is not; \
                 {advice}",
                self.values,
                self.count,
                quote(word),
                at.line
            )),
            _ if 2 * self.figures > self.count => remarks.push(format!(
                "values such as {} are in no known spelling of a number or a date; {advice}",
                quote(&self.last_figure)
            )),
            _ => {}
        }
        if self.has_stray_bytes {
            remarks.push(
                "bytes that are not UTF-8 are read as Windows-1252; --encoding overrides this"
                    .into(),
            );
        }
        remarks
    }
}

/// Whether a word begins with a figure, as `12 widgets` and `~3.5` do, or holds a time.
fn looks_like_a_value(word: &[u8]) -> bool {
    word.iter().find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit)
        || word.windows(3).any(|three| matches!(three, [b'0'..=b'9', b':', b'0'..=b'9']))
}
