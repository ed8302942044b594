//! The state machine that turns answers into bounds and the next round's tasks.
//!
//! ```text
//!   ┌──── while the gap keeps shrinking ────┐
//!   ▼                                       │
//! summarise ─► merge: upper ─► measure: lower, narrower bands ─► segments: exact
//! ```

use super::cut::{Band, Cut, Extent};
use super::error::Error;
use super::fingerprint::Fingerprint;
use super::job::Job;
use super::merge::{self, Merged};
use super::message::{Address, Answer, Reply, Request, Task};
use super::part::Part;
use super::segments::{Requests, Segments};
use super::summary::{Scope, Summary};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem::{replace, take};
use core::ops::RangeInclusive;

/// Summaries are made again only if the gap between the bounds has just shrunk by this factor,
/// counting from the upper bound itself. Random values never pass, and gain nothing from it.
const PROGRESS: u64 = 4;

/// The most values in all the partitions, so that the sums of their lengths fit an `i64`.
const MAX_VALUES: u64 = 1 << 58;

/// Gives out the tasks of a [`Job`] round by round, and takes their answers in any order.
///
/// The tasks, and so the rounds and the chain, depend only on the job and the values.
#[derive(Debug)]
pub struct Coordinator {
    job: Job,
    round: u64,
    stage: Stage,
    unanswered: BTreeMap<usize, Task>,
    replies: BTreeMap<usize, Reply>,
    lower: u64,
    upper: u64,
    /// The gap between the bounds when the summaries were last asked for.
    last_gap: u64,
    /// The number of values in the partitions that have answered.
    values: u64,
    // For each partition:
    fingerprints: Vec<Option<Fingerprint>>,
    extents: Vec<Option<Extent>>,
    summaries: Vec<Summary>,
    /// A band, and the length of the partition's longest chain in it.
    measured: Vec<Option<(Band, u64)>>,
    /// For each boundary, the cuts that are still open. Empty in the first round.
    bands: Vec<Band>,
}

#[derive(Debug)]
enum Stage {
    Summarise,
    Measure(Merged),
    Segments(Segments),
    /// With the cuts of a longest chain, if the job wants one.
    Done(Vec<Cut>),
}

impl Coordinator {
    /// A coordinator whose first round has a task for every partition.
    pub fn new(job: Job) -> Self {
        let mut coordinator = Self {
            job,
            round: 0,
            stage: Stage::Summarise,
            unanswered: BTreeMap::new(),
            replies: BTreeMap::new(),
            lower: 0,
            upper: u64::MAX,
            last_gap: u64::MAX,
            values: 0,
            fingerprints: alloc::vec![None; job.partitions],
            extents: Vec::new(),
            summaries: alloc::vec![Summary::default(); job.partitions],
            measured: alloc::vec![None; job.partitions],
            bands: Vec::new(),
        };
        let all = Band::all(job.order);
        let request = |partition| (partition, coordinator.summary_request(all, all));
        coordinator.start_round((0..job.partitions).map(request).collect());
        coordinator
    }

    /// The tasks of this round that have no answer yet, by partition. The last answer of a round
    /// starts the next one.
    pub fn tasks(&self) -> impl ExactSizeIterator<Item = &Task> {
        self.unanswered.values()
    }

    /// Whether the length is exact and, if the job wants one, a chain is found.
    pub fn is_done(&self) -> bool {
        self.unanswered.is_empty()
    }

    /// The number of rounds begun.
    pub fn rounds(&self) -> u64 {
        self.round
    }

    /// Certain bounds on the length of a longest chain. They never widen, and they meet by the
    /// time that it is done. Until the first round ends they are `0..=u64::MAX`.
    pub fn bounds(&self) -> RangeInclusive<u64> {
        self.lower..=self.upper
    }

    /// The number of values that are not missing, in the partitions that have answered.
    pub fn present(&self) -> u64 {
        self.values
    }

