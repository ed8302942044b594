//! What operations cost, in steps. A step is one element's share of a rebuild: a binary search of
//! the tails, in the vector kernels.
//!
//! The weights follow timings of `u64` lists. They choose among the methods and feed the work
//! counter, so they decide speed and never correctness, and unlike a clock they give the same
//! choices on every machine.

/// Setting up a solver and its buffers.
const SETUP: u64 = 32;

/// The part of an edit that every method pays: finding the index in the sequence and in a few index
/// sets, and shifting part of a leaf in each.
pub(super) const EDIT: u64 = 32;

/// An edit at the cursor: a search of the tails on either side.
pub(super) const CURSOR_EDIT: u64 = 24;

/// Following a link to one member of a chain, finding its index, and adding it to an index set.
pub(super) const CHAIN_MEMBER: u64 = 16;

/// Solving `len` elements from scratch.
pub(super) fn rebuild(len: usize) -> u64 {
    len as u64 + SETUP
}

/// Comparing each of `len` elements with two known values, which needs no search.
pub(super) fn scan(len: usize) -> u64 {
    rebuild(len) / 4
}

/// Solving `count` scattered elements of `len`. Gathering them adds a half, and the first in each
/// leaf, of about 512 elements, costs a search for that leaf and a cache miss.
pub(super) fn subset(count: usize, len: usize) -> u64 {
    rebuild(3 * count / 2 + 4 * count.min(len / 512))
}

/// Placing `count` elements on `height` tails one by one. Each makes log₂ `height` comparisons in
/// turn, where the kernels overlap many.
pub(super) fn place_singly(count: usize, height: usize) -> u64 {
    count as u64 * (2 + u64::from((height + 1).ilog2()) / 2)
}

/// Placing them with the kernels, which must first be handed the tails. Those are sorted already,
/// and cost half a step each.
pub(super) fn place_together(count: usize, height: usize) -> u64 {
    rebuild(count + height / 2)
}

/// Moving a cursor over `count` elements. They are placed in the cheaper of the two ways, and their
/// links and undo records cost as much again.
pub(super) fn travel(count: usize, height: usize) -> u64 {
    2 * place_singly(count, height).min(place_together(count, height))
}

/// A search of one level list that takes `depth` comparisons. The cost grows with the square,
/// because in a longer list each comparison is also likelier to miss the cache.
pub(super) fn level_search(depth: usize) -> u64 {
    2 + (depth * depth / 3) as u64
}

/// Moving a range into or out of such a list: two searches and a splice.
pub(super) fn level_move(depth: usize) -> u64 {
    8 + (depth * depth) as u64
}

/// What an edit costs on level lists.
pub(super) struct LevelEdit {
    /// Finding the element's level, and changing that level alone.
    pub(super) least: u64,
    /// The same with a cascade through all the levels.
    pub(super) most: u64,
}

/// The cost of an edit on `len` elements that are spread evenly over `height` levels.
pub(super) fn level_edit(len: usize, height: usize) -> LevelEdit {
    let depth = (len / height.max(1) + 1).ilog2() as usize;
    let levels_searched = u64::from((height + 1).ilog2()) + 1;
    let least = levels_searched * level_search(depth) + level_move(depth);
    LevelEdit { least, most: least + height as u64 * level_move(depth) }
}
