//! The part of the input in which a chain lives.
//!
//! A chain that fills a twentieth of the input meets a twentieth of the probes, and their number
//! is noisy. Counting only the probes inside a region of known size removes that noise.

use super::curve::Point;
use super::grid::Grid;
use super::shape::Tier;
use std::ops::Range;

/// The usual gap is measured over this many consecutive gaps.
const GAPS: usize = 16;

/// A gap of this many usual gaps is a hole.
const HOLE: u64 = 12;

/// Sorted, disjoint spans of positions.
#[derive(Clone, Debug)]
pub(crate) struct Support(Vec<Range<u64>>);

impl Support {
    pub(super) fn everywhere(n: u64) -> Self {
        Self(std::iter::once(0..n).collect())
    }

    /// Where the chain is dense, if that leaves out a good part of the input.
    pub(super) fn of(chain: &[Point], stride: u64, n: u64) -> Option<Self> {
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

    pub(super) fn len(&self) -> u64 {
        self.0.iter().map(|span| span.end - span.start).sum()
    }

    /// The windows of a tier that meet the support.
    pub(super) fn windows(&self, grid: &Grid, tier: &Tier) -> Windows {
        let window = |position: u64| tier.window_of(grid, position);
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

    /// Keeps the items whose window is in the set. The windows must come in order.
    pub(super) fn filter<T>(&self, items: impl Iterator<Item = (u64, T)>) -> Vec<T> {
        let mut spans = self.0.spans().peekable();
        let inside = |(window, _): &(u64, T)| {
            while spans.next_if(|span| span.end <= *window).is_some() {}
            spans.peek().is_some_and(|span| span.start <= *window)
        };
        items.filter(inside).map(|(_, item)| item).collect()
    }
}
