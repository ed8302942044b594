//! Which separator a file uses.

use super::sample::{Row, Sample};
use super::survey::{Survey, holds, is_index};
use crate::text::cell::Class;
use crate::text::frame;
use crate::text::notes::quote;
use crate::text::options::{DecimalMark, ReadAs, Separator};
use crate::text::record::line_length;
use crate::text::scanner::Scanner;
use crate::text::split::Dialect;
use crate::{Error, Result};

/// Of two that fit equally well, the later wins: it is the less likely to be part of a value.
const PUNCTUATION: [u8; 4] = *b",|;\t";
const NEARLY_ALL: f64 = 0.9;
const SEVERAL_FIELDS: &str = "read as several values; --separator none reads it as one";

impl Survey<'_> {
    /// The sample under the separator that is `stated`, or else that fits best.
    pub(super) fn separated_sample(&mut self, stated: Option<Separator>) -> Result<Sample> {
        if let Some(separator) = stated {
            return Ok(self.sample(separator));
        }
        if let Some(earlier) =
            self.earlier.and_then(|earlier| earlier.table()).filter(|table| table.width > 1)
        {
            let sample = self.sample(earlier.dialect.separator);
            if sample.width() >= earlier.width && earlier.dialect.tab_stops.is_empty() {
                return Ok(sample);
            }
        }
        if self.options.flat {
            // Lines of a list may be of any length, so widths say nothing.
            let separators = [b',', b';', b'\t'].map(Separator::Byte);
            let samples = separators.into_iter().chain([Separator::Spaces]).map(|s| self.sample(s));
            let best = samples.max_by(|a, b| a.share_of_values().total_cmp(&b.share_of_values()));
            if let Some(best) = best.filter(|best| best.share_of_values() > 0.0) {
                return Ok(best);
            }
        }
        self.choose_separator()
    }

    fn choose_separator(&mut self) -> Result<Sample> {
        let lines = self.sample(Separator::None);
        if let Some(sample) = self.as_listed(&lines).or_else(|| self.of_fixed_widths(&lines)) {
            return Ok(sample);
        }
        let candidates = PUNCTUATION
            .into_iter()
            .filter(|byte| self.window.bytes().contains(byte))
            .filter_map(|byte| self.candidate(Separator::Byte(byte)))
            .filter(|sample| {
                let is_comma = sample.dialect.separator == Separator::Byte(b',');
                !(is_comma
                    && splits_milliseconds(sample.body(), |rest| {
                        matches!(rest, [b' ' | b'|' | b';' | b'\t' | b']', _, ..])
                    })
                    && fitting_header(sample).is_none())
            });
        let punctuated = candidates.max_by(|a, b| {
            let by_values = a.share_of_values().total_cmp(&b.share_of_values());
            fitting_rows(a).cmp(&fitting_rows(b)).then(by_values)
        });
        let spaced = self.candidate(Separator::Spaces).filter(|spaced| {
            let share = spaced.share_of_values();
            match &punctuated {
                Some(other)
                    if self.has_named_column(spaced)
                        && !other.rows.iter().any(|row| self.names(row)) =>
                {
                    true
                }
                Some(other) => share >= NEARLY_ALL && share > other.share_of_values(),
                None => {
                    share >= NEARLY_ALL || is_aligned_table(spaced) || self.has_named_column(spaced)
                }
            }
        });
        let Some(split) = spaced.or(punctuated) else {
            return Ok(self.ragged_words(&lines).unwrap_or(lines));
        };
        Ok(if self.lines_are_values(&lines, &split)? {
            self.ragged_words(&lines).unwrap_or(lines)
        } else {
            split
        })
    }

    /// The sample under the separator that gives a field to each name that a comment lists.
    fn as_listed(&self, lines: &Sample) -> Option<Sample> {
        let width = lines.listed_fields.as_ref()?.width();
        let separators = [Separator::Byte(b'\t'), Separator::Spaces, Separator::Byte(b',')];
        separators
            .into_iter()
            .map(|separator| self.sample(separator))
            .find(|sample| sample.width() == width)
    }

    /// The sample under the columns that a border such as `---- ------` marks, if the rows keep to
    /// them.
    fn of_fixed_widths(&self, lines: &Sample) -> Option<Sample> {
        let index = lines.rows.iter().position(|row| row.is_underlined)?;
        let below = &self.window.bytes()[lines.rows[index].end.offset..];
        let tab_stops = frame::tab_stops(&below[..line_length(below, true)?]);
        let keeps_to_them = |row: &Row| {
            let characters: Vec<char> =
                String::from_utf8_lossy(self.written(row).trim_ascii_end()).chars().collect();
            !characters.contains(&'\t')
                && tab_stops.iter().all(|stop| characters.get(stop - 1).is_none_or(|&c| c == ' '))
        };
        (!tab_stops.is_empty() && lines.rows[index..].iter().all(keeps_to_them))
            .then(|| self.sample_in(Dialect { tab_stops, ..self.dialect(Separator::Spaces) }))
    }

    /// The sample under spaces, if lines of any number of words are asked for a field by its index,
    /// and nearly all have it. The first field must be a value, since it could as well be the line.
    fn ragged_words(&self, lines: &Sample) -> Option<Sample> {
        let index = self.request.last_index()?;
        let spaced = self.sample(Separator::Spaces);
        let has_field = |row: &&Row| match index {
            0 => row.lead().is_value() && self.options.read_as != Some(ReadAs::Text),
            _ => row.width() > index,
        };
        let share = spaced.rows.iter().filter(has_field).count() as f64 / spaced.rows.len() as f64;
        let is_header_alone =
            spaced.rows.first().is_some_and(|row| row.width() == 1 && !row.has_value());
        (share >= NEARLY_ALL && lines.share_of_values() < 0.5 && !is_header_alone).then_some(spaced)
    }

    /// The sample under `separator`, if that gives columns and outweighs the lone values.
    fn candidate(&self, separator: Separator) -> Option<Sample> {
        let sample = self.sample(separator);
        let lone = sample.rows.iter().filter(|row| row.width() == 1 && row.has_value()).count();
        let split = sample.rows.iter().filter(|row| row.width() > 1).count();
        (sample.width() > 1 && split > lone).then_some(sample)
    }

    /// Whether the first row has the name that is asked for, and no row is narrower.
    fn has_named_column(&self, sample: &Sample) -> bool {
        sample.rows.first().is_some_and(|header| {
            let is_wide_enough = |row: &Row| row.width() >= header.width();
            header.width() > 1 && self.names(header) && sample.rows.iter().all(is_wide_enough)
        })
    }

    /// Whether what `split` cuts at is part of the values, as in `1,5` or `2024-01-31 10:00`.
    fn lines_are_values(&mut self, lines: &Sample, split: &Sample) -> Result<bool> {
        let by_spaces = split.dialect.separator == Separator::Spaces;
        let has_keys = |row: &Row| {
            row.width() > 1
                && self.request.has_several(|name| is_index(row, name) || holds(row, name))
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

/// Whether, in nearly all `rows`, a comma stands between the seconds of a time and their fraction, and
/// the rest of that field is as `expected`.
pub(super) fn splits_milliseconds(rows: &[Row], expected: impl Fn(&[u8]) -> bool) -> bool {
    let is_split = |row: &&Row| {
        row.cells.iter().zip(row.cells.iter().skip(1)).any(|pair| match pair {
            ([.., b':', _, _, b':', _, b'0'..=b'9'], next) => {
                let rest = &mut Scanner(next);
                matches!(rest.digits().len(), 3 | 6 | 9) && expected(rest.0)
            }
            _ => false,
        })
    };
    !rows.is_empty()
        && rows.iter().filter(is_split).count() as f64 >= NEARLY_ALL * rows.len() as f64
}

/// The first row, if it has no values and is as wide as the others.
fn fitting_header(sample: &Sample) -> Option<&Row> {
    sample.rows.first().filter(|row| {
        row.width() == sample.width()
            && !row.has_value()
            && !row.cells.iter().flatten().any(|&byte| byte == b':')
    })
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
