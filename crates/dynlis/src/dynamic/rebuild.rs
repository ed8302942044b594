//! A rebuild that is spread over many edits, and reads the list from front to back as it changes.

use super::cost;
use super::elements::Elements;
use super::methods::levels::Levels;
use super::methods::next_witness::{Links, NextWitness};
use super::storage::sequence::Id;
use crate::compare::Compare;

/// What a rebuild makes.
#[derive(Clone)]
pub(super) enum Successor {
    Witness(Box<NextWitness>),
    /// The level lists of the elements read so far, which follow the edits among those.
    Levels(Levels),
}

#[derive(Clone)]
pub(super) struct Rebuild {
    pub(super) successor: Successor,
    /// How many elements from the front it has read.
    read: usize,
    /// It must end within this many more edits.
    edits_left: usize,
    /// The steps per edit that this takes.
    pace: u64,
    /// The removals since it began. Its links may still hold their ids.
    pub(super) removals: usize,
}

impl Rebuild {
    pub(super) fn new(successor: Successor, max_edits: usize, pace: u64) -> Self {
        Self { successor, read: 0, edits_left: max_edits, pace, removals: 0 }
    }

    /// Follows an insertion that has been made. Returns the steps taken, or `None` if a cascade
    /// would pass `limit` steps, and then it is of no more use.
    pub(super) fn insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        id: Id,
        limit: u64,
    ) -> Option<u64> {
        let is_behind = self.has_passed(index);
        self.read += usize::from(is_behind);
        match &mut self.successor {
            Successor::Witness(next) => Some(next.insert(index, is_behind && !elements.skips(id))),
            Successor::Levels(levels) if is_behind => levels.insert(elements, id, limit),
            Successor::Levels(_) => Some(0),
        }
    }

    /// Follows a removal that is about to be made. Returns as `insert` does.
    pub(super) fn remove<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        limit: u64,
    ) -> Option<u64> {
        let is_behind = self.has_passed(index);
        self.read -= usize::from(is_behind);
        self.removals += 1;
        match &mut self.successor {
            Successor::Witness(next) => Some(next.remove(elements, index)),
            Successor::Levels(levels) if is_behind => {
                levels.remove(elements, elements.sequence.id_at(index), limit)
            }
            Successor::Levels(_) => Some(0),
        }
    }

    /// Does the share of the remaining work that falls to a call of `edits` edits, given that the
    /// method in use has `headroom` and the bound `upper`. Returns the steps taken.
    pub(super) fn advance<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        links: &mut Links,
        edits: usize,
        headroom: usize,
        upper: usize,
    ) -> u64 {
        self.edits_left = self.edits_left.saturating_sub(edits);
        let unread = elements.len() - self.read;
        let untraced = match &self.successor {
            Successor::Witness(next) => next.untraced(upper),
            Successor::Levels(_) => 0,
        };
        let share =
            self.share(unread as u64 + cost::CHAIN_MEMBER * untraced as u64, edits, headroom);

        let count = share.min(unread as u64) as usize;
        let ids = elements.sequence.collect_ids(self.read..self.read + count);
        self.read += count;
        match &mut self.successor {
            Successor::Levels(levels) => levels.append(elements, &ids),
            Successor::Witness(next) => {
                let scan_work = next.scan(elements, links, &ids);
                if count == unread && next.is_scanning() {
                    next.begin_trace();
                }
                let members = (share - count as u64).div_ceil(cost::CHAIN_MEMBER);
                scan_work + next.trace(elements, links, members)
            }
        }
    }

    /// How many of the `remaining` steps are due now.
    ///
    /// The rebuild must end before its own edits run out, and before the headroom does. Most edits
    /// use no headroom, so it keeps to the first deadline for as long as the second could still be
    /// met by going half as fast again. Failing that, it spreads the rest evenly over the headroom.
    fn share(&self, remaining: u64, edits: usize, headroom: usize) -> u64 {
        if self.edits_left == 0 || headroom == 0 {
            return u64::MAX;
        }
        let evenly = |later_edits: usize| {
            (u128::from(remaining) * edits as u128).div_ceil((edits + later_edits) as u128) as u64
        };
        let overdue = remaining.saturating_sub((self.pace * 3 / 2).saturating_mul(headroom as u64));
        evenly(self.edits_left).max(overdue.min(evenly(headroom)))
    }

    /// Whether the successor is ready for a list of `len` elements.
    pub(super) fn is_finished(&self, len: usize) -> bool {
        match &self.successor {
            Successor::Witness(next) => next.is_finished(),
            Successor::Levels(_) => self.read == len,
        }
    }

    /// Whether an edit at `index` comes too late to be read.
    fn has_passed(&self, index: usize) -> bool {
        index < self.read
            || matches!(&self.successor, Successor::Witness(next) if !next.is_scanning())
    }
}
