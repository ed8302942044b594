//! The driver's side: the rounds that end in an answer.

use super::cluster::{Cluster, Link};
use super::cut::{Cut, cut};
use super::message::{Shard, Work, changed, damaged, refused, stamp};
use super::sampled::Scattered;
use crate::budget::Budget;
use crate::error::Result;
use crate::estimate;
use crate::input::Keyed;
use crate::query::Query;
use crate::report::{Finding, Label, Reading, Report};
use crate::run::Run;
use lis_core::{Bounds, Estimator, Order};
use lis_exact::partitions::{Answer, Coordinator, Job, Part, Task};
use lis_io::Selection;
use std::sync::Arc;

/// Answers a query from what workers make of its shards.
///
/// Every answer can fail as [those of a query](Query) can, because there are groups, because the
/// input is a pipe, because the cluster fails, or because the data changes between rounds.
pub struct Driver<'a> {
    query: Query<'a>,
    cluster: Arc<dyn Cluster>,
    shards: usize,
}

impl<'a> Driver<'a> {
    /// Files are cut into about this many `shards`. Of series, the workers hold just so many.
    pub fn new(query: Query<'a>, cluster: Arc<dyn Cluster>, shards: usize) -> Self {
        Self { query, cluster, shards }
    }

    /// As [`Query::exact`].
    ///
    /// # Errors
    /// As for [every answer](Self).
    pub fn exact(&self) -> Result<Report> {
        let (mut run, link, Cut { shards, label, .. }) = self.start(&Estimator::new())?;
        let finding = solve(&mut run, &link, &shards, false)?.finding(label);
        report(run, &link, vec![finding], Reading::Whole)
    }

    /// As [`Query::estimate`], with the same sample. A column that is not all of one 64-bit type, as
    /// text is not, gets the exact answer.
    ///
    /// # Errors
    /// As for [every answer](Self), or such a column exceeds a stated budget.
    pub fn estimate(&self, estimator: &Estimator) -> Result<Report> {
        const NO_SAMPLE: &str = "a cluster samples only binary columns of one 64-bit type";
        let (mut run, link, Cut { shards, label, column }) = self.start(estimator)?;
        let budget = Budget::of(&run);
        let Some(column) = column else {
            let cap = budget.cap(run.input.size(), NO_SAMPLE)?;
            let finding = solve(&mut run, &link, &shards, false)?.finding(label);
            cap.check(finding.n, 0)?;
            return report(run, &link, vec![finding], Reading::Pass(NO_SAMPLE.into()));
        };
        let column: Box<dyn Keyed> =
            Box::new(Scattered::new(column, link.clone(), shards.clone())?);
        let (findings, reading) = match estimate::from_sample(&mut run, &mut [column], budget)? {
            Some(found) => found,
            None => (vec![solve(&mut run, &link, &shards, false)?.finding(label)], Reading::Whole),
        };
        report(run, &link, findings, reading)
    }

    /// Finds one longest subsequence, and gives one request for each shard, from which its worker
    /// can name its [`outliers`](super::outliers).
    ///
    /// # Errors
    /// As for [every answer](Self).
    pub fn outliers(&self) -> Result<Vec<Vec<u8>>> {
        let (mut run, link, Cut { shards, .. }) = self.start(&Estimator::new())?;
        let Solved { coordinator, rows } = solve(&mut run, &link, &shards, true)?;
        let mut rows_before = 0;
        let request = |((shard, part), rows): ((&Shard, Part), u64)| {
            let first_row = if *shard == Shard::Held { 0 } else { rows_before };
            rows_before += rows;
            link.request(shard, Work::Outliers(part.to_bytes(), first_row))
        };
        let parts = coordinator.parts().ok_or_else(damaged)?;
        Ok(shards.iter().zip(parts).zip(rows).map(request).collect())
    }

    fn start(&self, estimator: &Estimator) -> Result<(Run<'_>, Arc<Link>, Cut)> {
        let mut run = self.query.start(estimator, (Selection::Only, Order::Increasing))?;
        let link = Arc::new(Link::new(self.cluster.clone(), stamp(run.input.files())));
        let cut = cut(&mut run, &link, self.shards)?;
        Ok((run, link, cut))
    }
}

struct Solved {
    coordinator: Coordinator,
    /// Those of each shard, missing ones included.
    rows: Vec<u64>,
}

impl Solved {
    fn finding(&self, label: Label) -> Finding {
        let (n, length) = (self.rows.iter().sum(), *self.coordinator.bounds().start());
        Finding::counted(label, n, n - self.coordinator.present(), vec![Bounds::exact(length)])
    }
}

fn solve(run: &mut Run, link: &Link, shards: &[Shard], with_chain: bool) -> Result<Solved> {
    let job = Job::new(run.order, shards.len()).max_memory(run.max_memory);
    let mut coordinator = Coordinator::new(if with_chain { job.with_chain() } else { job });
    let mut rows = vec![None; shards.len()];
    while !coordinator.is_done() {
        run.monitor().stage("solving")?;
        let work = |task: &Task| (task.partition(), Work::Solve(task.to_bytes()));
        for reply in link.round(shards, coordinator.tasks().map(work).collect::<Vec<_>>())? {
            let answer = Answer::from_bytes(&reply.payload).map_err(refused)?;
            let known = rows.get_mut(answer.partition()).ok_or_else(damaged)?;
            // An answer's fingerprint covers the values, and not the rows that have none.
            if *known.get_or_insert(reply.rows) != reply.rows {
                return Err(changed());
            }
            coordinator.accept(answer).map_err(refused)?;
            run.reads += reply.rows;
            run.notes.extend(reply.notes);
        }
    }
    Ok(Solved { coordinator, rows: rows.into_iter().flatten().collect() })
}

fn report(mut run: Run, link: &Link, findings: Vec<Finding>, reading: Reading) -> Result<Report> {
    let mut report = run.report(findings, reading)?;
    report.cost.bytes_read += link.bytes_read();
    report.cost.requests = report.cost.requests.map(|requests| requests + link.requests());
    Ok(report)
}
