//! Block-LIS: at most one value from each block, and only values in a range.
//!
//! Once a block's distinct values are listed against the order, no chain can hold two of them.
//! The problem is then the plain one on those lists laid end to end.

use crate::key::Key;
use crate::solver::Solver;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::RangeBounds;

impl Solver {
    /// The length of a longest chain that takes at most one value from each block, and only values
    /// in `range`. This is `Block-LIS(y, X, Y)` of Andoni, Shekel Nosatzki, Sinha and Stein, with
    /// the blocks in `X` as `blocks` and `Y` as `range`.
    ///
    /// ```
    /// let blocks = [[1, 2, 3], [9, 2, 0], [5, 4, 7]];
    /// let mut solver = lis_exact::Solver::default();
    /// assert_eq!(solver.block_len(blocks, ..), 3);
    /// assert_eq!(solver.block_indices(blocks, 3..5), [(0, 2), (2, 1)]);
    /// ```
    pub fn block_len<T: Key + PartialOrd>(
        &mut self,
        blocks: impl IntoIterator<Item = impl AsRef<[T]>>,
        range: impl RangeBounds<T>,
    ) -> usize {
        let mut flat = Vec::new();
        self.flatten(blocks, range, |value, _| flat.push(value));
        self.len(&flat)
    }

    /// One chain of the length that [`block_len`](Self::block_len) gives, as pairs of a block's
    /// index and an index in that block.
    pub fn block_indices<T: Key + PartialOrd>(
        &mut self,
        blocks: impl IntoIterator<Item = impl AsRef<[T]>>,
        range: impl RangeBounds<T>,
    ) -> Vec<(usize, usize)> {
        let (mut flat, mut places) = (Vec::new(), Vec::new());
        self.flatten(blocks, range, |value, place| {
            flat.push(value);
            places.push(place);
        });
        self.indices(&flat).into_iter().map(|index| places[index]).collect()
    }

    /// Emits each block's distinct values in `range`, against the order, with their places.
    fn flatten<T: Key + PartialOrd>(
        &self,
        blocks: impl IntoIterator<Item = impl AsRef<[T]>>,
        range: impl RangeBounds<T>,
        mut emit: impl FnMut(T, (usize, usize)),
    ) {
        let flip = self.order().flip();
        let mut kept = Vec::new();
        for (block_index, block) in blocks.into_iter().enumerate() {
            let block = block.as_ref();
            let in_range = block.iter().enumerate().filter(|(_, value)| range.contains(value));
            kept.extend(
                in_range.filter_map(|(i, value)| Some((Reverse(value.ordinal()? ^ flip), i))),
            );
            kept.sort_unstable();
            kept.dedup_by_key(|&mut (ordinal, _)| ordinal);
            kept.drain(..).for_each(|(_, index)| emit(block[index], (block_index, index)));
        }
    }
}
