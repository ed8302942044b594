//! A column of text, and the watch for signs that it is something else.

use super::builder::Builder;
use super::context::Context;
use super::step::Look;
use crate::text::cell::Class;
use crate::text::decode;
use crate::text::notes::{Place, quote};
use crate::text::record::Cell;

const ADVICE: &str = "the column is compared by bytes, which --as text confirms";

#[derive(Clone, Default)]
pub(super) struct Words {
    /// How many cells have had each [`Look`], and the first that had it.
    counts: [u64; 3],
    firsts: [Option<(Place, Vec<u8>)>; 3],
    /// Whether a cell without quotes has begun with a space, and whether one has not.
    has_indented: bool,
    has_flush: bool,
    has_stray_bytes: bool,
}

impl Words {
    /// The text that is compared.
    #[inline]
    pub(super) fn text<'a>(cell: &'a Cell, context: &Context) -> &'a [u8] {
        if context.keeps_spaces { &cell.text } else { cell.trimmed() }
    }

    /// How a cell looks, if it teaches the column nothing but one more for a count.
    #[inline]
    pub(super) fn familiar(&self, cell: &Cell, context: &Context) -> Option<Look> {
        str::from_utf8(&cell.text).ok()?;
        if context.options.read_as.is_some() {
            return Some(Look::Word);
        }
        let look = look(cell.trimmed(), context);
        let has_alike = if is_indented(cell) { self.has_indented } else { self.has_flush };
        (self.firsts[look as usize].is_some() && (cell.is_quoted || has_alike)).then_some(look)
    }

    /// Counts cells that were [familiar](Self::familiar).
    pub(super) fn count(&mut self, looks: [u64; 3]) {
        self.counts.iter_mut().zip(looks).for_each(|(count, more)| *count += more);
    }

    pub(super) fn take(&mut self, cell: &Cell, at: Place, context: &Context, out: &mut Builder) {
        let bytes = Self::text(cell, context);
        let text = decode::to_utf8(bytes);
        self.has_stray_bytes |= text.len() != bytes.len();
        out.push_string(text.as_bytes());
        if context.options.read_as.is_none() {
            let look = look(bytes, context) as usize;
            self.counts[look] += 1;
            self.firsts[look].get_or_insert_with(|| (at, bytes.to_vec()));
            *if is_indented(cell) { &mut self.has_indented } else { &mut self.has_flush } |=
                !cell.is_quoted;
        }
    }

    /// The first word, if the column turned out to hold more numbers or dates than words.
    pub(super) fn stray(&self) -> Option<&(Place, Vec<u8>)> {
        self.first_word().filter(|_| self.are_most(Look::NumberOrDate))
    }

    fn first_word(&self) -> Option<&(Place, Vec<u8>)> {
        let firsts = [Look::Word, Look::Figure].map(|look| self.firsts[look as usize].as_ref());
        firsts.into_iter().flatten().min_by_key(|(at, _)| (at.file, at.line))
    }

    fn are_most(&self, look: Look) -> bool {
        2 * self.counts[look as usize] > self.counts.iter().sum()
    }

    pub(super) fn remarks(&self, context: &Context) -> Vec<String> {
        let [_, figure, value] = &self.firsts;
        let mut remarks = Vec::new();
        if let (Some((value_at, value)), Some((word_at, word))) = (value, self.first_word()) {
            remarks.push(format!(
                "{} of {} values are numbers or dates, such as {} in line {}, but {} in line {} is \
                 not; {ADVICE}",
                self.counts[Look::NumberOrDate as usize],
                self.counts.iter().sum::<u64>(),
                quote(value),
                value_at.line,
                quote(word),
                word_at.line
            ));
        } else if let Some((_, figure)) = figure.as_ref().filter(|_| self.are_most(Look::Figure)) {
            remarks.push(format!(
                "values such as {} are in no known spelling of a number or a date; {ADVICE}, \
                 and --as natural compares the numbers in it",
                quote(figure)
            ));
        }
        if self.has_indented && self.has_flush && !context.is_framed {
            remarks.push(
                "the spaces that some values begin with are dropped; --as text keeps them".into(),
            );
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

fn is_indented(cell: &Cell) -> bool {
    cell.text.starts_with(b" ")
}

fn look(text: &[u8], context: &Context) -> Look {
    // Names such as `user17` are common, and not worth a search among the months.
    let is_name = text.first().is_some_and(u8::is_ascii_alphabetic)
        && text.iter().all(u8::is_ascii_alphanumeric);
    if is_name || !text.iter().any(u8::is_ascii_digit) {
        Look::Word
    } else if Class::of(text, &context.options).is_value() {
        Look::NumberOrDate
    } else if looks_like_a_value(text) {
        Look::Figure
    } else {
        Look::Word
    }
}

/// Whether a word begins with a figure, as `12 widgets` and `~3.5` do, or holds a time.
fn looks_like_a_value(word: &[u8]) -> bool {
    word.iter().find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit)
        || word.windows(3).any(|three| matches!(three, [b'0'..=b'9', b':', b'0'..=b'9']))
}
