//! The elements that are not yet in a chain.

/// Some elements, in order of index.
#[derive(Default)]
pub(super) struct Pool {
    pub(super) keys: Vec<u64>,
    pub(super) indices: Vec<u32>,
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
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    /// Becomes the elements of `pool` that are on level `lowest` or above and not taken, last first
    /// and with keys and indices inverted. Its chains are theirs, read backwards.
    pub(super) fn mirror(&mut self, pool: &Self, levels: &[usize], lowest: usize, taken: &Taken) {
        // The spare entry lets every element be written, with no branch on whether it stays.
        let room = levels.iter().filter(|&&level| level >= lowest).count() + 1;
        self.keys.resize(room, 0);
        self.indices.resize(room, 0);
        let (keys, indices) = (&mut self.keys[..], &mut self.indices[..]);
        let mut kept = 0;
        for ((&key, &index), &level) in pool.keys.iter().zip(&pool.indices).zip(levels).rev() {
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
