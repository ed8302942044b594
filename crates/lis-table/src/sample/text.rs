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

/// The rows are forecast from this many evenly spread pages, since numbers often grow longer along a
/// file.
const FORECAST_PAGES: u64 = 8;

/// The share of a budget of values that is aimed at, in tenths, since the forecast is rough.
const AIMED_TENTHS: u128 = 8;

/// A budget of this many tenths of the forecast rows may well cover them, and gets a full pass.
const COVERING_TENTHS: u128 = 9;

/// The selected columns of text files, to be read by ranges of bytes.
///
/// It fails with [`lis_io::Error::NeedsPass`] if they cannot be.
pub(crate) fn text_columns(run: &Run) -> Result<Vec<Box<dyn Keyed>>> {
    let Some(files) = run.input.files() else { return Ok(Vec::new()) };
    let open = |selection: &Selection| -> Result<Box<dyn Keyed>> {
        Ok(Box::new(files.sampled_text(selection)?))
    };
    if run.selection != Selection::All {
        return Ok(vec![open(&run.selection)?]);
    }
    // Asking for the only column reads no more than naming it would, so the plan is the same.
    let error = match open(&Selection::Only) {
        Ok(only) => return Ok(vec![only]),
        Err(error) => error,
    };
    match error.input_cause() {
        Some(lis_io::Error::SeveralColumns { columns }) if columns.len() <= MOST_COLUMNS => {
            columns.iter().map(|name| open(&Selection::Named(name.clone()))).collect()
        }
        Some(lis_io::Error::SeveralColumns { .. }) => {
            Err(lis_io::Error::NeedsPass("it has too many columns".into()).into())
        }
        _ => Err(error),
    }
}

/// The budget in bytes alone. One of values is converted by a forecast of the rows; `None` means that
/// it seems to cover them all.
pub(crate) fn in_bytes(
    run: &Run,
    budget: Budget,
    columns: &[Box<dyn Keyed>],
    size: u64,
) -> Result<Option<Budget>> {
    let Some(values) = budget.values else { return Ok(Some(budget)) };
    if values.is_part() {
        let bytes = budget.bytes.map_or(u64::MAX, |stated| stated.of(size)).min(values.of(size));
        return Ok(Some(Budget { values: None, bytes: Some(Amount::from(bytes)) }));
    }
    let before = run.bytes_read();
    let all = u128::from(forecast_rows(&*columns[0])?) * columns.len() as u128;
    let spent = run.bytes_read() - before;
    let stated = budget.bytes.map(|stated| stated.of(size)).filter(|&bytes| bytes < size);
    let allowed = u128::from(values.of(u64::MAX));
    let converted = (allowed * 10 < all * COVERING_TENTHS)
        .then(|| (u128::from(size) * allowed / all * AIMED_TENTHS / 10) as u64);
    let bytes = stated.map(|bytes| bytes.saturating_sub(spent)).into_iter().chain(converted).min();
    Ok(bytes.map(|bytes| Budget { values: None, bytes: Some(Amount::from(bytes)) }))
}

fn forecast_rows(column: &dyn Keyed) -> Result<u64> {
    let Some(layout) = column.layout().filter(|layout| !layout.is_empty()) else { return Ok(0) };
    let count = FORECAST_PAGES.min(layout.pages());
    let middle_page = |part: u64| layout.page((2 * part + 1) * layout.pages() / (2 * count));
    let (pages, mut keys): (Vec<_>, _) = ((0..count).map(middle_page).collect(), Vec::new());
    column.read(&pages, &mut keys)?;
    let seen: u64 = pages.into_iter().filter_map(|page| column.rows_in(page)).sum();
    Ok((u128::from(seen) * u128::from(column.len()) / keys.len() as u128) as u64)
}
