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
//! This *cascade* ends at an empty range. It also ends at a range that is a whole level: then all
//! the levels above move whole too, which is one level more or less in the list of levels.
//!
//! An edit finds all its ranges before it moves any, so it can give up and leave the lists intact.

use crate::compare::Compare;
use crate::dynamic::cost;
use crate::dynamic::elements::{Elements, Solution};
use crate::dynamic::storage::rope::{Position, Rope};
use crate::dynamic::storage::sequence::{Id, Sequence};
use smallvec::SmallVec;
use std::ops::Range;

type Level = Rope<Id>;

/// The ranges that a cascade moves, each with its level. Most cascades are short enough to need no
/// allocation.
type Cascade = SmallVec<[(Position, Range<Position>); 4]>;

#[derive(Clone, Default)]
pub(crate) struct Levels {
    levels: Rope<Level>,
    height: usize,
}

impl Levels {
    /// Groups the elements by level, with a counting sort.
    pub(crate) fn new<T>(sequence: &Sequence<T>, Solution { levels, height }: &Solution) -> Self {
        // Entry `level` is the level's next free place, and so finishes as its end. The skipped
        // elements gather on level 0, which is left out.
        let mut ends = vec![0u32; height + 2];
        levels.iter().for_each(|&level| ends[level as usize + 1] += 1);
        (1..=*height).for_each(|level| ends[level] += ends[level - 1]);
        let mut grouped = vec![0; levels.len()];
        for (&id, &level) in sequence.leaves().iter().flat_map(|leaf| &leaf.ids).zip(levels) {
            grouped[ends[level as usize] as usize] = id;
            ends[level as usize] += 1;
        }
        let level =
            |span: &[u32]| Rope::new(grouped[span[0] as usize..span[1] as usize].iter().copied());
        Self { levels: Rope::new(ends[..=*height].windows(2).map(level)), height: *height }
    }

    /// Takes in `ids`, which come after all the elements that it has, and returns the steps taken.
    pub(crate) fn append<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        ids: &[Id],
    ) -> u64 {
        let tails: Vec<Id> = self.levels.iter().filter_map(Rope::last).copied().collect();
        let levels = elements.levels_after(elements.order, &tails, ids);
        let top = levels.iter().copied().max().unwrap_or(0) as usize;
        while self.height < top {
            self.levels.push(Level::default());
            self.height += 1;
        }
        let mut lists: Vec<&mut Level> = self.levels.iter_mut().collect();
        for (&id, &level) in ids.iter().zip(&levels).filter(|&(_, &level)| level > 0) {
            lists[level as usize - 1].push(id);
        }
        // Filing an element under its level costs about as much as finding that level.
        2 * cost::place_together(ids.len(), self.height)
    }

    /// The length of the longest chain.
    pub(crate) fn height(&self) -> usize {
        self.height
    }

    /// The indices of one longest chain.
    pub(crate) fn longest<T>(&self, sequence: &Sequence<T>) -> Vec<usize> {
        let mut chain: Vec<Id> = Vec::with_capacity(self.height);
        let mut end = Position::default();
        for level in self.levels.iter().rev() {
            end = chain
                .last()
                .map_or(level.end(), |&next| level.gallop_near(end, comes_before(sequence, next)));
            chain.extend(level.before(end));
        }
        sequence.indices_of(chain.into_iter().rev())
    }

    /// The steps that `longest` takes.
    pub(crate) fn longest_work(&self) -> u64 {
        self.levels.iter().map(|level| cost::level_search(level.search_depth())).sum()
    }

    /// The steps that dropping the lists takes.
    pub(crate) fn drop_work(&self) -> u64 {
        self.levels.iter().map(|level| level.chunks() as u64).sum()
    }

    /// Takes in an element that is now in the sequence. Returns the steps taken, or changes nothing
    /// and returns `None` if its cascade would pass `limit` steps.
    pub(crate) fn insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        id: Id,
        limit: u64,
    ) -> Option<u64> {
        if elements.skips(id) {
            return Some(0);
        }
        let (mut at, mut start, mut work) = self.find(elements, id);
        // The ends of the range that rises into the level at `at`.
        let (mut first, mut last) = (id, id);
        let mut cascade = Cascade::new();
        let adds_level = loop {
            let Some(level) = self.levels.get(at) else { break true };
            work += cost::level_move(level.search_depth());
            if work > limit {
                return None;
            }
            // What comes after the first of the rising elements and may follow the last is lifted.
            start = level.gallop_near(start, comes_before(&elements.sequence, first));
            let end = level.gallop_from(start, |&other| elements.allows(last, other));
            if start == Position::default() && end == level.end() {
                break true;
            }
            cascade.push((at, start..end));
            match level.get(start).zip(level.before(end)).filter(|_| start != end) {
                Some(ends) => (first, last) = (*ends.0, *ends.1),
                None => break false,
            }
            at = self.levels.next(at);
        };
        let mut rising = Level::single(id);
        for (at, lifted) in cascade {
            rising = self.levels.at_mut(at).splice(lifted, rising);
        }
        if adds_level {
            self.levels.splice(at..at, Rope::single(rising));
            self.height += 1;
        }
        Some(work)
    }

    /// Gives up an element that is still in the sequence. Returns as `insert` does.
    pub(crate) fn remove<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        id: Id,
        limit: u64,
    ) -> Option<u64> {
        if elements.skips(id) {
            return Some(0);
        }
        let (mut at, mut start, mut work) = self.find(elements, id);
        let mut level = self.levels.get(at)?;
        level.get(start).filter(|&&found| found == id)?;
        let mut hole = start..level.next(start);
        let mut cascade = Cascade::new();
        let removes_level = loop {
            let (left, right) = (level.before(hole.start), level.get(hole.end));
            cascade.push((at, hole));
            if left.is_none() && right.is_none() {
                break true;
            }
            at = self.levels.next(at);
            let Some(above) = self.levels.get(at) else { break false };
            level = above;
            work += cost::level_move(level.search_depth());
            if work > limit {
                return None;
            }
            // What follows neither of the hole's neighbours has lost its predecessors, and drops.
            start = left.map_or(Position::default(), |&left| {
                level.gallop_near(start, |&other| elements.allows(left, other))
            });
            let end = right.map_or(level.end(), |&right| {
                level.gallop_from(start, comes_before(&elements.sequence, right))
            });
            if start == end {
                break false;
            }
            hole = start..end;
        };
        let mut dropping = Level::default();
        for (at, hole) in cascade.into_iter().rev() {
            dropping = self.levels.at_mut(at).splice(hole, dropping);
        }
        if removes_level {
            self.levels.remove(at);
            self.height -= 1;
        }
        Some(work)
    }

    /// The lowest level in which nothing can precede `id`, the position for `id` in it, and the
    /// steps taken.
    fn find<T, C: Compare<T>>(
        &self,
        elements: &Elements<T, C>,
        id: Id,
    ) -> (Position, Position, u64) {
        let (mut position, mut work) = (Position::default(), 0);
        let at = self.levels.partition_point(|level| {
            work += cost::level_search(level.search_depth());
            let end = level.partition_point(comes_before(&elements.sequence, id));
            let precedes = level.before(end).is_some_and(|&other| elements.allows(other, id));
            // The search narrows, so the last level to fail is the lowest.
            if !precedes {
                position = end;
            }
            precedes
        });
        (at, position, work)
    }
}

/// The test for the elements that come before `id` in the sequence.
fn comes_before<T>(sequence: &Sequence<T>, id: Id) -> impl Fn(&Id) -> bool {
    let label = sequence.label(id);
    move |&other| sequence.label(other) < label
}
