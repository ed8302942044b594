//! The positions to read.

use std::ops::Range;
use std::sync::Arc;

/// A set of positions, held as sorted spans that neither overlap nor touch.
///
/// It takes 16 bytes per span, however large the positions are, and is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan(Arc<Spans>);

#[derive(Debug, PartialEq, Eq)]
struct Spans {
    starts: Vec<u64>,
    /// Prefix sums of the spans' lengths, from 0 to their total: one more than there are spans.
    offsets: Vec<u64>,
}

impl Plan {
    /// The union of `spans`, which may come in any order, overlap or be empty.
    pub fn from_spans(spans: impl IntoIterator<Item = Range<u64>>) -> Self {
        let mut spans: Vec<Range<u64>> = spans.into_iter().filter(|s| !s.is_empty()).collect();
        spans.sort_by_key(|span| span.start);
        spans.dedup_by(|next, kept| {
            let joins = next.start <= kept.end;
            if joins {
                kept.end = kept.end.max(next.end);
            }
            joins
        });
        let mut offsets = Vec::with_capacity(spans.len() + 1);
        offsets.push(0);
        offsets.extend(spans.iter().scan(0, |total: &mut u64, span| {
            *total += span.end - span.start;
            Some(*total)
        }));
        Self(Arc::new(Spans { starts: spans.iter().map(|span| span.start).collect(), offsets }))
    }

    /// Strictly ascending positions, without the scratch space that sorting spans takes.
    pub(crate) fn from_ascending(positions: &[u64]) -> Self {
        let runs = || positions.chunk_by(|a, b| a + 1 == *b);
        let count = runs().count();
        let (mut starts, mut offsets) = (Vec::with_capacity(count), Vec::with_capacity(count + 1));
        offsets.push(0);
        for run in runs() {
            offsets.push(offsets[starts.len()] + run.len() as u64);
            starts.push(run[0]);
        }
        Self(Arc::new(Spans { starts, offsets }))
    }

    /// The number of positions.
    pub fn reads(&self) -> u64 {
        self.0.offsets[self.0.starts.len()]
    }

    /// The spans, in order.
    pub fn spans(&self) -> impl DoubleEndedIterator<Item = Range<u64>> + ExactSizeIterator {
        (0..self.0.starts.len()).map(|index| self.span(index))
    }

    /// The positions, in order.
    pub fn positions(&self) -> impl Iterator<Item = u64> {
        self.spans().flatten()
    }

    /// The spans within `range`, cut to it.
    pub fn spans_in(&self, range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        self.spans_of(self.reads_before(range.start)..self.reads_before(range.end))
    }

    /// How many of the positions are below `position`.
    pub fn reads_before(&self, position: u64) -> u64 {
        self.rank(position).0
    }

    /// The position that has `rank` others before it, if there are so many.
    pub fn position(&self, rank: u64) -> Option<u64> {
        self.spans_of(rank..self.reads()).next().map(|span| span.start)
    }

    fn span(&self, index: usize) -> Range<u64> {
        let Spans { starts, offsets } = &*self.0;
        starts[index]..starts[index] + (offsets[index + 1] - offsets[index])
    }

    /// How many of the plan's positions are below `position`, and whether it is one of them.
    pub(crate) fn rank(&self, position: u64) -> (u64, bool) {
        let Some(index) = self.0.starts.partition_point(|&s| s <= position).checked_sub(1) else {
            return (0, false);
        };
        let span = self.span(index);
        (self.0.offsets[index] + (position.min(span.end) - span.start), position < span.end)
    }

    /// The positions with the given ranks, as spans.
    pub(crate) fn spans_of(&self, ranks: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let Spans { starts, offsets } = &*self.0;
        let first = offsets.partition_point(|&offset| offset <= ranks.start) - 1;
        (first..starts.len()).map_while(move |index| {
            let from = ranks.start.max(offsets[index]);
            let to = ranks.end.min(offsets[index + 1]);
            let start = starts[index] + (from - offsets[index]);
            (from < to).then(|| start..start + (to - from))
        })
    }
}
