//! Runs a job within one process, on whatever threads the caller has.

use super::coordinator::Coordinator;
use super::error::Error;
use super::job::Job;
use super::message::{Answer, Reply, Request, Task};
use super::noise::looks_random;
use crate::key::Key;
use alloc::vec::Vec;
use core::fmt;
use std::sync::{Mutex, PoisonError};

/// Where a partition's values go, in chunks from first to last.
pub type Sink<'a, T> = &'a mut dyn FnMut(&[T]);

/// Work to spread over threads: it is to be called once with each index below some count.
pub type Spread<'a> = &'a (dyn Fn(usize) + Sync);

/// Partitions for each thread, so that uneven ones even out, and a sample of one for each thread
/// is a small part of the first round.
const PARTITIONS_PER_THREAD: u64 = 8;

/// Fewer values than this are solved sooner than their summary is merged.
const FEWEST_VALUES: u64 = 1 << 18;

/// Below this, partitions would take more memory in the coordinator than they save in the workers.
const FEWEST_VALUES_TO_FIT: u64 = 1 << 10;

/// A pass from both ends takes half the time of one thread. The first two rounds read the values
/// twice and solve them three times, so they beat it from between 4 and 6 threads.
const THREADS_FOR_TWO_ROUNDS: usize = 6;

/// Two more rounds read the values twice and solve them four times.
const THREADS_FOR_MORE_ROUNDS: usize = 10;

/// Why [`Job::run`] stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError<E> {
    /// Reading a partition failed, with this error.
    Read(E),
    /// A partition's values changed between two reads.
    Answer(Error),
}

impl<E: fmt::Display> fmt::Display for RunError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::Answer(error) => error.fmt(f),
        }
    }
}

impl<E: core::error::Error> core::error::Error for RunError<E> {}

impl Job {
    /// How many values to put in each partition of a sequence of `values`, so that `threads`
    /// threads are kept busy and their partitions together take at most `max_memory` bytes.
    /// It is never under 1,024.
    pub fn partition_len(values: u64, threads: usize, max_memory: u64) -> u64 {
        let threads = threads.max(1) as u64;
        let to_keep_busy = values.div_ceil(threads * PARTITIONS_PER_THREAD).max(FEWEST_VALUES);
        to_keep_busy.min(max_memory / threads / Self::BYTES_PER_VALUE).max(FEWEST_VALUES_TO_FIT)
    }

