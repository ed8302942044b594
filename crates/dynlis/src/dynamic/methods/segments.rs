//! The list cut into segments, with the tails from either end kept at every cut.
//!
//! Some consecutive segments are *open*: edits happen there, and their checkpoints are stale.

use super::checkpoints::{Births, Checkpoints};
use super::tails::Tails;
use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::sequence::Id;
use std::ops::Range;

/// A segment has this many elements for each tail, or more. Copying and comparing checkpoints is
/// then a small part of reading it, and those of both sides take one byte per element.
const ELEMENTS_PER_TAIL: usize = 8;

/// The most segments in a fresh layout. A jump then reads a few hundredths of the list at most if
/// the checkpoints hold, and the segments are few enough to search in turn.
const MAX_SEGMENTS: usize = 128;

/// A shorter segment would not repay the setting up of a solver.
const MIN_SEGMENT: usize = 64;

/// The segments are laid out anew, at the price of a rebuild, when they are this many times too
/// long or too short. That takes many edits, over which the price is spread.
const MAX_MISFIT: usize = 4;

/// The length of a segment in a fresh layout.
fn segment_len(len: usize, height: usize) -> usize {
    (ELEMENTS_PER_TAIL * height).max(len / MAX_SEGMENTS).max(MIN_SEGMENT)
}

/// The steps of a long jump whose checkpoints hold: it reads up to two segments where it leaves and
/// two where it lands.
pub(crate) fn least_jump_work(len: usize, height: usize) -> u64 {
    cost::travel(4 * segment_len(len, height), height)
}

#[derive(Clone)]
pub(super) struct Segments {
    /// The index at which each segment ends, as of the last opening.
    ends: Vec<usize>,
    open_segments: Range<usize>,
    /// The indices that the open segments hold now.
    open: Range<usize>,
    front: Checkpoints,
    back: Checkpoints,
    births: Births,
}

impl Segments {
    /// A fresh layout for a list with a chain of about `height`. No segment is open yet.
    pub(super) fn new<T, C>(elements: &Elements<T, C>, height: usize) -> Self {
        let (len, wanted) = (elements.len(), segment_len(elements.len(), height));
        let count = len.div_ceil(wanted).max(1);
        Self {
            ends: (1..=count).map(|segments| len.min(segments * wanted)).collect(),
            open_segments: 0..0,
            open: 0..0,
            front: Checkpoints::all_stale(count),
            back: Checkpoints::all_stale(count),
            births: Births::new(elements.sequence.id_count()),
        }
    }

    /// The indices that the open segments hold.
    pub(super) fn open(&self) -> Range<usize> {
        self.open.clone()
    }

    /// Follows the insertion of `id` into the open segments.
    pub(super) fn insert(&mut self, id: Id) {
        self.births.record(id);
        self.open.end += 1;
    }

    /// Follows a removal from the open segments.
    pub(super) fn remove(&mut self) {
        self.open.end -= 1;
    }

    /// Closes the open segments, and starts a fresh layout if the old one no longer fits.
    pub(super) fn close<T, C>(&mut self, elements: &Elements<T, C>, height: usize) {
        // The open segments are stale anyway, so they share out their elements evenly.
        let Range { start: first, end: after } = self.open_segments;
        let old_end = self.ends[after - 1];
        for (shares, end) in (1..).zip(&mut self.ends[first..after]) {
            *end = self.open.start + self.open.len() * shares / (after - first);
        }
        self.ends[after..].iter_mut().for_each(|end| *end = *end - old_end + self.open.end);

        let wanted = segment_len(elements.len(), height);
        let too_long = self.open.len() / (after - first) > MAX_MISFIT * wanted;
        if too_long || self.ends.len() > MAX_MISFIT * elements.len().div_ceil(wanted) {
            *self = Self::new(elements, height);
        }
    }

    /// Opens the segments around `index`, sets `front` and `back` to the tails on its two sides,
    /// and returns the steps taken.
    ///
    /// A quarter of a segment on either side is included, so that edits on both sides of a cut
    /// cause no jumps back and forth.
    pub(super) fn open_around<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        height: usize,
        (front, back): (&mut Tails, &mut Tails),
    ) -> u64 {
        let (ends, final_segment) = (&self.ends, self.ends.len() - 1);
        let margin = segment_len(elements.len(), height) / 4;
        let segment_of = |index| ends.partition_point(|&end| end <= index).min(final_segment);
        let (first, last) = (segment_of(index.saturating_sub(margin)), segment_of(index + margin));
        let span = |segment: usize| segment.checked_sub(1).map_or(0, |s| ends[s])..ends[segment];
        (self.open_segments, self.open) = (first..last + 1, span(first).start..span(last).end);
        for segment in first..=last {
            self.front.mark_stale(segment);
            self.back.mark_stale(final_segment - segment);
        }

        let forwards = |range| elements.sequence.collect_ids(range);
        let backwards = |range| {
            let mut ids = forwards(range);
            ids.reverse();
            ids
        };
        let from_front = |segment| forwards(span(segment));
        let from_back = |segment| backwards(span(final_segment - segment));
        self.births.tick();
        self.front.restore(elements, &self.births, front, first, from_front)
            + self.back.restore(elements, &self.births, back, final_segment - last, from_back)
            + front.push_all(elements, &forwards(self.open.start..index))
            + back.push_all(elements, &backwards(index..self.open.end))
    }
}
