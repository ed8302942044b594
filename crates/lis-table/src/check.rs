//! Whether enough of a column is in order: a pass or a fail, from as little of it as settles that.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::estimate;
use crate::input::Keys;
use crate::pass::PastMemory;
use crate::report::{Finding, Reading, Report};
use crate::run::Run;
use crate::scan::{self, Front};
use crate::whole;
use lis_core::Bounds;

/// Local text is sampled from this size on. Less is read whole in about the time that opening it
/// for a sample takes, and the answer is then certain.
const SAMPLED_TEXT: u64 = 32 << 20;

/// The answer of [`Query::check`](crate::Query::check).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// Whether enough is in order. It is `None` only if a budget or the memory limit ended the run
    /// while the bounds still lay on both sides of the threshold.
    pub passed: Option<bool>,
    /// The share of the values that had to be in order.
    pub min: f64,
    /// The first row whose value may not follow the one before it. A sample looks for it only near
    /// the start.
    pub first_out_of_order: Option<u64>,
    /// The bounds that settled it, and what they cost.
    pub report: Report,
}

pub(crate) fn check(mut run: Run, min: f64) -> Result<Check> {
    if !(0.0..=1.0).contains(&min) {
        return Err(Error::Usage(format!("--min must be from 0 to 100%, not {min}")));
    }
    let (mut finding, reading) = if min < 1.0 || Budget::of(&run).is_stated() {
        against_threshold(&mut run, min)?
    } else {
        of_every_value(&mut run)?
    };
    if finding.reaches(min) != Some(true) && finding.first_out_of_order.is_none() {
        finding.first_out_of_order = first_out_of_order(&mut run, &reading)?;
    }
    let (passed, first_out_of_order) = (finding.reaches(min), finding.first_out_of_order);
    Ok(Check { passed, min, first_out_of_order, report: run.report(vec![finding], reading)? })
}

fn against_threshold(run: &mut Run, min: f64) -> Result<(Finding, Reading)> {
    run.estimator = run.estimator.clone().decide(min.max(f64::MIN_POSITIVE));
    let samples_text = run.input.size().is_some_and(|size| size >= SAMPLED_TEXT);
    let (mut findings, reading) = estimate::find(run, samples_text)?;
    Ok((findings.remove(0), reading))
}

/// No sample can show that every value is in order, but one value out of order shows the opposite.
fn of_every_value(run: &mut Run) -> Result<(Finding, Reading)> {
    let Some(column) = whole::exact_column(run)? else {
        let mut findings = whole::measure(run, None, PastMemory::Thin)?;
        return Ok((findings.remove(0), Reading::Whole));
    };
    match scan::from_the_front(run, &*column)? {
        Front::Sorted(finding) => {
            run.reads += finding.n;
            run.notes.extend(column.notes());
            Ok((*finding, Reading::Whole))
        }
        Front::OutOfOrder { row, rows_read } => {
            run.reads += rows_read;
            let (mut findings, reading) = estimate::find(run, false)?;
            let mut finding = findings.remove(0);
            let all_but_one = finding.values.upper.saturating_sub(1);
            let narrowed = |length: &Bounds| {
                let upper = length.upper.min(all_but_one);
                Bounds::new(length.lower.min(upper), length.estimate, upper)
            };
            finding.lengths = Ok(finding.bounds().iter().map(narrowed).collect());
            Ok((Finding { first_out_of_order: Some(row), ..finding }, reading))
        }
    }
}

/// Looks again for the first row out of order, which a sample and a scan from both ends do not note.
/// After a sample only the first page is read, and nothing past a stated budget.
fn first_out_of_order(run: &mut Run, reading: &Reading) -> Result<Option<u64>> {
    /// Without pages, this many values are as cheap to read as one page.
    const FIRST_ROWS: u64 = 4096;
    if run.input.is_text() || (reading.is_sample() && Budget::of(run).is_stated()) {
        return Ok(None);
    }
    let Some(column) = run.keyed()?.and_then(|mut columns| columns.pop()) else { return Ok(None) };
    if column.keys() == Keys::Coarse {
        return Ok(None);
    }
    if !reading.is_sample() {
        let front = scan::from_the_front(run, &*column)?;
        return Ok(if let Front::OutOfOrder { row, .. } = front { Some(row) } else { None });
    }
    let (first, mut keys) = (0..column.len().min(FIRST_ROWS), Vec::new());
    column.read(&[first], &mut keys)?;
    run.reads += keys.len() as u64;
    let present: Vec<(u64, u64)> =
        (0..).zip(keys).filter_map(|(row, key)| Some((row, key?))).collect();
    let is_out = |pair: &&[(u64, u64)]| !run.order.allows(pair[0].1.cmp(&pair[1].1));
    Ok(present.windows(2).find(is_out).map(|pair| pair[1].0))
}
