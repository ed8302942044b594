//! An array that grows without moving what it holds, so that no push takes linear time.

use std::ops::{Index, IndexMut};

/// The items in a page. The table of pages is then a thousandth of the items' size or less, and
/// allocating a page takes microseconds.
const PAGE: usize = 4096;

#[derive(Clone)]
pub(crate) struct Slab<T> {
    /// The first items, which are reached with no look at the table of pages.
    block: Vec<T>,
    /// The items pushed since. All pages but the last are full.
    pages: Vec<Vec<T>>,
    len: usize,
}

impl<T> Slab<T> {
    pub(crate) fn new(block: Vec<T>) -> Self {
        Self { len: block.len(), block, pages: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// How many of the items are in pages.
    pub(crate) fn paged_len(&self) -> usize {
        self.len - self.block.len()
    }

    pub(crate) fn push(&mut self, item: T) {
        match self.pages.last_mut() {
            Some(page) if page.len() < PAGE => page.push(item),
            _ => self.pages.push(vec![item]),
        }
        self.len += 1;
    }

    /// Moves the pages' items into the block, in linear time.
    pub(crate) fn flatten(&mut self) {
        self.block.reserve_exact(self.paged_len());
        self.pages.drain(..).for_each(|page| self.block.extend(page));
    }

    /// Kept out of line, so that the searches that read the block stay small.
    #[cold]
    #[inline(never)]
    fn paged(&self, index: usize) -> &T {
        let offset = index - self.block.len();
        &self.pages[offset / PAGE][offset % PAGE]
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        self.block.get(index as usize).unwrap_or_else(|| self.paged(index as usize))
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        match (index as usize).checked_sub(self.block.len()) {
            None => &mut self.block[index as usize],
            Some(paged) => &mut self.pages[paged / PAGE][paged % PAGE],
        }
    }
}
