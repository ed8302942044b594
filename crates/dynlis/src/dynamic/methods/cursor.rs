//! The exact height from the tails on both sides of a cursor, for edits that stay near one place.
//!
//! The *front* tails come from reading up to the cursor, and the *back* tails from reading
//! backwards down to it. A longest chain takes i elements from the front and j from the back, where
//! back tail j may follow front tail i. That pair (i, j) is the *join*.
//!
//! ```text
//!  segments   |-------|-------|---------------|-------|-------|
//!  front      ──────▶ ◆ ────▶ ◆ ────▶ ^                             ◆ checkpoint
//!  back                               ^ ◀──── ◆ ◀──── ◆ ◀──────     ^ cursor
//!                             |···· open ·····|
//! ```
//!
//! An edit at the cursor changes one front tail. Within the *open* segments the cursor moves as in a
//! gap buffer: one side undoes elements and the other reads them. To go further it starts again
//! from the [`Checkpoints`] around its target.

use super::checkpoints::{Births, Checkpoints};
use super::tails::Tails;
use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::sequence::{Id, Sequence};
use crate::search::gallop;
use std::ops::Range;

/// A segment has this many elements for each tail, or more. Copying and comparing checkpoints is
/// then a small part of reading it, and those of both sides take one byte per element.
const ELEMENTS_PER_TAIL: usize = 8;

/// The most segments in a fresh layout. A jump then reads a few hundredths of the list at most if
/// the checkpoints hold, and the segments are few enough to search in turn.
const MAX_SEGMENTS: usize = 128;

/// A shorter segment would not repay the setting up of a solver.
const MIN_SEGMENT: usize = 64;

/// The segments are laid out anew, at the price of a rebuild, when they are this many times too long
/// or too short. That takes many edits, over which the price is spread.
const MAX_MISFIT: usize = 4;

/// The length of a segment in a fresh layout.
fn segment_len(len: usize, height: usize) -> usize {
    (ELEMENTS_PER_TAIL * height).max(len / MAX_SEGMENTS).max(MIN_SEGMENT)
}

/// The steps of a long jump whose checkpoints hold: it reads up to two segments where it leaves and
/// two where it lands.
pub(crate) fn least_jump_work(len: usize, height: usize) -> u64 {
    cost::rebuild(4 * segment_len(len, height))
}

#[derive(Clone)]
pub(crate) struct Cursor {
    /// How many elements lie before the cursor.
    index: usize,
    front: Tails,
    back: Tails,
    /// How many elements a longest chain takes from the front and from the back.
    join: (usize, usize),
    /// The index at which each segment ends, as of the last jump.
    segment_ends: Vec<usize>,
    open_segments: Range<usize>,
    /// The indices that the open segments hold now.
    open: Range<usize>,
    front_checkpoints: Checkpoints,
    back_checkpoints: Checkpoints,
    births: Births,
}

impl Cursor {
    /// A cursor before `index`, in about the time of a rebuild. `height` is a guess.
    pub(crate) fn new<T, C: Compare<T>>(
        elements: &Elements<T, C>,
        index: usize,
        height: usize,
    ) -> Self {
        let id_count = elements.sequence.id_count();
        let mut cursor = Self {
            index,
            front: Tails::new(elements.order, id_count),
            back: Tails::new(elements.order.reversed(), id_count),
            join: (0, 0),
            segment_ends: Vec::new(),
            open_segments: 0..0,
            open: 0..0,
            front_checkpoints: Checkpoints::default(),
            back_checkpoints: Checkpoints::default(),
            births: Births::new(id_count),
        };
        cursor.lay_out(elements.len(), height);
        cursor.open_around(elements, index, height);
        cursor
    }

    /// The length of the longest chain.
    pub(crate) fn height(&self) -> usize {
        self.join.0 + self.join.1
    }

    /// The indices of one longest chain.
    pub(crate) fn longest<T>(&self, sequence: &Sequence<T>) -> Vec<usize> {
        let front: Vec<Id> = self.front.chain(self.join.0).collect();
        sequence.indices_of(front.into_iter().rev().chain(self.back.chain(self.join.1)))
    }

