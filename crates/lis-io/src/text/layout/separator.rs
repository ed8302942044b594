//! Which separator a file uses.

use super::sample::{Row, Sample};
use super::{Survey, holds};
use crate::text::cell::Class;
use crate::text::notes::quote;
use crate::text::{DecimalMark, Separator};
use crate::{Error, Result};

/// Of two that fit equally well, the later wins: it is the less likely to be part of a value.
const PUNCTUATION: [u8; 4] = *b",|;\t";
const NEARLY_ALL: f64 = 0.9;
const SEVERAL_FIELDS: &str = "read as several values; --separator none reads it as one";

impl Survey<'_> {
    /// The sample under the separator that fits best.
    pub(super) fn choose_separator(&mut self) -> Result<Sample> {
        let lines = self.sample(Separator::None);
        let candidates = PUNCTUATION
            .into_iter()
            .filter(|byte| self.window.bytes().contains(byte))
            .filter_map(|byte| self.candidate(Separator::Byte(byte)));
        let punctuated = candidates.max_by(|a, b| {
            let by_values = a.share_of_values().total_cmp(&b.share_of_values());
            fitting_rows(a).cmp(&fitting_rows(b)).then(by_values)
        });
        let spaced = self.candidate(Separator::Spaces).filter(|spaced| {
            let share = spaced.share_of_values();
            match &punctuated {
                Some(other) => share >= NEARLY_ALL && share > other.share_of_values(),
                None => {
                    share >= NEARLY_ALL || is_aligned_table(spaced) || self.has_named_column(spaced)
                }
            }
        });
        let Some(split) = spaced.or(punctuated) else { return Ok(lines) };
        Ok(if self.lines_are_values(&lines, &split)? { lines } else { split })
    }

    /// The sample under `separator`, if that gives columns and outweighs the lone values.
    fn candidate(&self, separator: Separator) -> Option<Sample> {
        let sample = self.sample(separator);
        let lone = sample.rows.iter().filter(|row| row.width() == 1 && row.has_value()).count();
        let split = sample.rows.iter().filter(|row| row.width() > 1).count();
        (sample.width() > 1 && split > lone).then_some(sample)
    }

    /// Whether the first row has the name that is asked for, and all rows are as wide.
    fn has_named_column(&self, sample: &Sample) -> bool {
        sample.rows.first().is_some_and(|row| row.width() > 1 && self.names(row))
            && fitting_rows(sample) == sample.rows.len()
    }

    /// Whether what `split` cuts at is part of the values, as in `1,5` or `2024-01-31 10:00`.
    fn lines_are_values(&mut self, lines: &Sample, split: &Sample) -> Result<bool> {
        let by_spaces = split.dialect.separator == Separator::Spaces;
        let has_keys = |row: &Row| {
            let is_index = |name: &str| name.parse().is_ok_and(|index: usize| index < row.width());
            row.width() > 1 && self.request.has_several(|name| is_index(name) || holds(row, name))
        };
        if split.rows.iter().any(has_keys) {
            return Ok(false);
        }
        let Some(first) = lines.rows.iter().position(Row::has_value).filter(|&first| {
            let words = lines.rows[first..].iter().filter(|row| row.has(Class::Word)).count();
            words as f64 <= (1.0 - NEARLY_ALL) * (lines.rows.len() - first) as f64
        }) else {
            // Text with commas in it, under a header that has none.
            let has_lone_header = matches!(&split.rows[..], [header, next, ..]
                if header.width() == 1 && !next.follows_blank && !self.names(next));
            return Ok(has_lone_header && !split.body().iter().any(Row::has_value));
        };
        let example = &lines.rows[first];
        let rows = &split.rows[first.min(split.rows.len())..];
        let is_in_words = example.cells[0].first().is_some_and(u8::is_ascii_alphabetic)
            && example.cells[0].contains(&b' ');
        if example.has(Class::Date) && (by_spaces || is_in_words || lines.rows.len() == 1) {
            return Ok(true);
        }
        if let Some(above) = first.checked_sub(1) {
            let header_fits = split.rows.get(above).is_none_or(|row| row.width() > 1);
            let is_named = self.names(&lines.rows[above]);
            if !(is_named || header_fits) && rows.iter().all(|row| row.width() == split.width()) {
                self.note(example, "read as one value; --separator reads it as several");
            }
            return Ok(is_named || !header_fits);
        }
        let is_stated = !by_spaces && self.options.decimal == Some(DecimalMark::Comma);
        if lines.rows.len() == 1 {
            if !(by_spaces || is_stated) {
                self.note(example, SEVERAL_FIELDS);
            }
            return Ok(is_stated);
        }
        let is_padded = |cell: &[u8]| matches!(cell, [b'0', b'0'..=b'9', ..]);
        let is_no_table = |row: &Row| {
            (row.has_value() && row.width() != split.width())
                || (row.has(Class::Word) && example.has(Class::Number))
                || row.cells.iter().skip(1).any(is_padded)
        };
        if is_stated || self.earlier.is_some() || rows.iter().any(is_no_table) {
            return Ok(true);
        }
        if self.request.is_named() {
            self.note(example, SEVERAL_FIELDS);
            return Ok(false);
        }
        Err(Error::Ambiguous(format!(
            "line {}: {} may be one value or {} fields; give --separator none or --separator {}",
            self.line(example),
            quote(&example.cells[0]),
            split.width(),
            if by_spaces { "space" } else { "comma" }
        )))
    }
}

fn fitting_rows(sample: &Sample) -> usize {
    let width = sample.width();
    sample.rows.iter().filter(|row| row.width() == width).count()
}

/// Whether spaces make columns of lines that also hold words, which they do not in prose.
fn is_aligned_table(sample: &Sample) -> bool {
    let width = sample.width();
    match &sample.rows[..] {
        [_] => sample.is_whole(),
        [header, next, ..] if header.width() == 1 && !next.follows_blank && next.has_value() => {
            false
        }
        _ => {
            let fitting =
                sample.body().iter().filter(|row| row.width() == width && row.has_value());
            fitting.count() as f64 >= NEARLY_ALL * sample.body().len() as f64
        }
    }
}
