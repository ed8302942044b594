//! Finds where a rising sequence starts again from lower down.
//!
//! Two sorted runs in one partition are two chains that never meet, and a summary's bound is loose
//! for those. Summarised apart, each run has a tight one. Any division keeps the bound sound.

use alloc::vec::Vec;

/// The trend is followed in this many blocks. A fall of less than one block's rise goes unseen,
/// and costs the bound no more than that block.
const BLOCKS: usize = 256;

/// A block's level is the median of this many of its heights, so that outliers seldom move it.
const SAMPLES: usize = 7;

/// The positions, ascending, at which the trend of `heights` falls. If there are more than `most`
/// there is no trend to speak of, and none is given.
pub(super) fn restarts(heights: &[u64], most: usize) -> Vec<usize> {
    let block_len = heights.len().div_ceil(BLOCKS).max(SAMPLES);
    let level = |block: &[u64]| {
        let mut samples: [u64; SAMPLES] = core::array::from_fn(|i| block[i * block_len / SAMPLES]);
        *samples.select_nth_unstable(SAMPLES / 2).1
    };
    let levels: Vec<u64> = heights.chunks_exact(block_len).map(level).collect();
    let falls = levels.array_windows().enumerate().filter(|(_, [before, after])| after < before);
    if falls.clone().count() > most {
        return Vec::new();
    }
    let position = |(block, &[before, after]): (usize, &[u64; 2])| {
        let start = block * block_len;
        start + fall_through(&heights[start..start + 2 * block_len], before.midpoint(after))
    };
    let mut positions: Vec<usize> = falls.map(position).collect();
    positions.sort_unstable();
    positions
}

/// The position that best parts heights above `level`, before it, from the others after it.
fn fall_through(heights: &[u64], level: u64) -> usize {
    let (mut surplus, mut best) = (0isize, (0, 0));
    for (index, &height) in heights.iter().enumerate() {
        surplus += if height > level { 1 } else { -1 };
        best = best.max((surplus, index + 1));
    }
    best.1
}
