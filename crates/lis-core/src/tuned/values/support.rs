//! The part of the input in which a chain lives.
//!
//! A chain that fills a twentieth of the input meets a twentieth of the probes, and their number
//! is noisy. Weighting the probes by whether they fall in a region of known size removes that noise.

use super::tier::Tier;
use crate::tuned::curve::Point;
use std::ops::Range;

/// The usual gap between a chain's points is the median of the means of this many in a row.
const GAPS: usize = 16;

/// A gap of this many usual gaps is a hole. By chance, one in e^12 is that long.
const HOLE: u64 = 12;

/// A scout is rich if it found this many times the mean share of its window in order. On an even
/// input, far fewer than half of them are.
const RICH: f64 = 1.5;

/// A stretch is rich once its rich scouts lead the others by this many, which a fair coin does
/// rarely enough.
const RICH_LEAD: i64 = 6;

/// Sorted, disjoint spans of positions.
#[derive(Clone, Debug)]
pub(crate) struct Support(Vec<Range<u64>>);

impl Support {
    pub(super) fn everywhere(n: u64) -> Self {
        Self(std::iter::once(0..n).collect())
    }

    /// Where the chain is dense, if that leaves out a good part of the input.
    pub(super) fn of_chain(chain: &[Point], stride: u64, n: u64) -> Option<Self> {
        let mut positions: Vec<u64> = chain.iter().map(|point| point.position).collect();
        positions.dedup_by_key(|position| *position / stride);
        let mut lengths: Vec<u64> =
            positions.chunks_exact(GAPS + 1).map(|c| c[GAPS] - c[0]).collect();
        lengths.sort_unstable();
        let hole = (lengths.get(lengths.len() / 2)? / GAPS as u64).saturating_mul(HOLE);
        let pieces = positions.chunk_by(|a, b| b - a <= hole).filter(|piece| piece.len() > 2);
        let support = Self(pieces.map(|piece| piece[0]..piece[piece.len() - 1] + 1).collect());
        (support.len() < n - n / 4).then_some(support)
    }

    /// Where the scouts, each a span and a local length, found far more than elsewhere.
    pub(super) fn of_scouts(mut scouts: Vec<(Range<u64>, u64)>) -> Option<Self> {
        scouts.sort_by_key(|(span, _)| span.start);
        let share =
            |(span, length): &(Range<u64>, u64)| *length as f64 / (span.end - span.start) as f64;
        let rich = RICH * scouts.iter().map(share).sum::<f64>() / scouts.len() as f64;
        let mut stretches = Vec::new();
        let mut first = 0;
        while first < scouts.len() {
            let (mut lead, mut best, mut last) = (0, 0, first);
            for (index, scout) in scouts.iter().enumerate().skip(first) {
                lead += if share(scout) > rich { 1 } else { -1 };
                if lead > best {
                    (best, last) = (lead, index);
                }
                if lead <= 0 || best - lead >= RICH_LEAD {
                    break;
                }
            }
            if best >= RICH_LEAD {
                stretches.push(scouts[first].0.start..scouts[last].0.end);
            }
            first = last + 1;
        }
        (!stretches.is_empty()).then(|| Self(ptree::Plan::from_spans(stretches).spans().collect()))
    }

    pub(super) fn contains(&self, position: u64) -> bool {
        let next = self.0.partition_point(|span| span.end <= position);
        self.0.get(next).is_some_and(|span| span.start <= position)
    }

    pub(super) fn len(&self) -> u64 {
        self.0.iter().map(|span| span.end - span.start).sum()
    }

    /// The windows of a tier that meet the support.
    pub(super) fn windows(&self, tier: &Tier) -> Windows {
        let window = |position: u64| position / tier.width;
        Windows(ptree::Plan::from_spans(
            self.0.iter().map(|s| window(s.start)..window(s.end - 1) + 1),
        ))
    }
}

/// A set of windows.
pub(super) struct Windows(ptree::Plan);

impl Windows {
    pub(super) fn count(&self) -> u64 {
        self.0.reads()
    }

    /// The windows with the given ranks in the set. The ranks must come in order.
    pub(super) fn at_ranks(&self, ranks: Vec<u64>) -> Vec<u64> {
        let mut ranks = ranks.into_iter().peekable();
        let (mut windows, mut passed) = (Vec::with_capacity(ranks.len()), 0);
        for span in self.0.spans() {
            while let Some(rank) = ranks.next_if(|rank| rank - passed < span.end - span.start) {
                windows.push(span.start + (rank - passed));
            }
            passed += span.end - span.start;
        }
        windows
    }

    /// The lengths whose window is in the set, and the others. The windows must come in order.
    pub(super) fn split(&self, lengths: impl Iterator<Item = (u64, u64)>) -> [Vec<u64>; 2] {
        let mut spans = self.0.spans().peekable();
        let mut parts = [Vec::new(), Vec::new()];
        for (window, length) in lengths {
            while spans.next_if(|span| span.end <= window).is_some() {}
            parts[usize::from(spans.peek().is_none_or(|span| window < span.start))].push(length);
        }
        parts
    }
}
