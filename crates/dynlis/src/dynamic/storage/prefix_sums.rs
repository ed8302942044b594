//! The lengths of consecutive pieces, in a Fenwick tree.

#[derive(Clone, Default)]
pub(super) struct PrefixSums {
    /// Entry `i` sums the pieces from `i & (i + 1)` to `i`.
    tree: Vec<u32>,
}

impl PrefixSums {
    /// Starts again from these lengths, in linear time.
    pub(super) fn reset(&mut self, lens: impl Iterator<Item = u32>) {
        self.tree.clear();
        self.tree.extend(lens);
        for piece in 0..self.tree.len() {
            let sum = self.tree[piece];
            if let Some(parent) = self.tree.get_mut(piece | (piece + 1)) {
                *parent += sum;
            }
        }
    }

    #[inline]
    pub(super) fn add(&mut self, mut piece: usize, change: i32) {
        while let Some(sum) = self.tree.get_mut(piece) {
            *sum = sum.wrapping_add_signed(change);
            piece |= piece + 1;
        }
    }

    /// The total length of the pieces before `piece`.
    #[inline]
    pub(super) fn before(&self, mut piece: usize) -> usize {
        let mut total = 0;
        while piece > 0 {
            total += self.tree[piece - 1] as usize;
            piece &= piece - 1;
        }
        total
    }

    /// The piece that holds `index`, and the offset in it. The last piece has no end.
    #[inline]
    pub(super) fn locate(&self, mut index: usize) -> (usize, usize) {
        let bounded = &self.tree[..self.tree.len() - 1];
        let (mut piece, mut step) = (0, self.tree.len().next_power_of_two() / 2);
        while step > 0 {
            let sum = bounded.get(piece + step - 1).map_or(usize::MAX, |&sum| sum as usize);
            (piece, index) = std::hint::select_unpredictable(
                sum <= index,
                (piece + step, index.wrapping_sub(sum)),
                (piece, index),
            );
            step /= 2;
        }
        (piece, index)
    }
}
