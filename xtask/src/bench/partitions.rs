//! Partitions solved apart, on every input family: rounds, bytes, and the critical path.
//!
//! Everything runs on one thread. The critical path is what a machine with a core for each
//! partition would take: for each round, the slowest task and then all of the coordinator's work.

use super::report::Report;
use super::timing;
use anyhow::{Result, ensure};
use lis_exact::partitions::{Answer, Coordinator, Job, Sink, Task};
use lis_exact::{Order, TAIL_BYTES};
use lis_patterns::{EXAMPLES, Pattern};
use std::convert::Infallible;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const PARTITIONS: usize = 64;

/// What the rounds so far have cost, and their bounds.
#[derive(Clone, Copy, Default)]
struct Cost {
    rounds: u64,
    /// Tasks and answers.
    bytes: usize,
    seconds: f64,
    coordinator_seconds: f64,
    lower: u64,
    upper: u64,
}

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let log_n = if full { 26 } else { 22 };
    EXAMPLES.iter().try_for_each(|family| measure(report, family, log_n))?;
    let long_chains = ["sorted", "planted:0.5", "events:0.05", "overlap:40", "runs:4"];
    long_chains.iter().try_for_each(|family| in_little_memory(report, family, log_n - 2))
}

/// One thread with a quarter of the memory that the tails would take: half for the partition, and
/// half for the coordinator.
pub(super) fn in_little_memory(report: &mut Report, family: &str, log_n: u32) -> Result<()> {
    let values = Pattern::new(family, 1 << log_n, 0)?.to_vec();
    let (length, one_thread) = timing::best_of(2, || lis_exact::len(&values) as u64);
    let half = length * TAIL_BYTES / 8;
    let partition_len = Job::partition_len(values.len() as u64, 1, half);
    let partitions: Vec<&[u64]> = values.chunks(partition_len as usize).collect();
    let reads = AtomicUsize::new(0);
    let read = |partition: usize, sink: Sink<u64>| {
        reads.fetch_add(1, Relaxed);
        sink(partitions[partition]);
        Ok::<(), Infallible>(())
    };
    let job = Job::new(Order::Increasing, partitions.len()).max_memory(half);
    let (found, seconds) = timing::once(|| job.run(read, |count, work| (0..count).for_each(work)));
    ensure!(found? == length, "a wrong length on {family}");
    let figures = [
        ("partitions", partitions.len() as f64),
        ("reads of the data", reads.into_inner() as f64 / partitions.len() as f64),
        ("slower x", seconds / one_thread),
    ];
    report.row(format!("n=2^{log_n} {family}, little memory"), &figures);
    Ok(())
}

pub(super) fn measure(report: &mut Report, family: &str, log_n: u32) -> Result<()> {
    let values = Pattern::new(family, 1 << log_n, 0)?.to_vec();
    let (length, one_thread) = timing::best_of(2, || lis_exact::len(&values) as u64);
    let partitions: Vec<&[u64]> = values.chunks(values.len() / PARTITIONS).collect();
    let mut coordinator = Coordinator::new(Job::new(Order::Increasing, PARTITIONS));
    let (mut all, mut two) = (Cost::default(), Cost::default());
    while !coordinator.is_done() {
        round(&mut coordinator, &partitions, &mut all)?;
        ensure!((all.lower..=all.upper).contains(&length), "wrong bounds on {family}");
        if all.rounds <= 2 {
            two = all;
        }
    }
    ensure!(all.lower == all.upper, "no exact answer on {family}");
    let percent_of_data = |bytes: usize| 100.0 * bytes as f64 / size_of_val(&values[..]) as f64;
    let figures = [
        ("LIS % of n", 100.0 * length as f64 / values.len() as f64),
        ("1 thread ms", one_thread * 1e3),
        ("2 rounds: gap %", 100.0 * (two.upper - two.lower) as f64 / length as f64),
        ("bytes %", percent_of_data(two.bytes)),
        ("path ms", two.seconds * 1e3),
        ("merge ms", two.coordinator_seconds * 1e3),
        ("shorter x", one_thread / two.seconds),
        ("exact: rounds", all.rounds as f64),
        ("all bytes %", percent_of_data(all.bytes)),
        ("all shorter x", one_thread / all.seconds),
    ];
    report.row(format!("n=2^{log_n} {family}"), &figures);
    Ok(())
}

/// Runs one round through bytes, and adds it to `cost`.
fn round(coordinator: &mut Coordinator, partitions: &[&[u64]], cost: &mut Cost) -> Result<()> {
    let (tasks, sending): (Vec<Vec<u8>>, _) =
        timing::once(|| coordinator.tasks().map(Task::to_bytes).collect());
    let work = |bytes: &[u8]| -> Result<Vec<u8>> {
        let task = Task::from_bytes(bytes)?;
        let values = partitions[task.partition()];
        Ok(task.answer(values).to_bytes())
    };
    let (mut answers, mut slowest) = (Vec::new(), 0.0);
    for task in &tasks {
        let (answer, mut seconds) = timing::once(|| work(task));
        // The most of 64 times would be the machine's worst hiccup, so a new most is timed again.
        if seconds > slowest {
            seconds = seconds.min(timing::once(|| work(task)).1);
        }
        slowest = seconds.max(slowest);
        answers.push(answer?);
    }
    let (accepted, merging) = timing::once(|| {
        answers.iter().try_for_each(|bytes| coordinator.accept(Answer::from_bytes(bytes)?))
    });
    accepted?;
    cost.rounds += 1;
    cost.bytes += tasks.iter().chain(&answers).map(Vec::len).sum::<usize>();
    cost.seconds += sending + slowest + merging;
    cost.coordinator_seconds += sending + merging;
    (cost.lower, cost.upper) = coordinator.bounds().into_inner();
    Ok(())
}
