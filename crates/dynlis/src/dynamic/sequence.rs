//! The elements: a list with access by index, in which each has an id that edits do not change.
//!
//! Values sit in a slab, by id. The ids are listed in order in leaves of a few hundred. Each id
//! knows its leaf and has a tag that rises along that leaf, so two ids compare in constant time.

use super::prefix_sums::PrefixSums;
use crate::huge_pages;

/// Names an element for as long as it is in the sequence, or until [`Sequence::from_vec`].
pub(super) type Id = u32;

/// A leaf that reaches this length is halved.
const MAX_LEAF: usize = 1024;

/// The length of a new leaf, and the most that a merge of two may have.
const HALF_LEAF: usize = MAX_LEAF / 2;

/// The gap between fresh tags. Those of a leaf take up a quarter of the range at most.
const TAG_STRIDE: u32 = (1 << 30) / MAX_LEAF as u32;

#[derive(Clone, Copy, Default)]
struct Place {
    /// The name of the leaf, which unlike its rank is stable.
    leaf: u32,
    tag: u32,
}

#[derive(Clone)]
pub(super) struct Leaf {
    name: u32,
    pub(super) ids: Vec<Id>,
}

#[derive(Clone)]
pub(super) struct Sequence<T> {
    values: Vec<Option<T>>,
    places: Vec<Place>,
    spare_ids: Vec<Id>,
    /// In order. There is at least one.
    leaves: Vec<Leaf>,
    leaf_lens: PrefixSums,
    /// For each leaf's name, its place in `leaves`.
    ranks: Vec<u32>,
    spare_names: Vec<u32>,
}

impl<T> Sequence<T> {
    /// A sequence in which each id is the element's index.
    pub(super) fn from_vec(values: Vec<T>) -> Self {
        let len = values.len();
        let leaf = |rank: usize| {
            let ids = rank * HALF_LEAF..len.min((rank + 1) * HALF_LEAF);
            Leaf { name: rank as u32, ids: ids.map(|id| id as Id).collect() }
        };
        let leaves: Vec<Leaf> = (0..len.div_ceil(HALF_LEAF).max(1)).map(leaf).collect();
        let mut sequence = Self {
            values: huge_pages::collect(values.into_iter().map(Some)),
            places: huge_pages::collect(std::iter::repeat_n(Place::default(), len)),
            spare_ids: Vec::new(),
            ranks: vec![0; leaves.len()],
            leaves,
            leaf_lens: PrefixSums::default(),
            spare_names: Vec::new(),
        };
        (0..sequence.leaves.len()).for_each(|rank| sequence.retag(rank));
        sequence.recount();
        sequence
    }

    pub(super) fn into_vec(mut self) -> Vec<T> {
        let mut values = Vec::with_capacity(self.len());
        let ids = self.leaves.iter().flat_map(|leaf| &leaf.ids);
        values.extend(ids.filter_map(|&id| self.values[id as usize].take()));
        values
    }

    pub(super) fn len(&self) -> usize {
        self.values.len() - self.spare_ids.len()
    }

    /// Whether removals have left most of the slab unused.
    pub(super) fn is_sparse(&self) -> bool {
        self.spare_ids.len() > 3 * self.len() + MAX_LEAF
    }

    pub(super) fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    #[inline]
    pub(super) fn value(&self, id: Id) -> &T {
        self.values[id as usize].as_ref().expect("an id in use has a value")
    }

    /// A number that rises along the sequence, until the next edit.
    #[inline]
    pub(super) fn position(&self, id: Id) -> u64 {
        let Place { leaf, tag } = self.places[id as usize];
        u64::from(self.ranks[leaf as usize]) << 32 | u64::from(tag)
    }

    pub(super) fn id_at(&self, index: usize) -> Id {
        let (rank, offset) = self.leaf_lens.locate(index);
        self.leaves[rank].ids[offset]
    }

    pub(super) fn value_at(&self, index: usize) -> &T {
        self.value(self.id_at(index))
    }

    /// The ids at `indices`, which ascend.
    pub(super) fn ids_at(&self, indices: &[usize]) -> Vec<Id> {
        let (mut start, mut ids): (usize, &[Id]) = (0, &[]);
        let id_at = |&index: &usize| {
            if index - start >= ids.len() {
                let (rank, offset) = self.leaf_lens.locate(index);
                (start, ids) = (index - offset, &self.leaves[rank].ids);
            }
            ids[index - start]
        };
        indices.iter().map(id_at).collect()
    }

