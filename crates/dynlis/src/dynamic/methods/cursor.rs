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
//! An edit at the cursor changes one front tail. Within the *open* segments the cursor moves as in
//! a gap buffer: one side undoes elements and the other reads them. To go further it starts again
//! from the checkpoints that [`Segments`] keeps around its target.

use super::segments::Segments;
use super::tails::Tails;
use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::Elements;
use crate::dynamic::storage::sequence::{Id, Sequence};
use crate::search::gallop;
use std::ops::RangeInclusive;

/// Every value that the i of a join may have.
const ANY_FRONT: RangeInclusive<usize> = 0..=usize::MAX;

#[derive(Clone)]
pub(crate) struct Cursor {
    /// How many elements lie before the cursor.
    index: usize,
    front: Tails,
    back: Tails,
    /// How many elements a longest chain takes from the front and from the back.
    join: (usize, usize),
    /// The least height since the last jump.
    base_height: usize,
    /// Any join above the base height is due to insertions since then, and has its i in this range.
    /// So taking a burst out again needs no search of the other joins, however long the chain is.
    gains: Option<RangeInclusive<usize>>,
    segments: Segments,
}

impl Cursor {
    /// A cursor before `index`, in about the time of two rebuilds. `height` is a guess.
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
            base_height: 0,
            gains: None,
            segments: Segments::new(elements, height),
        };
        cursor.land(elements, index, height);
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
        let open = self.segments.open();
        if (open.start..=open.end).contains(&index) {
            self.slide(elements, index)
        } else {
            self.jump(elements, index)
        }
    }

    /// Follows the insertion of `id` at the cursor, and returns the steps taken.
    pub(crate) fn insert<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, id: Id) -> u64 {
        self.segments.insert(id);
        self.index += 1;
        let level = self.front.push(elements, id);
        if level > 0 {
            let followers = self.back.longest_before(elements, id);
            if level + followers > self.height() {
                self.join = (level, followers);
            }
            if level + followers > self.base_height {
                let (least, most) = self.gains.take().map_or((level, level), |g| g.into_inner());
                self.gains = Some(least.min(level)..=most.max(level));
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
        if !self.segments.open().contains(&index) {
            work += self.jump(elements, index);
        }
        work += self.slide(elements, index + 1);
        self.index -= 1;
        self.segments.remove();
        let level = self.front.pop();
        if level > 0 && level == self.join.0 && !self.joins(elements, self.join) {
            let height = self.height();
            let fronts = self.gains.clone().filter(|_| height > self.base_height);
            self.join.0 -= 1;
            work += self.improve_join(elements, height, fronts.unwrap_or(ANY_FRONT));
            if self.height() <= self.base_height {
                (self.base_height, self.gains) = (self.height(), None);
            }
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

    /// Replaces the join by a best one, given that none exceeds `most` and that any better one has
    /// its i in `fronts`. Returns the steps taken.
    ///
    /// Taking more from the front never allows more from the back. So once the back is known to
    /// give at most j, the search can leap to the least i for which i + j would be a gain.
    fn improve_join<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        most: usize,
        fronts: RangeInclusive<usize>,
    ) -> u64 {
        let (mut back, mut leaps) = (self.back.ids().len(), 0);
        while self.height() < most {
            let front = (self.height() + 1).saturating_sub(back).max(*fronts.start());
            if front > self.front.ids().len().min(*fronts.end()) {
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
        // Each element that passes the cursor can move a join's i by one.
        self.gains = self.gains.take().map(|gains| {
            let (leftwards, rightwards) = (from.saturating_sub(index), index.saturating_sub(from));
            gains.start().saturating_sub(leftwards)..=gains.end().saturating_add(rightwards)
        });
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

    /// Moves to an index outside the open segments.
    fn jump<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) -> u64 {
        self.segments.close(elements, self.height());
        self.land(elements, index, self.height())
    }

    fn land<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        height: usize,
    ) -> u64 {
        (self.index, self.join) = (index, (0, 0));
        let tails = (&mut self.front, &mut self.back);
        let work = self.segments.open_around(elements, index, height, tails)
            + self.improve_join(elements, usize::MAX, ANY_FRONT);
        (self.base_height, self.gains) = (self.height(), None);
        work
    }
}