    /// Moves to just before `index`, and returns the steps taken.
    pub(crate) fn seek<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
    ) -> u64 {
        if (self.open.start..=self.open.end).contains(&index) {
            self.slide(elements, index)
        } else {
            self.jump(elements, index)
        }
    }

    /// Follows the insertion of `id` at the cursor, and returns the steps taken.
    pub(crate) fn insert<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, id: Id) -> u64 {
        self.births.record(id);
        self.index += 1;
        self.open.end += 1;
        let level = self.front.push(elements, id);
        if level > 0 {
            let followers = self.back.longest_before(elements, id);
            if level + followers > self.height() {
                self.join = (level, followers);
            }
        }
        cost::CURSOR_EDIT
    }

    /// Follows a removal that is about to be made, and returns the steps taken.
    pub(crate) fn remove<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
    ) -> u64 {
        let mut work = cost::CURSOR_EDIT;
        if !self.open.contains(&index) {
            work += self.jump(elements, index);
        }
        work += self.slide(elements, index + 1);
        self.index -= 1;
        self.open.end -= 1;
        let level = self.front.pop();
        if level > 0 && level == self.join.0 && !self.joins(elements, self.join) {
            let height = self.height();
            self.join.0 -= 1;
            work += self.improve_join(elements, height);
        }
        work
    }

    /// Whether a chain can take `front` elements from the front and `back` from the back.
    fn joins<T, C: Compare<T>>(
        &self,
        elements: &Elements<T, C>,
        (front, back): (usize, usize),
    ) -> bool {
        match (self.front.tail(front), self.back.tail(back)) {
            (Some(last), Some(first)) => elements.allows(last, first),
            _ => front <= self.front.ids().len(),
        }
    }

    /// Replaces the join by a best one, given that none exceeds `most`. Returns the steps taken.
    ///
    /// Taking more from the front never allows more from the back. So once the back is known to
    /// give at most j, the search can leap to the least i for which i + j would be a gain.
    fn improve_join<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, most: usize) -> u64 {
        let (mut back, mut leaps) = (self.back.ids().len(), 0);
        while self.height() < most {
            let front = (self.height() + 1).saturating_sub(back);
            if front > self.front.ids().len() {
                break;
            }
            back -= gallop(back, |fewer| !self.joins(elements, (front, back - fewer)));
            if front + back > self.height() {
                self.join = (front, back);
            }
            leaps += 1;
        }
        leaps
    }

    /// Moves within the open segments. An element of the join that changes sides takes its share of
    /// the join along.
    fn slide<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) -> u64 {
        let from = std::mem::replace(&mut self.index, index);
        if from == index {
            return 0;
        }
        let mut ids = elements.sequence.collect_ids(from.min(index)..from.max(index));
        let (front, back) =
            ((&mut self.front, &mut self.join.0), (&mut self.back, &mut self.join.1));
        let ((giver, given), (taker, taken)) = if from < index {
            (back, front)
        } else {
            ids.reverse();
            (front, back)
        };
        for _ in &ids {
            if giver.pop() == *given && *given > 0 {
                (*given, *taken) = (*given - 1, *taken + 1);
            }
        }
        taker.push_all(elements, &ids)
    }

    /// Closes the open segments, and opens those around `index`.
    fn jump<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) -> u64 {
        let (len, height) = (elements.len(), self.height());
        // The open segments are stale anyway, so they share out their elements evenly.
        let Range { start: first, end: after } = self.open_segments;
        let old_end = self.segment_ends[after - 1];
        for (shares, end) in (1..).zip(&mut self.segment_ends[first..after]) {
            *end = self.open.start + self.open.len() * shares / (after - first);
        }
        self.segment_ends[after..].iter_mut().for_each(|end| *end = *end - old_end + self.open.end);

        let wanted = segment_len(len, height);
        let too_long = self.open.len() / (after - first) > MAX_MISFIT * wanted;
        if too_long || self.segment_ends.len() > MAX_MISFIT * len.div_ceil(wanted) {
            self.lay_out(len, height);
        }
        self.open_around(elements, index, height)
    }

    fn lay_out(&mut self, len: usize, height: usize) {
        let wanted = segment_len(len, height);
        let count = len.div_ceil(wanted).max(1);
        self.segment_ends = (1..=count).map(|segments| len.min(segments * wanted)).collect();
        self.front_checkpoints = Checkpoints::all_stale(count);
        self.back_checkpoints = Checkpoints::all_stale(count);
    }

    /// Opens the segments near `index` and puts the cursor there. The element at `index` is among
    /// them, and so are a quarter of a segment's on either side, so that edits on both sides of a
    /// segment's end cause no jumps back and forth.
    fn open_around<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        height: usize,
    ) -> u64 {
        let (ends, count) = (&self.segment_ends, self.segment_ends.len());
        let margin = segment_len(elements.len(), height) / 4;
        let segment_of = |index: usize| ends.partition_point(|&end| end <= index).min(count - 1);
        let (first, last) = (segment_of(index.saturating_sub(margin)), segment_of(index + margin));
        let span = |segment: usize| segment.checked_sub(1).map_or(0, |s| ends[s])..ends[segment];
        (self.index, self.open) = (index, span(first).start..span(last).end);
        self.open_segments = first..last + 1;
        for segment in first..=last {
            self.front_checkpoints.mark_stale(segment);
            self.back_checkpoints.mark_stale(count - 1 - segment);
        }

        let forwards = |range| elements.sequence.collect_ids(range);
        let backwards = |range| {
            let mut ids = forwards(range);
            ids.reverse();
            ids
        };
        self.births.tick();
        let Self { front, back, births, .. } = self;
        let work = self
            .front_checkpoints
            .restore(elements, births, front, first, |segment| forwards(span(segment)))
            + self.back_checkpoints.restore(elements, births, back, count - 1 - last, |segment| {
                backwards(span(count - 1 - segment))
            })
            + front.push_all(elements, &forwards(self.open.start..index))
            + back.push_all(elements, &backwards(index..self.open.end));
        self.join = (0, 0);
        work + self.improve_join(elements, usize::MAX)
    }
}
