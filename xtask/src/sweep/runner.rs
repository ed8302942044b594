//! Runs the cells of a grid on every core.

use super::goal::{self, Goal};
use super::grid::Cell;
use super::journal::Journal;
use super::trial::{Outcome, Run, Trial};
use super::truth::{self, Truths};
use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A cell with the outcome of each seed.
pub(super) struct Finished<'a> {
    pub(super) cell: &'a Cell,
    /// The cell's trial, or the form of it that reached the cell's goal.
    pub(super) trial: Trial,
    pub(super) outcomes: Vec<Outcome>,
}

impl Finished<'_> {
    pub(super) fn runs(&self) -> impl Iterator<Item = &Run> {
        self.outcomes.iter().flatten()
    }
}

struct Runner<'a> {
    journal: &'a Journal,
    truths: Truths,
}

pub(super) fn run<'a>(cells: &'a [Cell], journal: &Journal) -> Result<Vec<Finished<'a>>> {
    cells.iter().try_for_each(|cell| truth::by_formula(&cell.trial).map(drop))?;
    let runner = Runner { journal, truths: Truths::default() };
    // A search is one job, and so is each seed of a cell that needs none.
    let seeds_of = |cell: &'a Cell| {
        let jobs = if cell.goal.is_some() { 1 } else { cell.seeds };
        (0..jobs).map(move |seed| (cell, seed))
    };
    on_every_core(cells.iter().flat_map(seeds_of).collect(), |(cell, seed)| match cell.goal {
        Some(_) => runner.finish(cell).map(drop),
        None => runner.outcome(&cell.trial, seed).map(drop),
    })?;
    // Every run is now in the journal.
    cells.iter().map(|cell| runner.finish(cell)).collect()
}

/// Each job has one thread to itself, so that its time is its own.
fn on_every_core<T: Send>(jobs: Vec<T>, work: impl Fn(T) -> Result<()> + Sync) -> Result<()> {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} in {elapsed}")?;
    let progress = ProgressBar::new(jobs.len() as u64).with_style(style);
    progress.enable_steady_tick(Duration::from_millis(500));
    let queue = Mutex::new(jobs.into_iter());
    let queue = || queue.lock().expect("no holder panics");
    let worker = || {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        while let Some(job) = { queue().next() } {
            // A failure empties the queue, which stops the other workers too.
            pool.install(|| work(job)).inspect_err(|_| queue().by_ref().for_each(drop))?;
            progress.inc(1);
        }
        Ok(())
    };
    let done = std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..rayon::current_num_threads()).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("no run panics"))
    });
    progress.finish_and_clear();
    done
}

impl Runner<'_> {
    fn finish<'a>(&self, cell: &'a Cell) -> Result<Finished<'a>> {
        let trial = match cell.goal {
            Some(goal) => goal::cheapest(&cell.trial, |t| self.most_reach(goal, t, cell.seeds))?,
            None => Some(cell.trial.clone()),
        };
        let Some(trial) = trial else {
            let outcomes = vec![Err("the goal is out of reach within the budget".into())];
            return Ok(Finished { cell, trial: cell.trial.clone(), outcomes });
        };
        let outcomes = (0..cell.seeds).map(|seed| self.outcome(&trial, seed));
        Ok(Finished { cell, outcomes: outcomes.collect::<Result<_>>()?, trial })
    }

    /// Whether more than half of the seeds reach the goal. It runs only enough of them to tell.
    fn most_reach(&self, goal: Goal, trial: &Trial, seeds: u64) -> Result<bool> {
        let (mut hits, mut misses) = (0, 0);
        while 2 * hits <= seeds && 2 * misses < seeds {
            let outcome = self.outcome(trial, hits + misses)?;
            if outcome.is_ok_and(|run| goal.is_met_by(&run)) { hits += 1 } else { misses += 1 }
        }
        Ok(2 * hits > seeds)
    }

    fn outcome(&self, trial: &Trial, seed: u64) -> Result<Outcome> {
        self.journal.recall_or(trial, seed, || {
            let start = Instant::now();
            let answer = trial.answer(seed);
            let seconds = start.elapsed().as_secs_f64();
            Ok(match answer {
                Ok(answer) => Ok(Run { answer, lis: self.truths.of(trial)?, seconds }),
                Err(refusal) => Err(format!("{refusal:#}")),
            })
        })
    }
}