    /// The length of a longest chain, in however many rounds it takes.
    ///
    /// `read(partition, sink)` gives a partition's values to `sink`, afresh in each round that
    /// needs them. `spread(count, work)` calls `work(0)` to `work(count - 1)`, in any order and on
    /// any threads: with Rayon, `|count, work| (0..count).into_par_iter().for_each(work)`.
    ///
    /// ```
    /// use lis_exact::Order;
    /// use lis_exact::partitions::{Job, Sink};
    ///
    /// let values: Vec<u32> = (0..4000).map(|i| i ^ 1).collect();
    /// let read = |partition: usize, sink: Sink<u32>| {
    ///     sink(&values[partition * 1000..][..1000]);
    ///     Ok::<(), std::io::Error>(())
    /// };
    /// let job = Job::new(Order::Increasing, 4);
    /// let length = job.run(read, |count, work| (0..count).for_each(work));
    /// assert_eq!(length.unwrap(), 2000);
    /// ```
    ///
    /// # Errors
    /// If `read` fails, or gives other values than it gave before.
    ///
    /// # Panics
    /// If `spread` leaves out an index.
    pub fn run<T: Key, E: Send>(
        self,
        read: impl Fn(usize, Sink<'_, T>) -> Result<(), E> + Sync,
        spread: impl Fn(usize, Spread<'_>),
    ) -> Result<u64, RunError<E>> {
        let mut coordinator = Coordinator::new(self);
        while !coordinator.is_done() {
            let answers = answer_all(coordinator.tasks().collect(), &read, &spread)?;
            accept_all(&mut coordinator, answers)?;
        }
        Ok(*coordinator.bounds().start())
    }

    /// As [`run`](Self::run), but `None` as soon as a [`TwoEnded`](crate::TwoEnded) pass looks
    /// faster than going on with this many `threads`. It first tries one partition on each thread.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    ///
    /// # Panics
    /// As for [`run`](Self::run).
    pub fn run_if_faster<T: Key, E: Send>(
        self,
        threads: usize,
        read: impl Fn(usize, Sink<'_, T>) -> Result<(), E> + Sync,
        spread: impl Fn(usize, Spread<'_>),
    ) -> Result<Option<u64>, RunError<E>> {
        let threads = threads.min(self.partitions);
        if threads <= 2 {
            return Ok(None);
        }
        let mut coordinator = Coordinator::new(self);
        let sample = coordinator.tasks().step_by(self.partitions / threads).take(threads);
        let answers = answer_all(sample.collect(), &read, &spread)?;
        if !is_promising(&answers, threads) {
            return Ok(None);
        }
        accept_all(&mut coordinator, answers)?;
        while !coordinator.is_done() {
            let first_request = coordinator.tasks().next().map(|task| &task.request);
            let is_narrowing =
                coordinator.rounds() > 1 && matches!(first_request, Some(Request::Summarise(_)));
            // A relay through all the partitions is a pass from both ends, but slower.
            let is_long_relay = coordinator.relay_rounds() > Some(self.partitions / 4);
            if is_long_relay || (is_narrowing && threads < THREADS_FOR_MORE_ROUNDS) {
                return Ok(None);
            }
            let answers = answer_all(coordinator.tasks().collect(), &read, &spread)?;
            accept_all(&mut coordinator, answers)?;
        }
        Ok(Some(*coordinator.bounds().start()))
    }
}

/// Whether the summaries of a sample of the partitions suggest that the rounds will pay.
fn is_promising(sample: &[Answer], threads: usize) -> bool {
    sample.iter().all(|Answer { reply, fingerprint, .. }| match reply {
        // Sorted partitions are solved once and need no second round, so any third thread gains.
        Reply::Summary(summary) if summary.some_length() == fingerprint.count => true,
        Reply::Summary(summary) => {
            let (longest, count) = (summary.some_length(), fingerprint.count);
            // On a chain no longer than noise has, the bounds stay far apart.
            threads >= THREADS_FOR_TWO_ROUNDS
                && longest > count.isqrt()
                && !looks_random(longest, count)
        }
        _ => false,
    })
}

/// The answers to `tasks`, in their order. After a failure no more partitions are read.
fn answer_all<T: Key, E: Send>(
    tasks: Vec<&Task>,
    read: &(impl Fn(usize, Sink<'_, T>) -> Result<(), E> + Sync),
    spread: &impl Fn(usize, Spread<'_>),
) -> Result<Vec<Answer>, RunError<E>> {
    let outcome = Mutex::new(Ok(alloc::vec![None; tasks.len()]));
    let lock = || outcome.lock().unwrap_or_else(PoisonError::into_inner);
    spread(tasks.len(), &|index| {
        if lock().is_err() {
            return;
        }
        let mut reader = tasks[index].clone().start();
        let done = read(tasks[index].partition(), &mut |values| reader.extend(values));
        match (done.map(|()| reader.finish()), &mut *lock()) {
            (Ok(answer), Ok(answers)) => answers[index] = Some(answer),
            (Err(error), outcome @ Ok(_)) => *outcome = Err(RunError::Read(error)),
            (_, Err(_)) => (),
        }
    });
    let answers = outcome.into_inner().unwrap_or_else(PoisonError::into_inner)?;
    Ok(answers.into_iter().map(|answer| answer.expect("`spread` must call every index")).collect())
}

fn accept_all<E>(coordinator: &mut Coordinator, answers: Vec<Answer>) -> Result<(), RunError<E>> {
    answers.into_iter().try_for_each(|answer| coordinator.accept(answer)).map_err(RunError::Answer)
}
