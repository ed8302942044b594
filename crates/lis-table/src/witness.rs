//! The rows of one longest subsequence, and the rows outside it.

use crate::error::{Error, Result};
use crate::input::Input;
use crate::load::{Loaded, LoadedGroups, Numbering};
use crate::pass::summarize_groups;
use crate::report::{Groups, Reading, Report};
use crate::rows::write_csv;
use crate::run::Run;
use lis_exact::Solver;
use lis_io::Selection;
use rayon::slice::ParallelSliceMut;
use std::io::Write;

/// A key, its rank, and at most one entry each in the tails and in the witness.
const BYTES_PER_ROW: u64 = 28;

/// The answer of [`Query::witness`](crate::Query::witness). Rows count from 0, without headers, and
/// a row that has no value is neither in the subsequence nor an outlier.
pub struct Witness {
    /// The length, and what is known of the column.
    pub report: Report,
    /// The subsequence, as indices among the values present.
    chain: Vec<usize>,
    values: usize,
    numbering: Numbering,
    input: Input,
    selection: Selection,
}

impl Witness {
    pub(crate) fn find(mut run: Run) -> Result<Self> {
        let loaded = Loaded::read(&mut run, BYTES_PER_ROW)?;
        run.monitor().stage("searching")?;
        let mut solver = Solver::new(run.order);
        let (chain, groups) = match &loaded.groups {
            Some(groups) => within_groups(&mut solver, &loaded.keys, groups),
            // One thread and two may pick different subsequences, so two it always is.
            None => (solver.par_indices(&loaded.keys), None),
        };
        let mut finding = loaded.finding(Some(chain.len() as u64));
        finding.groups = groups;
        let report = run.report(vec![finding], Reading::Whole)?;
        let (values, numbering) = (loaded.keys.len(), loaded.numbering);
        Ok(Self { report, chain, values, numbering, input: run.input, selection: run.selection })
    }

    /// The rows of the subsequence, ascending. With groups, those of one in each group.
    pub fn rows(&self) -> impl Iterator<Item = u64> {
        self.chain.iter().map(|&index| self.numbering.row(index))
    }

    /// The other rows that have a value, ascending: the fewest that must move.
    pub fn outliers(&self) -> impl Iterator<Item = u64> {
        let mut kept = self.chain.iter().peekable();
        let outside = (0..self.values).filter(move |index| kept.next_if_eq(&index).is_none());
        outside.map(|index| self.numbering.row(index))
    }

    /// Reads the input again and writes the outliers as whole rows, under a header if there is one.
    /// Rows of text are copied as they stand. Those of other inputs are written as CSV, with every
    /// column that has an order.
    ///
    /// # Errors
    /// The input cannot be read again, as a pipe cannot unless it was opened as
    /// [`rereadable`](crate::Options::rereadable), or `out` cannot be written.
    pub fn write_outlier_rows(&self, out: &mut dyn Write) -> Result<()> {
        match &self.input {
            Input::Files(files) if files.is_text() => {
                Ok(files.copy_rows(&self.selection, &self.outliers().collect::<Vec<_>>(), out)?)
            }
            Input::Pattern(_) => {
                Err(Error::Usage("a pattern has no rows to write; use --outliers".into()))
            }
            input => write_csv(input.stream(&Selection::All, false)?, self.outliers(), out),
        }
    }
}

/// The union of a longest subsequence of each group, ascending.
fn within_groups(
    solver: &mut Solver,
    keys: &[u64],
    groups: &LoadedGroups,
) -> (Vec<usize>, Option<Groups>) {
    let numbers = &groups.numbers;
    let mut by_group: Vec<usize> = (0..keys.len()).collect();
    by_group.par_sort_by_key(|&index| numbers[index]);
    let (mut chain, mut group_keys) = (Vec::new(), Vec::new());
    let solve = |members: &[usize]| {
        group_keys.clear();
        group_keys.extend(members.iter().map(|&index| keys[index]));
        let found = solver.indices(&group_keys);
        chain.extend(found.iter().map(|&member| members[member]));
        (members.len() as u64, found.len() as u64)
    };
    let sizes = by_group.chunk_by(|&a, &b| numbers[a] == numbers[b]).map(solve);
    let (_, summary) = summarize_groups(&groups.index, groups.by.clone(), sizes);
    chain.par_sort_unstable();
    (chain, Some(summary))
}
