//! What sampling text takes beyond sampling a binary column: its positions are stretches of bytes,
//! and its rows have not been counted.

use crate::amount::Amount;
use crate::budget::Budget;
use crate::error::Result;
use crate::input::Keyed;
use crate::run::Run;
use lis_io::Selection;

/// Every selected column is read from the same bytes but parsed apart. Past this many, a full pass,
/// which parses each row once, costs about as much as their samples of 1%.
const MOST_COLUMNS: usize = 64;

/// The share of a budget of values that is aimed at, in tenths, since rows may be shorter further on
/// than the first ones are.
const AIMED_TENTHS: u128 = 8;

/// The selected columns of text files, to be read by ranges of bytes.
///
/// It fails with [`lis_io::Error::NeedsPass`] if they cannot be.
pub(crate) fn text_columns(run: &mut Run) -> Result<Vec<Box<dyn Keyed>>> {
    let selections = match run.selection {
        Selection::All => match run.column_names()? {
            names if names.len() == 1 => vec![Selection::Only],
            names if names.len() <= MOST_COLUMNS => {
                names.into_iter().map(Selection::Named).collect()
            }
            _ => return Err(lis_io::Error::NeedsPass("it has too many columns".into()).into()),
        },
        _ => vec![run.selection.clone()],
    };
    let Some(files) = run.input.files() else { return Ok(Vec::new()) };
    let open = |selection| Ok(Box::new(files.sampled_text(selection)?) as Box<dyn Keyed>);
    selections.iter().map(open).collect()
}

/// The budget in bytes alone. One of values is converted by the length of the first rows; `None`
/// means that it seems to cover them all.
pub(crate) fn in_bytes(
    budget: Budget,
    columns: &[Box<dyn Keyed>],
    size: u64,
) -> Result<Option<Budget>> {
    let Some(values) = budget.values else { return Ok(Some(budget)) };
    let bytes = if values.is_part() {
        values.of(size)
    } else {
        let (column, mut keys) = (&columns[0], Vec::new());
        let first = column.layout().map_or(0..column.len(), |layout| 0..layout.page(1).end);
        column.read(std::slice::from_ref(&first), &mut keys)?;
        let seen = column.rows_in(first).unwrap_or(0).max(1) * columns.len() as u64;
        let all = u128::from(seen) * u128::from(column.len()) / keys.len().max(1) as u128;
        let allowed = u128::from(values.of(u64::MAX));
        if allowed >= all {
            return Ok(budget.bytes.map(|_| Budget { values: None, ..budget }));
        }
        (u128::from(size) * allowed / all * AIMED_TENTHS / 10) as u64
    };
    let bytes = budget.bytes.map_or(bytes, |stated| stated.of(size).min(bytes));
    Ok(Some(Budget { values: None, bytes: Some(Amount::from(bytes)) }))
}