    /// The indices of `ids`, which are in sequence order.
    pub(super) fn indices_of(&self, ids: impl Iterator<Item = Id>) -> Vec<usize> {
        let (mut rank, mut start, mut offset) = (0, 0, 0);
        let index_of = |id: Id| {
            let own_rank = self.ranks[self.places[id as usize].leaf as usize] as usize;
            if own_rank != rank {
                (rank, start, offset) = (own_rank, self.leaf_lens.before(own_rank), 0);
            }
            offset += self.leaves[rank].ids[offset..].iter().take_while(|&&at| at != id).count();
            start + offset
        };
        ids.map(index_of).collect()
    }

    pub(super) fn insert(&mut self, index: usize, value: T) -> Id {
        let id = self.spare_ids.pop().unwrap_or_else(|| self.new_id());
        self.values[id as usize] = Some(value);
        let (rank, offset) = self.leaf_lens.locate(index);
        let tag = self.tag_for(rank, offset);
        self.leaves[rank].ids.insert(offset, id);
        self.leaf_lens.add(rank, 1);
        match tag {
            Some(tag) => self.places[id as usize] = Place { leaf: self.leaves[rank].name, tag },
            None => self.retag(rank),
        }
        if self.leaves[rank].ids.len() == MAX_LEAF {
            self.halve(rank);
        }
        id
    }

    pub(super) fn remove(&mut self, index: usize) -> T {
        let (rank, offset) = self.leaf_lens.locate(index);
        let id = self.leaves[rank].ids.remove(offset);
        self.leaf_lens.add(rank, -1);
        if !self.merge_if_small(rank) && rank > 0 {
            self.merge_if_small(rank - 1);
        }
        self.spare_ids.push(id);
        self.values[id as usize].take().expect("an id in use has a value")
    }

    fn new_id(&mut self) -> Id {
        let id = self.values.len();
        if id == self.values.capacity() {
            // The slab is most of the memory, so it grows by an eighth and does not double.
            self.values.reserve_exact(id / 8 + 4);
            self.places.reserve_exact(id / 8 + 4);
        }
        self.values.push(None);
        self.places.push(Place::default());
        id as Id
    }

    /// A tag between those on either side of `offset`, if there is room for one.
    fn tag_for(&self, rank: usize, offset: usize) -> Option<u32> {
        let tag_at = |offset| Some(self.places[*self.leaves[rank].ids.get(offset)? as usize].tag);
        match (offset.checked_sub(1).and_then(tag_at), tag_at(offset)) {
            (Some(before), Some(after)) => (after - before > 1).then(|| before.midpoint(after)),
            (Some(before), None) => before.checked_add(TAG_STRIDE),
            (None, after) => after?.checked_sub(TAG_STRIDE),
        }
    }

    fn retag(&mut self, rank: usize) {
        let Leaf { name, ids } = &self.leaves[rank];
        for (step, &id) in (MAX_LEAF as u32..).zip(ids) {
            self.places[id as usize] = Place { leaf: *name, tag: step * TAG_STRIDE };
        }
    }

    fn halve(&mut self, rank: usize) {
        let name = self.spare_names.pop().unwrap_or_else(|| {
            self.ranks.push(0);
            self.ranks.len() as u32 - 1
        });
        let ids = self.leaves[rank].ids.split_off(HALF_LEAF);
        self.leaves[rank].ids.shrink_to_fit();
        self.leaves.insert(rank + 1, Leaf { name, ids });
        self.retag(rank + 1);
        self.recount();
    }

    /// Merges a leaf with the next one if they fit in half a leaf.
    fn merge_if_small(&mut self, rank: usize) -> bool {
        let pair = self.leaves.get(rank..rank + 2);
        let small = pair.is_some_and(|pair| pair[0].ids.len() + pair[1].ids.len() <= HALF_LEAF);
        if small {
            let Leaf { name, ids } = self.leaves.remove(rank + 1);
            self.spare_names.push(name);
            self.leaves[rank].ids.extend(ids);
            self.retag(rank);
            self.recount();
        }
        small
    }

    fn recount(&mut self) {
        (0..).zip(&self.leaves).for_each(|(rank, leaf)| self.ranks[leaf.name as usize] = rank);
        self.leaf_lens.reset(self.leaves.iter().map(|leaf| leaf.ids.len() as u32));
    }
}
