//! The keys that the rounds so far have read.

use crate::tuned::boxes::Cut;
use crate::value::{self, Value};
use lis_exact::Order;
use ptree::{Layout, Sample};
use rayon::prelude::*;
use std::borrow::Cow;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Held {
    /// Disjoint and in order.
    pieces: Vec<Piece>,
}

/// Consecutive positions of one page.
struct Piece {
    span: Range<u64>,
    /// The keys of the values that are present.
    keys: Vec<u64>,
    /// Their positions, if any value is missing.
    positions: Option<Vec<u64>>,
    rows: Option<u64>,
}

impl Piece {
    /// The indices of the keys within `span`.
    fn ranks(&self, span: &Range<u64>) -> Range<usize> {
        let rank = |position: u64| match &self.positions {
            Some(positions) => positions.partition_point(|&at| at < position),
            None => (position.clamp(self.span.start, self.span.end) - self.span.start) as usize,
        };
        rank(span.start)..rank(span.end)
    }
}

impl Held {
    /// Adds a sample of positions that are not yet held. `rows_in` counts the rows of a span.
    pub(super) fn add<V: Value>(
        &mut self,
        layout: &Layout,
        sample: &Sample<V>,
        order: Order,
        rows_in: impl Fn(Range<u64>) -> Option<u64> + Sync,
    ) {
        let by_page = |span: Range<u64>| {
            let pages = layout.page_of(span.start)..=layout.page_of(span.end - 1);
            pages
                .map(|index| layout.page(index))
                .map(move |page| page.start.max(span.start)..page.end.min(span.end))
        };
        let piece = |span: Range<u64>| {
            let values = sample.values_in(span.clone());
            let keys = value::keys(values, order);
            let present = span.clone().zip(values).filter(|(_, value)| value.ordinal().is_some());
            let positions =
                (keys.len() < values.len()).then(|| present.map(|(at, _)| at).collect());
            Piece { rows: rows_in(span.clone()), span, keys, positions }
        };
        let spans: Vec<Range<u64>> = sample.plan().spans().flat_map(by_page).collect();
        self.pieces.par_extend(spans.into_par_iter().map(piece));
        self.pieces.sort_by_key(|piece| piece.span.start);
    }

    /// The number of positions.
    pub(super) fn reads(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.span.end - piece.span.start).sum()
    }

    /// Whether every position of `span` is held.
    pub(super) fn covers(&self, span: &Range<u64>) -> bool {
        let within =
            |piece: &Piece| piece.span.end.min(span.end) - piece.span.start.max(span.start);
        self.meeting(span).iter().map(within).sum::<u64>() == span.end - span.start
    }

    /// The keys within `span`, a piece at a time.
    pub(super) fn slices(&self, span: &Range<u64>) -> impl Iterator<Item = &[u64]> {
        self.meeting(span).iter().map(move |piece| &piece.keys[piece.ranks(span)])
    }

    pub(super) fn keys(&self, span: &Range<u64>) -> Cow<'_, [u64]> {
        match self.meeting(span) {
            [only] => Cow::Borrowed(&only.keys[only.ranks(span)]),
            _ => Cow::Owned(self.slices(span).collect::<Vec<&[u64]>>().concat()),
        }
    }

    /// The number of keys within `span`.
    pub(super) fn count(&self, span: &Range<u64>) -> usize {
        self.slices(span).map(<[u64]>::len).sum()
    }

    /// The position of the key that has `rank` keys of `span` before it.
    pub(super) fn position(&self, span: &Range<u64>, mut rank: usize) -> u64 {
        for piece in self.meeting(span) {
            let ranks = piece.ranks(span);
            if rank < ranks.len() {
                let index = ranks.start + rank;
                return piece
                    .positions
                    .as_ref()
                    .map_or(piece.span.start + index as u64, |at| at[index]);
            }
            rank -= ranks.len();
        }
        span.end
    }

    /// The rows in a span of whole pages, if the source told them.
    pub(super) fn rows(&self, span: &Range<u64>) -> Option<u64> {
        self.meeting(span).iter().map(|piece| piece.rows).sum()
    }

    pub(super) fn cut(&self, position: u64, run: Range<u64>) -> Cut {
        let (keys, before) = (self.keys(&run).into_owned(), self.count(&(run.start..position)));
        Cut { position, width: run.end - run.start, keys, before }
    }

    fn meeting(&self, span: &Range<u64>) -> &[Piece] {
        let rest =
            &self.pieces[self.pieces.partition_point(|piece| piece.span.end <= span.start)..];
        &rest[..rest.partition_point(|piece| piece.span.start < span.end)]
    }
}
