//! The best way to read all of an input.

use crate::budget::Cap;
use crate::error::{Error, Result};
use crate::input::{Keyed, Keys};
use crate::pass::{self, PastMemory};
use crate::report::Finding;
use crate::run::Run;
use crate::{partitioned, scan};
use lis_io::Selection;

/// The only selected column, if it can be read by row number and its keys tell all.
pub(crate) fn exact_column(run: &mut Run) -> Result<Option<Box<dyn Keyed>>> {
    // The indices of a wide table are not worth reading for a pass that will not use them.
    if run.selection == Selection::All
        && run.input.files().is_some()
        && run.column_names()?.len() > 1
    {
        return Ok(None);
    }
    Ok(run.keyed()?.and_then(only_exact))
}

pub(crate) fn only_exact(mut columns: Vec<Box<dyn Keyed>>) -> Option<Box<dyn Keyed>> {
    columns.pop().filter(|column| columns.is_empty() && column.keys() != Keys::Coarse)
}

/// Reads every value, and holds none but the ends of subsequences. `column` is the
/// [`exact_column`].
pub(crate) fn measure(
    run: &mut Run,
    column: Option<Box<dyn Keyed>>,
    past_memory: PastMemory,
) -> Result<Vec<Finding>> {
    let Some(column) = column else { return pass::measure(run, past_memory, &Cap::none()) };
    let finding = match partitioned::if_faster(run, &*column)? {
        Some(finding) => finding,
        None => match scan::from_both_ends(run, &*column) {
            Err(Error::Memory { .. }) => partitioned::within_memory(run, &*column)?,
            scanned => scanned?,
        },
    };
    run.reads += finding.n;
    run.notes.extend(column.notes());
    Ok(vec![finding])
}
