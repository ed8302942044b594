//! The last stage: segments of consecutive partitions, each solved exactly, side by side.
//!
//! A partition that separates ends one segment and starts the next. Each segment enters and leaves
//! at the measured cuts, and what it gains over the measured lengths adds to the whole. Solving it
//! also gives its cut at the middle. To find all the cuts of a chain, the halves are then solved in
//! turn, as in Hirschberg's algorithm.

use super::cut::{Band, Cut, Extent};
use super::job::Job;
use super::message::{Reply, Request};
use super::relay::{Relay, middle};
use super::sweep::Sweep;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

/// A round's requests by partition, each with the band that it is answered in.
pub(super) type Requests = BTreeMap<usize, (Band, Request)>;

/// A segment whose tails overflow starts again with an allowance this many times their number, so
/// that it seldom does so twice.
const GROWTH: u64 = 4;

#[derive(Debug)]
struct Segment {
    /// Its first partition.
    start: usize,
    /// One for each boundary, its ends included. Those two are single cuts.
    bands: Vec<Band>,
    /// The sum of its partitions' measured lengths, or `None` for a half of another segment.
    measured: Option<u64>,
    /// Its share of the tails that may be relayed.
    allowance: u64,
    method: Method,
    /// The partitions that it awaits replies from, counted from its start.
    asked: Vec<usize>,
}

#[derive(Debug)]
enum Method {
    Relay(Relay),
    Sweep(Sweep),
}

#[derive(Debug)]
pub(super) struct Segments {
    job: Job,
    /// The number of values in all the partitions.
    values: u64,
    /// Segments that hold no tails yet.
    waiting: VecDeque<Segment>,
    running: Vec<Segment>,
    /// The length of a chain: the measured lengths and the gains so far.
    pub(super) length: u64,
    /// Once all segments are solved, the cuts of a longest chain, if the job wants one.
    pub(super) cuts: Vec<Cut>,
}

impl Segments {
    /// `lengths` were measured between the `cuts`, which lie in the `bands`.
    pub(super) fn new(
        job: Job,
        values: u64,
        bands: &[Band],
        cuts: Vec<Cut>,
        lengths: &[u64],
        separates: impl Fn(usize) -> bool,
    ) -> Self {
        // Chains that all enter or all leave at one cut are separated too.
        let is_pinched = |index: usize| bands[index].is_one_cut() || bands[index + 1].is_one_cut();
        let is_end = |&index: &usize| {
            index == 0 || index + 1 == job.partitions || is_pinched(index) || separates(index)
        };
        let ends: Vec<usize> = (0..job.partitions).filter(is_end).collect();
        let segment = |&[first, last]: &[usize; 2]| {
            let ends = Band { low: cuts[first], high: cuts[last + 1] };
            let measured = lengths[first..=last].iter().sum();
            Segment::new(first, &bands[first..=last + 1], ends, Some(measured))
        };
        let mut waiting: VecDeque<Segment> =
            ends.array_windows().map(segment).filter(Segment::has_a_choice).collect();
        let share = job.relayed_tails() / waiting.len().max(1) as u64;
        waiting.iter_mut().for_each(|segment| segment.allowance = share);
        Self { job, values, waiting, running: Vec::new(), length: lengths.iter().sum(), cuts }
    }

    fn unsolved(&self) -> impl Iterator<Item = &Segment> {
        self.waiting.iter().chain(&self.running)
    }

    /// Whether `length` is that of a longest chain.
    pub(super) fn has_length(&self) -> bool {
        self.unsolved().all(|segment| segment.measured.is_none())
    }

    /// The number of partitions in the longest segment that is not solved; 0 if all are.
    pub(super) fn longest_unsolved(&self) -> usize {
        self.unsolved().map(|segment| segment.bands.len() - 1).max().unwrap_or(0)
    }

    /// Takes the replies to the last round's requests, and makes the next round's.
    pub(super) fn step(
        &mut self,
        mut replies: BTreeMap<usize, Reply>,
        extents: &[Option<Extent>],
    ) -> Requests {
        let limit = self.job.relayed_tails();
        for mut segment in core::mem::take(&mut self.running) {
            let Some(needed) = segment.take(&mut replies) else {
                self.running.push(segment);
                continue;
            };
            segment.method = match segment.allowance < limit {
                true => Method::Relay(Relay::default()),
                false => Method::Sweep(Sweep::new(self.job.order, limit, self.values)),
            };
            segment.allowance = needed.saturating_mul(GROWTH).min(limit);
            self.waiting.push_back(segment);
        }
        let mut unspent = limit - self.running.iter().map(|segment| segment.allowance).sum::<u64>();
        while let Some(segment) = self.waiting.pop_front_if(|next| next.allowance <= unspent) {
            unspent -= segment.allowance;
            self.running.push(segment);
        }
        let mut requests = Requests::new();
        for mut segment in core::mem::take(&mut self.running) {
            match segment.ask(&self.job, &extents[segment.start..], &mut requests) {
                Some((length, cut)) => self.settle(&segment, length, cut),
                None => self.running.push(segment),
            }
        }
        requests
    }