    /// Each partition's part of one longest chain, once a job [`with_chain`](Job::with_chain) is
    /// done.
    pub fn parts(&self) -> Option<Vec<Part>> {
        let (Stage::Done(cuts), true) = (&self.stage, self.job.wants_chain) else { return None };
        let part = |(partition, &[low, high]): (usize, &[Cut; 2])| {
            let (order, band) = (self.job.order, Band { low, high });
            Some(Part { order, partition, band, fingerprint: self.fingerprints[partition]? })
        };
        cuts.array_windows().enumerate().map(part).collect()
    }

    /// Takes an answer. One that repeats an earlier answer, of any round, changes nothing.
    ///
    /// # Errors
    /// [`Error::DataChanged`] if it came from other values than the partition's earlier answers,
    /// and [`Error::Unasked`] if it does not fit the task that it names.
    pub fn accept(&mut self, answer: Answer) -> Result<(), Error> {
        let Answer { address, fingerprint, reply } = answer;
        let Address { order, round, partition, .. } = address;
        let known = *self.fingerprints.get(partition).ok_or(Error::Unasked)?;
        if order != self.job.order || round > self.round {
            return Err(Error::Unasked);
        }
        if known.is_some_and(|known| known != fingerprint) {
            return Err(Error::DataChanged(partition));
        }
        let Some(task) = self.unanswered.get(&partition).filter(|_| round == self.round) else {
            return Ok(());
        };
        let new_values = if known.is_none() { fingerprint.count } else { 0 };
        if task.address != address
            || !fits(&task.request, &reply, fingerprint.count)
            || new_values > MAX_VALUES - self.values
        {
            return Err(Error::Unasked);
        }
        self.values += new_values;
        self.fingerprints[partition] = Some(fingerprint);
        self.unanswered.remove(&partition);
        match reply {
            Reply::Summary(summary) => self.summaries[partition] = summary,
            Reply::Length(length) => self.measured[partition] = Some((address.band, length)),
            _ => drop(self.replies.insert(partition, reply)),
        }
        if self.unanswered.is_empty() {
            self.start_round(Requests::new());
        }
        Ok(())
    }

    /// Starts a round with `requests`. While there are none, moves on until a stage has some.
    fn start_round(&mut self, mut requests: Requests) {
        while requests.is_empty() {
            (self.stage, requests) = match replace(&mut self.stage, Stage::Summarise) {
                Stage::Summarise => self.after_summaries(),
                Stage::Measure(merged) => self.after_measuring(merged),
                Stage::Segments(segments) => self.step(segments),
                done @ Stage::Done(_) => return self.stage = done,
            };
        }
        self.round += 1;
        for (partition, (band, request)) in requests {
            let address = Address { order: self.job.order, round: self.round, partition, band };
            self.unanswered.insert(partition, Task { address, request });
        }
    }

    fn summary_request(&self, entry: Band, exit: Band) -> (Band, Request) {
        let scope = Scope {
            highest_entry: entry.high,
            lowest_exit: exit.low,
            detail: self.job.detail(),
            // Later summaries are of whole partitions, to show which ones separate.
            most_restarts: if self.round == 0 { self.job.most_restarts() } else { 0 },
            layers: if self.round == 0 { self.job.layers() } else { 0 },
        };
        (Band::across(entry, exit), Request::Summarise(scope))
    }

