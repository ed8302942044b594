//! A list in chunks, in which a range of any length can be exchanged for another cheaply.

use crate::search::{bisect, gallop};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// The most items in a chunk. A splice copies parts of two chunks and moves the others whole, so
/// this balances the two for the million items that a level may have.
const MAX_CHUNK: usize = 1024;

/// Up to this many items are moved one by one. For more, it pays to convert to a `Vec` first.
const FEW: usize = 16;

/// Most levels of a nearly sorted sequence are tiny, and those need no allocation.
type Chunk<T> = SmallVec<[T; 4]>;

/// A point before an item or at the end. Only the end has an offset equal to its chunk's length.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    chunk: usize,
    offset: usize,
}

/// There is always a chunk, and a chunk is empty only if it is the only one.
#[derive(Clone)]
pub(crate) struct Rope<T> {
    chunks: SmallVec<[Chunk<T>; 1]>,
}

impl<T> Default for Rope<T> {
    fn default() -> Self {
        Self { chunks: smallvec![Chunk::new()] }
    }
}

impl<T> Rope<T> {
    pub(crate) fn new(mut items: impl ExactSizeIterator<Item = T>) -> Self {
        let chunks = items.len().div_ceil(MAX_CHUNK / 2).max(1);
        Self { chunks: (0..chunks).map(|_| items.by_ref().take(MAX_CHUNK / 2).collect()).collect() }
    }

    pub(crate) fn single(item: T) -> Self {
        Self::new(std::iter::once(item))
    }

    /// About how many items a search looks at.
    pub(crate) fn search_depth(&self) -> usize {
        (self.chunks.len() * self.chunks[0].len() + 1).ilog2() as usize
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.chunks.iter().flatten()
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.chunks.iter_mut().flatten()
    }

    /// The number of chunks, each of which may be an allocation.
    pub(crate) fn chunks(&self) -> usize {
        self.chunks.len()
    }

    pub(crate) fn last(&self) -> Option<&T> {
        self.chunks.last()?.last()
    }

    pub(crate) fn push(&mut self, item: T) {
        match self.chunks.last_mut() {
            Some(chunk) if chunk.len() < MAX_CHUNK / 2 => chunk.push(item),
            _ => self.chunks.push(smallvec![item]),
        }
    }

    /// Removes the item after a position that is not the end.
    pub(crate) fn remove(&mut self, at: Position) {
        self.splice(at..self.next(at), Self::default());
    }

    pub(crate) fn end(&self) -> Position {
        let chunk = self.chunks.len() - 1;
        Position { chunk, offset: self.chunks[chunk].len() }
    }

    /// The item after the position.
    pub(crate) fn get(&self, at: Position) -> Option<&T> {
        self.chunks[at.chunk].get(at.offset)
    }

    /// The item after a position that is not the end.
    pub(crate) fn at_mut(&mut self, at: Position) -> &mut T {
        &mut self.chunks[at.chunk][at.offset]
    }

    /// The item before the position.
    pub(crate) fn before(&self, at: Position) -> Option<&T> {
        match at.offset {
            0 => self.chunks[at.chunk.checked_sub(1)?].last(),
            offset => self.chunks[at.chunk].get(offset - 1),
        }
    }

    /// The position after one that is not the end.
    pub(crate) fn next(&self, at: Position) -> Position {
        if at.offset + 1 == self.chunks[at.chunk].len() && at.chunk + 1 < self.chunks.len() {
            return Position { chunk: at.chunk + 1, offset: 0 };
        }
        Position { offset: at.offset + 1, ..at }
    }

    /// The position of the first item for which `holds` fails; it holds for a prefix.
    pub(crate) fn partition_point(&self, mut holds: impl FnMut(&T) -> bool) -> Position {
        let chunk = self.first_failing_chunk(0, &mut holds);
        self.bisect_chunk(chunk, holds)
    }

    /// As `partition_point`, but faster if it is near `hint`, which may come from another rope.
    pub(crate) fn gallop_near(
        &self,
        hint: Position,
        mut holds: impl FnMut(&T) -> bool,
    ) -> Position {
        let Some(items) = self.chunks.get(hint.chunk).filter(|items| hint.offset < items.len())
        else {
            return self.partition_point(holds);
        };
        if holds(&items[hint.offset]) {
            return self.gallop_from(self.next(hint), holds);
        }
        let offset =
            hint.offset - gallop(hint.offset, |back| !holds(&items[hint.offset - 1 - back]));
        if offset > 0 || hint.chunk == 0 {
            return Position { offset, ..hint };
        }
        self.partition_point(holds)
    }

