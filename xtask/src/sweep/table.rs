//! The results as CSV, a row for each run.

use super::number;
use super::runner::Finished;
use super::trial::Run;
use anyhow::Result;
use serde::Serialize;

/// The columns after those of the trial. A refused run has its reason and no figures.
#[derive(Serialize)]
struct Row<'a> {
    goal: Option<String>,
    seed: usize,
    reads: Option<u64>,
    lower: Option<u64>,
    estimate: Option<u64>,
    upper: Option<u64>,
    lis_least: Option<u64>,
    lis_most: Option<u64>,
    held: Option<bool>,
    seconds: Option<String>,
    refused: Option<&'a String>,
}

pub(super) fn csv(results: &[Finished<'_>]) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for Finished { cell, trial, outcomes } in results {
        for (seed, outcome) in outcomes.iter().enumerate() {
            let run = outcome.as_ref().ok();
            let bounds = run.and_then(|run| run.answer.bounds);
            let row = Row {
                goal: cell.goal.map(|goal| goal.to_string()),
                seed,
                reads: run.map(|run| run.answer.reads),
                lower: bounds.map(|bounds| bounds.0),
                estimate: run.map(|run| run.answer.estimate),
                upper: bounds.map(|bounds| bounds.1),
                lis_least: run.map(|run| *run.lis.start()),
                lis_most: run.map(|run| *run.lis.end()),
                held: run.and_then(Run::held),
                seconds: run.map(|run| format!("{:.6}", run.seconds)),
                refused: outcome.as_ref().err(),
            };
            writer.serialize((trial, row))?;
        }
    }
    Ok(writer.into_inner()?)
}

/// Says which cells have no point in the plot, and why.
pub(super) fn tell_of_gaps(results: &[Finished<'_>]) {
    for finished @ Finished { trial, outcomes, .. } in results {
        if let (None, Some(Err(why))) = (finished.runs().next(), outcomes.first()) {
            let n = number::short(trial.n);
            eprintln!("no result for {} on {} at n = {n}: {why}", trial.method, trial.pattern);
        }
    }
}
