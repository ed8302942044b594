//! Telling a last row that sums up the others from one that is only named `Total`.

use super::cell::plain;
use super::dressed::Dressed;
use super::options::DecimalMark;
use super::record::Record;
use crate::Strings;

/// What a last row begins with if it sums up the others.
const WORDS: [&str; 9] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "合计"];
/// A printed sum may differ by this share from the sum of the rounded figures above it.
const ROUNDING: f64 = 0.01;

#[inline]
pub(super) fn is_word_for_total(cell: &[u8]) -> bool {
    let cell = cell.strip_suffix(b":").unwrap_or(cell);
    cell.first().is_some_and(|first| *first >= b'G')
        && WORDS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}

/// What the first rows of a table lead one to expect of a row of totals.
#[derive(Clone, Debug, Default)]
pub(super) struct Totals {
    /// Whether the first column holds text, so that `Total` may be one of its values.
    may_be_name: bool,
    /// Whether the rows were all of the table.
    is_whole: bool,
    mark: Option<DecimalMark>,
    columns: Vec<Summary>,
}

#[derive(Clone, Debug)]
struct Summary {
    sum: f64,
    is_always_filled: bool,
    /// The next number, if the column counts up in ones, as a rank does.
    next_count: Option<f64>,
}

impl Totals {
    /// For a table whose first column holds text. The first `width` columns are looked at.
    pub(super) fn after(
        rows: &[&Strings],
        width: usize,
        is_whole: bool,
        mark: Option<DecimalMark>,
    ) -> Self {
        let rows = match rows {
            [rows @ .., last] if is_whole && is_word_for_total(&last[0]) => rows,
            _ => rows,
        };
        let summary = |column: usize| {
            let cells = rows
                .iter()
                .map(|row| if column < row.iter().len() { &row[column] } else { &[][..] });
            let numbers: Vec<f64> = cells.clone().filter_map(|cell| number(cell, mark)).collect();
            let counts =
                numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
            Summary {
                sum: numbers.iter().sum(),
                is_always_filled: !rows.is_empty() && cells.clone().all(|cell| !cell.is_empty()),
                next_count: numbers.last().filter(|_| counts).map(|last| last + 1.0),
            }
        };
        Self { may_be_name: true, is_whole, mark, columns: (0..width).map(summary).collect() }
    }

    /// Whether a last row that begins with a word for a total is one: it holds a sum, or leaves a
    /// gap where other rows have none.
    pub(super) fn confirm(&self, record: &Record, bytes: &[u8]) -> bool {
        let is_evidence = |(column, summary): (usize, &Summary)| {
            let cell = record.cell(bytes, column);
            match number(cell.trimmed(), self.mark) {
                None => summary.is_always_filled && cell.trimmed().is_empty(),
                Some(value) if self.is_whole => {
                    summary.next_count != Some(value)
                        && (value - summary.sum).abs() < ROUNDING * summary.sum.abs()
                }
                Some(value) => {
                    summary.next_count.is_none()
                        && summary.sum != 0.0
                        && value / summary.sum >= 1.0 - ROUNDING
                }
            }
        };
        !self.may_be_name || self.columns.iter().enumerate().any(is_evidence)
    }
}

fn number(cell: &[u8], mark: Option<DecimalMark>) -> Option<f64> {
    Dressed::new(&plain(cell))?.value(mark.unwrap_or(DecimalMark::Point))?.float()
}