    /// Records that a longest chain of `segment` has this `length` and crosses its middle at `cut`.
    fn settle(&mut self, segment: &Segment, length: u64, cut: Cut) {
        let Segment { start, bands, measured, allowance, .. } = segment;
        let gain = measured.map(|measured| length.saturating_sub(measured));
        self.length = self.length.saturating_add(gain.unwrap_or(0));
        if !self.job.wants_chain || gain == Some(0) {
            return;
        }
        let (middle, last) = (middle(bands), bands.len() - 1);
        let cut = bands[middle].nearest(cut);
        for (from, to, low, high) in
            [(0, middle, bands[0].low, cut), (middle, last, cut, bands[last].high)]
        {
            let half = Segment::new(start + from, &bands[from..=to], Band { low, high }, None);
            for boundary in from + 1..to {
                self.cuts[start + boundary] = half.bands[boundary - from].low;
            }
            if half.has_a_choice() {
                self.waiting.push_back(Segment { allowance: allowance / 2, ..half });
            }
        }
        self.cuts[start + middle] = cut;
    }
}

impl Segment {
    /// The segment over `bands` for the chains that enter at `ends.low` and leave at `ends.high`.
    fn new(start: usize, bands: &[Band], ends: Band, measured: Option<u64>) -> Self {
        let inner = bands[1..bands.len() - 1].iter();
        let inner =
            inner.map(|band| Band { low: ends.nearest(band.low), high: ends.nearest(band.high) });
        let bands = [Band::only(ends.low)].into_iter().chain(inner).chain([Band::only(ends.high)]);
        let method = Method::Relay(Relay::default());
        Self { start, bands: bands.collect(), measured, allowance: 0, method, asked: Vec::new() }
    }

    fn has_a_choice(&self) -> bool {
        !self.bands.iter().all(|band| band.is_one_cut())
    }

    /// Takes its replies. If some tails passed its allowance, returns their number.
    fn take(&mut self, replies: &mut BTreeMap<usize, Reply>) -> Option<u64> {
        let mut overflow = None;
        for partition in self.asked.drain(..) {
            match (replies.remove(&(self.start + partition)), &mut self.method) {
                (Some(Reply::Tails { dropped, tails }), Method::Relay(relay)) => {
                    relay.cross(partition >= middle(&self.bands), dropped, tails);
                }
                (Some(Reply::Swept { tails, ceiling }), Method::Sweep(sweep)) => {
                    sweep.cross(tails, ceiling);
                }
                (Some(Reply::TooManyTails(count)), _) => overflow = overflow.max(Some(count)),
                _ => unreachable!("a round ends when each request has a reply of its kind"),
            }
        }
        overflow
    }

    /// Adds its next requests, passing over partitions that can change nothing, and leaving for a
    /// later round one that its neighbour has asked. Returns its length and middle cut once known.
    fn ask(
        &mut self,
        job: &Job,
        extents: &[Option<Extent>],
        requests: &mut Requests,
    ) -> Option<(u64, Cut)> {
        let (order, bands) = (job.order, self.bands.as_slice());
        let band = |partition: usize| Band::across(bands[partition], bands[partition + 1]);
        let extent = |partition: usize| extents[partition]?.within(order, band(partition));
        match &mut self.method {
            Method::Relay(relay) => {
                for backward in [false, true] {
                    while let Some(partition) = relay.next(backward, bands)
                        && !requests.contains_key(&(self.start + partition))
                    {
                        let leg = relay.leg(order, partition, bands, self.allowance);
                        if extent(partition).is_none() {
                            relay.cross_empty(leg);
                            continue;
                        }
                        requests
                            .insert(self.start + partition, (band(partition), Request::Relay(leg)));
                        self.asked.push(partition);
                    }
                }
                let have_met = relay.next(false, bands).or(relay.next(true, bands)).is_none();
                have_met.then(|| relay.meet(order, bands))
            }
            Method::Sweep(sweep) => loop {
                let partition = sweep.next;
                if partition + 1 == bands.len() {
                    if let Some(result) = sweep.end_pass() {
                        return Some(result);
                    }
                } else if !extent(partition).is_some_and(|extent| sweep.may_reach(order, extent)) {
                    sweep.next += 1;
                } else {
                    requests.entry(self.start + partition).or_insert_with(|| {
                        self.asked.push(partition);
                        (band(partition), Request::Sweep(sweep.slab(bands)))
                    });
                    return None;
                }
            },
        }
    }
}
