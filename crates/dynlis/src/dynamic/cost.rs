//! What the steps cost, in units of one element's share of a rebuild.
//!
//! These estimates choose between the two methods. They decide speed and never correctness, and
//! unlike a clock they give the same choices on every machine.

/// Solving `len` elements from scratch.
pub(super) fn rebuild(len: usize) -> u64 {
    len as u64 + 32
}

/// Looking once at each of `len` elements.
pub(super) fn scan(len: usize) -> u64 {
    rebuild(len) / 4
}

/// Solving `count` of `len` elements. The first in each leaf costs more.
pub(super) fn subset(count: usize, len: usize) -> u64 {
    rebuild(3 * count / 2 + 4 * count.min(len / 512))
}

/// A search of `steps` steps in one level list.
pub(super) fn level_search(steps: usize) -> u64 {
    2 + (steps * steps / 3) as u64
}

/// Moving a range into or out of a level list that takes `steps` steps to search.
pub(super) fn level_step(steps: usize) -> u64 {
    8 + (steps * steps) as u64
}

/// What every edit costs on the level lists of `len` elements in `height` levels, and what the
/// longest cascade adds to it.
pub(super) fn level_edit(len: usize, height: usize) -> (u64, u64) {
    let steps = (len / height.max(1) + 1).ilog2() as usize;
    let levels_searched = u64::from((height + 1).ilog2()) + 1;
    (levels_searched * level_search(steps) + level_step(steps), height as u64 * level_step(steps))
}