    /// Merges the summaries, and asks for the lengths between the best cuts that they do not give.
    fn after_summaries(&mut self) -> (Stage, Requests) {
        let order = self.job.order;
        if self.bands.is_empty() {
            self.extents = self.summaries.iter().map(|summary| summary.extent).collect();
            self.bands = merge::first_bands(order, &self.extents);
        }
        let merged = Merged::new(&self.summaries, &self.bands, self.job.detail());
        self.upper = self.upper.min(merged.upper);
        let (mut requests, mut known) = (Requests::new(), 0);
        for (partition, &[low, high]) in merged.cuts().array_windows().enumerate() {
            let (band, summary) = (Band { low, high }, &self.summaries[partition]);
            let measured = &mut self.measured[partition];
            let shown = summary.length_in(order, band).map(|length| (band, length));
            *measured = shown.or(measured.filter(|&(earlier, _)| earlier == band));
            match *measured {
                Some((_, length)) => known += length,
                None => drop(requests.insert(partition, (band, Request::Measure))),
            }
            self.lower = self.lower.max(summary.some_length()).max(known);
        }
        if self.lower >= self.upper && !self.job.wants_chain {
            requests.clear();
        }
        (Stage::Measure(merged), requests)
    }

    /// Adds up the lengths, narrows the bands, and chooses between new summaries and segments.
    fn after_measuring(&mut self, merged: Merged) -> (Stage, Requests) {
        let lengths: Vec<u64> =
            self.measured.iter().map(|measured| measured.map_or(0, |(_, length)| length)).collect();
        let (length, cuts) = (lengths.iter().sum(), merged.cuts());
        self.lower = self.lower.max(length);
        if self.is_enough(length >= self.upper) {
            return self.finish(cuts);
        }
        self.bands = merged.narrowed(&self.summaries, self.lower, self.job.detail());
        let gap = self.upper.saturating_sub(self.lower);
        if (1..=replace(&mut self.last_gap, gap).min(self.upper) / PROGRESS).contains(&gap) {
            let bands = self.bands.array_windows().enumerate();
            let requests = bands
                .filter(|&(partition, _)| self.extents[partition].is_some())
                .map(|(partition, &[entry, exit])| (partition, self.summary_request(entry, exit)));
            return (Stage::Summarise, requests.collect());
        }
        let summaries = take(&mut self.summaries);
        let separates = |partition: usize| summaries[partition].separates;
        let segments = Segments::new(self.job, self.values, &self.bands, cuts, &lengths, separates);
        (Stage::Segments(segments), Requests::new())
    }

    fn step(&mut self, mut segments: Segments) -> (Stage, Requests) {
        let requests = segments.step(take(&mut self.replies), &self.extents);
        self.lower = self.lower.max(segments.length);
        if segments.has_length() {
            self.upper = self.lower;
        }
        match self.is_enough(segments.longest_unsolved() == 0) {
            true => self.finish(segments.cuts),
            false => (Stage::Segments(segments), requests),
        }
    }

    /// Whether the job has all that it wants, given whether the cuts are those of a longest chain.
    fn is_enough(&self, has_chain: bool) -> bool {
        has_chain || (self.lower >= self.upper && !self.job.wants_chain)
    }

    fn finish(&mut self, cuts: Vec<Cut>) -> (Stage, Requests) {
        (self.upper, self.summaries) = (self.lower, Vec::new());
        (Stage::Done(cuts), Requests::new())
    }

    /// How many tasks must still be answered one after another, at least, if segments have begun.
    #[cfg(feature = "std")]
    pub(super) fn relay_rounds(&self) -> Option<usize> {
        let Stage::Segments(segments) = &self.stage else { return None };
        Some(segments.longest_unsolved().div_ceil(2))
    }
}

/// Whether `reply` is of the kind that `request` asks for, and possible from this many values.
fn fits(request: &Request, reply: &Reply, values: u64) -> bool {
    match (request, reply) {
        (Request::Summarise(scope), Reply::Summary(summary)) => {
            summary.profiles.len() <= 1 + scope.most_restarts && summary.some_length() <= values
        }
        (Request::Measure, &Reply::Length(length)) => length <= values,
        (Request::Relay(leg), Reply::Tails { tails, .. }) => tails.len() as u64 <= leg.most_tails,
        (Request::Relay(leg), &Reply::TooManyTails(count)) => count > leg.most_tails,
        (Request::Sweep(slab), Reply::Swept { tails, .. }) => tails.len() <= slab.piles,
        _ => false,
    }
}
