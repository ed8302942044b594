//! A list in chunks, in which a range of any length can be exchanged for another cheaply.

use crate::search::{bisect, gallop};
use smallvec::{SmallVec, smallvec};
use std::ops::Range;

/// The most items in a chunk.
const MAX_CHUNK: usize = 1024;

/// Up to this many items are moved one by one.
const FEW: usize = 16;

/// Most levels of a nearly sorted sequence are tiny, and those need no allocation.
type Chunk<T> = SmallVec<[T; 4]>;

/// A place before an item or at the end. Only the end has an offset equal to its chunk's length.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cursor {
    chunk: usize,
    offset: usize,
}

/// There is always a chunk, and a chunk is empty only if it is the only one.
#[derive(Clone)]
pub(super) struct Rope<T> {
    chunks: SmallVec<[Chunk<T>; 1]>,
}

impl<T> Default for Rope<T> {
    fn default() -> Self {
        Self { chunks: smallvec![Chunk::new()] }
    }
}

impl<T> Rope<T> {
    pub(super) fn new(mut items: impl ExactSizeIterator<Item = T>) -> Self {
        let chunks = items.len().div_ceil(MAX_CHUNK / 2).max(1);
        Self { chunks: (0..chunks).map(|_| items.by_ref().take(MAX_CHUNK / 2).collect()).collect() }
    }

    pub(super) fn single(item: T) -> Self {
        Self::new(std::iter::once(item))
    }

    /// About how many items a search looks at.
    pub(super) fn search_steps(&self) -> usize {
        (self.chunks.len() * self.chunks[0].len() + 1).ilog2() as usize
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.chunks.iter().flatten()
    }

    pub(super) fn end(&self) -> Cursor {
        let chunk = self.chunks.len() - 1;
        Cursor { chunk, offset: self.chunks[chunk].len() }
    }

    /// The item after the cursor.
    pub(super) fn get(&self, at: Cursor) -> Option<&T> {
        self.chunks[at.chunk].get(at.offset)
    }

    /// The item after a cursor that is not the end.
    pub(super) fn at_mut(&mut self, at: Cursor) -> &mut T {
        &mut self.chunks[at.chunk][at.offset]
    }

    /// The item before the cursor.
    pub(super) fn before(&self, at: Cursor) -> Option<&T> {
        match at.offset {
            0 => self.chunks[at.chunk.checked_sub(1)?].last(),
            offset => self.chunks[at.chunk].get(offset - 1),
        }
    }

    /// The cursor after one that is not the end.
    pub(super) fn next(&self, at: Cursor) -> Cursor {
        if at.offset + 1 == self.chunks[at.chunk].len() && at.chunk + 1 < self.chunks.len() {
            return Cursor { chunk: at.chunk + 1, offset: 0 };
        }
        Cursor { offset: at.offset + 1, ..at }
    }

    /// The place before the first item for which `holds` fails; it holds for a prefix.
    pub(super) fn partition_point(&self, mut holds: impl FnMut(&T) -> bool) -> Cursor {
        let chunk = self.first_failing_chunk(0, &mut holds);
        self.bisect_chunk(chunk, holds)
    }

    /// As `partition_point`, but faster if it is near `hint`, which may come from another rope.
    pub(super) fn gallop_near(&self, hint: Cursor, mut holds: impl FnMut(&T) -> bool) -> Cursor {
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
            return Cursor { offset, ..hint };
        }
        self.partition_point(holds)
    }

    /// As `partition_point` but not before `from`, and faster if it is near there.
    pub(super) fn gallop_from(&self, from: Cursor, mut holds: impl FnMut(&T) -> bool) -> Cursor {
        let items = &self.chunks[from.chunk];
        let offset = from.offset
            + gallop(items.len() - from.offset, |ahead| holds(&items[from.offset + ahead]));
        if offset < items.len() || from.chunk + 1 == self.chunks.len() {
            return Cursor { offset, ..from };
        }
        let chunk = self.first_failing_chunk(from.chunk + 1, &mut holds);
        self.bisect_chunk(chunk, holds)
    }

    fn bisect_chunk(&self, chunk: usize, mut holds: impl FnMut(&T) -> bool) -> Cursor {
        let items = &self.chunks[chunk][..];
        Cursor { chunk, offset: bisect(0..items.len(), |offset| holds(&items[offset])) }
    }

    /// The first chunk from `first` on whose last item fails, or else the last chunk.
    fn first_failing_chunk(&self, first: usize, mut holds: impl FnMut(&T) -> bool) -> usize {
        let chunks = &self.chunks[..];
        bisect(first..chunks.len() - 1, |chunk| chunks[chunk].last().is_some_and(&mut holds))
    }

    /// Puts `items` in place of `range` and returns what was there. All cursors lose their meaning.
    pub(super) fn splice(&mut self, range: Range<Cursor>, mut items: Self) -> Self {
        let Range { start, end } = range;
        if start.chunk == end.chunk && items.chunks.len() == 1 {
            let (chunk, new) = (&mut self.chunks[start.chunk], &mut items.chunks[0]);
            exchange(chunk, start.offset..end.offset, new);
            self.mend(start.chunk);
            return items;
        }
        // Cut at both ends, so that whole chunks change hands.
        self.cut(end);
        self.cut(start);
        let (added, first) = (items.chunks.len(), start.chunk + 1);
        exchange(&mut self.chunks, first..end.chunk + 2, &mut items.chunks);
        for seam in [first + added, first + added - 1, first, first - 1] {
            self.mend(seam);
        }
        items.mend(items.chunks.len() - 1);
        items.mend(0);
        items
    }

    fn cut(&mut self, at: Cursor) {
        let later = as_vec(&mut self.chunks[at.chunk], |items| items.split_off(at.offset)).into();
        self.chunks.insert(at.chunk + 1, later);
    }

    /// Splits a chunk that is too long, or merges it with its neighbours while they are short.
    fn mend(&mut self, chunk: usize) {
        let Some(items) = self.chunks.get_mut(chunk) else { return };
        let len = items.len();
        if items.capacity() > 4 * (len + 2) {
            items.shrink_to_fit();
        }
        if len > MAX_CHUNK {
            self.cut(Cursor { chunk, offset: len / 2 });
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