    /// As `partition_point` but not before `from`, and faster if it is near there.
    pub(crate) fn gallop_from(
        &self,
        from: Position,
        mut holds: impl FnMut(&T) -> bool,
    ) -> Position {
        let items = &self.chunks[from.chunk];
        let offset = from.offset
            + gallop(items.len() - from.offset, |ahead| holds(&items[from.offset + ahead]));
        if offset < items.len() || from.chunk + 1 == self.chunks.len() {
            return Position { offset, ..from };
        }
        let chunk = self.first_failing_chunk(from.chunk + 1, &mut holds);
        self.bisect_chunk(chunk, holds)
    }

    fn bisect_chunk(&self, chunk: usize, mut holds: impl FnMut(&T) -> bool) -> Position {
        let items = &self.chunks[chunk][..];
        Position { chunk, offset: bisect(0..items.len(), |offset| holds(&items[offset])) }
    }

    /// The first chunk from `first` on whose last item fails, or else the last chunk.
    fn first_failing_chunk(&self, first: usize, mut holds: impl FnMut(&T) -> bool) -> usize {
        let chunks = &self.chunks[..];
        bisect(first..chunks.len() - 1, |chunk| chunks[chunk].last().is_some_and(&mut holds))
    }

    /// Puts `items` in place of `range` and returns what was there. All positions lose their
    /// meaning.
    pub(crate) fn splice(&mut self, range: Range<Position>, mut items: Self) -> Self {
        let Range { start, end } = range;
        if start.chunk == end.chunk && items.chunks.len() == 1 {
            let (chunk, new) = (&mut self.chunks[start.chunk], &mut items.chunks[0]);
            exchange(chunk, start.offset..end.offset, new);
            self.rebalance(start.chunk);
            return items;
        }
        // Cut at both ends, so that whole chunks change hands.
        self.cut(end);
        self.cut(start);
        let (added, first) = (items.chunks.len(), start.chunk + 1);
        exchange(&mut self.chunks, first..end.chunk + 2, &mut items.chunks);
        for seam in [first + added, first + added - 1, first, first - 1] {
            self.rebalance(seam);
        }
        items.rebalance(items.chunks.len() - 1);
        items.rebalance(0);
        items
    }

    fn cut(&mut self, at: Position) {
        let later = as_vec(&mut self.chunks[at.chunk], |items| items.split_off(at.offset)).into();
        self.chunks.insert(at.chunk + 1, later);
    }

    /// Splits a chunk that is too long, or merges it with its neighbours while they are short.
    fn rebalance(&mut self, chunk: usize) {
        let Some(items) = self.chunks.get_mut(chunk) else { return };
        let len = items.len();
        // Memory goes back once three quarters are unused, which doubling alone never causes.
        if items.capacity() > 4 * (len + 2) {
            items.shrink_to_fit();
        }
        if len > MAX_CHUNK {
            self.cut(Position { chunk, offset: len / 2 });
            self.chunks[chunk].shrink_to_fit();
            return;
        }
        while self.merge_if_short(chunk) {}
        if chunk > 0 {
            self.merge_if_short(chunk - 1);
        }
    }

    /// Merges a chunk with the next if either is empty or they fit in half a chunk.
    fn merge_if_short(&mut self, chunk: usize) -> bool {
        let Some([first, second]) = self.chunks.get_mut(chunk..chunk + 2) else { return false };
        if first.is_empty() {
            std::mem::swap(first, second);
        }
        let short = second.is_empty() || first.len() + second.len() <= MAX_CHUNK / 2;
        if short {
            as_vec(first, |items| items.append(&mut std::mem::take(second).into_vec()));
            self.chunks.remove(chunk + 1);
        }
        short
    }
}

/// Swaps `range` of `list` with the whole of `other`.
fn exchange<A: smallvec::Array>(
    list: &mut SmallVec<A>,
    range: Range<usize>,
    other: &mut SmallVec<A>,
) {
    let shared = range.len().min(other.len());
    let middle = range.start + shared;
    list[range.start..middle].swap_with_slice(&mut other[..shared]);
    match (range.end - middle, other.len() - shared) {
        (0, 0) => {}
        (0, 1..=FEW) => list.insert_many(middle, other.drain(shared..)),
        (1..=FEW, _) => other.extend(list.drain(middle..range.end)),
        (0, _) => as_vec(list, |list| {
            as_vec(other, |other| drop(list.splice(middle..middle, other.drain(shared..))));
        }),
        _ => {
            as_vec(list, |list| as_vec(other, |other| other.extend(list.drain(middle..range.end))))
        }
    }
}

/// Edits `list` as a `Vec`, which moves many items several times faster.
fn as_vec<A: smallvec::Array, R>(
    list: &mut SmallVec<A>,
    edit: impl FnOnce(&mut Vec<A::Item>) -> R,
) -> R {
    let mut items = std::mem::take(list).into_vec();
    let result = edit(&mut items);
    *list = items.into();
    result
}
