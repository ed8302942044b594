//! The elements that are not yet in a chain.

use crate::huge_pages;
use lis_exact::Solver;

/// Some elements, in order of index.
#[derive(Default)]
pub(super) struct Pool {
    pub(super) keys: Vec<u64>,
    pub(super) indices: Vec<u32>,
    /// As of the last `find_levels`: the length of the longest chain that ends in each.
    pub(super) levels: Vec<u32>,
    /// The highest of the levels.
    pub(super) top: usize,
}

/// A bit for each index, set once it is in a chain.
pub(super) struct Taken(Vec<u64>);

impl Taken {
    pub(super) fn none_of(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    #[inline]
    pub(super) fn contains(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    #[inline]
    pub(super) fn mark(&mut self, chain: &[usize]) {
        chain.iter().for_each(|index| self.0[index / 64] |= 1 << (index % 64));
    }
}

impl Pool {
    pub(super) fn new(keys: Vec<u64>) -> Self {
        Self { indices: huge_pages::collect(0..keys.len() as u32), keys, ..Self::default() }
    }

    pub(super) fn find_levels(&mut self, solver: &mut Solver) {
        huge_pages::ensure_capacity(&mut self.levels, self.keys.len());
        self.top = solver.ranks_into(&self.keys, &mut self.levels).expect("the length was checked");
    }

    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// Becomes the elements of `pool` that are on level `lowest` or above and not taken, last first
    /// and with keys and indices inverted. Its chains are theirs, read backwards.
    pub(super) fn mirror(&mut self, pool: &Self, lowest: u32, taken: &Taken) {
        // The spare entry lets every element be written, with no branch on whether it stays.
        let capacity = pool.levels.iter().filter(|&&level| level >= lowest).count() + 1;
        huge_pages::ensure_capacity(&mut self.keys, capacity);
        huge_pages::ensure_capacity(&mut self.indices, capacity);
        self.keys.resize(capacity, 0);
        self.indices.resize(capacity, 0);
        let (keys, indices) = (&mut self.keys[..], &mut self.indices[..]);
        let mut kept = 0;
        for ((&key, &index), &level) in pool.keys.iter().zip(&pool.indices).zip(&pool.levels).rev()
        {
            (keys[kept], indices[kept]) = (!key, !index);
            kept += usize::from((level >= lowest) & !taken.contains(index));
        }
        self.truncate(kept);
    }

    pub(super) fn drop_taken(&mut self, taken: &Taken) {
        let (keys, indices) = (&mut self.keys[..], &mut self.indices[..]);
        let mut kept = 0;
        for place in 0..keys.len() {
            let index = indices[place];
            (keys[kept], indices[kept]) = (keys[place], index);
            kept += usize::from(!taken.contains(index));
        }
        self.truncate(kept);
    }

    fn truncate(&mut self, len: usize) {
        self.keys.truncate(len);
        self.indices.truncate(len);
    }
}
