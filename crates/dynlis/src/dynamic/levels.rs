//! Exact level lists, after Chen, Chu and Pinsker.
//!
//! Level k lists, in sequence order, the elements in which the longest chain to end has length k.
//! No two of them form a chain, so for an increasing order their values fall. An insertion lifts
//! one range of each of some consecutive levels to the level above, and a removal drops such ranges
//! to the level below:
//!
//! ```text
//! level 3   . . . [c c c] . .        . . . [b b] . .        c c c make a new level 4
//! level 2   . . [b b] . . .     →    . . [a] . . .
//! level 1   . [a] . . . .            . [x] . . . .          x is the new element
//! ```
//!
//! The cascade ends at an empty range. It also ends at a range that is a whole level: then all the
//! levels above move whole too, which is one level more or less in the list of levels.

use super::cost;
use super::rope::{Cursor, Rope};
use super::sequence::Id;
use super::view::View;
use std::ops::Range;

type Level = Rope<Id>;

#[derive(Clone, Default)]
pub(super) struct Levels {
    levels: Rope<Level>,
    height: usize,
}

impl Levels {
    /// Groups the elements, given the level of each.
    pub(super) fn new<T>(view: &View<'_, T>, level_of: &[usize]) -> Self {
        let height = level_of.iter().copied().max().unwrap_or(0);
        // Entry `level` is the level's next free place, and so finishes as its end.
        let mut ends = vec![0u32; height + 2];
        level_of.iter().for_each(|&level| ends[level + 1] += 1);
        (1..=height).for_each(|level| ends[level] += ends[level - 1]);
        let mut grouped = vec![0; level_of.len()];
        let ids = view.sequence.leaves().iter().flat_map(|leaf| &leaf.ids);
        for (&id, &level) in ids.zip(level_of) {
            grouped[ends[level] as usize] = id;
            ends[level] += 1;
        }
        let level =
            |span: &[u32]| Rope::new(grouped[span[0] as usize..span[1] as usize].iter().copied());
        Self { levels: Rope::new(ends[..=height].windows(2).map(level)), height }
    }

    /// The length of the longest chain.
    pub(super) fn height(&self) -> usize {
        self.height
    }

    /// The indices of one longest chain.
    pub(super) fn longest<T: Ord>(&self, view: &View<'_, T>) -> Vec<usize> {
        let mut chain: Vec<Id> = Vec::with_capacity(self.height);
        let mut end = Cursor::default();
        for level in self.levels.iter().rev() {
            end = chain
                .last()
                .map_or(level.end(), |&next| level.gallop_near(end, comes_before(view, next)));
            chain.extend(level.before(end));
        }
        view.sequence.indices_of(chain.into_iter().rev())
    }

    /// Takes in an element that is now in the sequence. Returns the work done, or `None` if that
    /// would pass `limit`, and then the lists are of no more use.
    pub(super) fn insert<T: Ord>(&mut self, view: &View<'_, T>, id: Id, limit: u64) -> Option<u64> {
        let (mut at, mut start, mut work) = self.place_of(view, id);
        let (mut rising, mut first, mut last) = (Level::single(id), id, id);
        while let Some(level) = self.levels.get(at) {
            work += cost::level_step(level.search_steps());
            if work > limit {
                return None;
            }
            // What lies after the first of the rising elements and above the last is lifted.
            start = level.gallop_near(start, comes_before(view, first));
            let end = level.gallop_from(start, |&other| view.allows(last, other));
            if start == Cursor::default() && end == level.end() {
                break;
            }
            let lifted_ends = level.get(start).copied().zip(level.before(end).copied());
            rising = self.levels.at_mut(at).splice(start..end, rising);
            match lifted_ends.filter(|_| start != end) {
                Some(ends) => (first, last) = ends,
                None => return Some(work),
            }
            at = self.levels.next(at);
        }
        self.levels.splice(at..at, Rope::single(rising));
        self.height += 1;
        Some(work)
    }

    /// Gives up an element that is still in the sequence. Returns as `insert` does.
    pub(super) fn remove<T: Ord>(&mut self, view: &View<'_, T>, id: Id, limit: u64) -> Option<u64> {
        let (mut at, mut start, mut work) = self.place_of(view, id);
        let mut level = self.levels.get(at)?;
        level.get(start).filter(|&&found| found == id)?;
        let mut hole = start..level.next(start);
        let mut holes: Vec<(Cursor, Range<Cursor>)> = Vec::new();
        let emptied = loop {
            let (left, right) = (level.before(hole.start), level.get(hole.end));
            holes.push((at, hole));
            if left.is_none() && right.is_none() {
                break true;
            }
            at = self.levels.next(at);
            let Some(above) = self.levels.get(at) else { break false };
            level = above;
            work += cost::level_step(level.search_steps());
            if work > limit {
                return None;
            }
            // What follows neither of the hole's neighbours has lost its predecessors, and drops.
            start = left.map_or(Cursor::default(), |&left| {
                level.gallop_near(start, |&other| view.allows(left, other))
            });
            let end = right
                .map_or(level.end(), |&right| level.gallop_from(start, comes_before(view, right)));
            if start == end {
                break false;
            }
            hole = start..end;
        };
        let mut dropping = Level::default();
        for (at, hole) in holes.into_iter().rev() {
            dropping = self.levels.at_mut(at).splice(hole, dropping);
        }
        if emptied {
            self.levels.splice(at..self.levels.next(at), Rope::default());
            self.height -= 1;
        }
        Some(work)
    }

    /// The lowest level in which nothing can precede `id`, the place for `id` in it, and the work
    /// of finding them.
    fn place_of<T: Ord>(&self, view: &View<'_, T>, id: Id) -> (Cursor, Cursor, u64) {
        let (mut place, mut work) = (Cursor::default(), 0);
        let at = self.levels.partition_point(|level| {
            work += cost::level_search(level.search_steps());
            let end = level.partition_point(comes_before(view, id));
            let precedes = level.before(end).is_some_and(|&other| view.allows(other, id));
            // The search narrows, so the last level to fail is the lowest.
            if !precedes {
                place = end;
            }
            precedes
        });
        (at, place, work)
    }
}

/// The test for the elements that come before `id` in the sequence.
fn comes_before<T>(view: &View<'_, T>, id: Id) -> impl Fn(&Id) -> bool {
    let position = view.sequence.position(id);
    move |&other| view.sequence.position(other) < position
}
