//! A list with access by index, in which each element has an id that edits do not change.
//!
//! Values sit in a slab, by id. The ids are listed in order in *leaves* of a few hundred. Each id
//! knows its leaf and has a *tag* that rises along that leaf, so which of two ids comes first is
//! known in constant time. This is the two-level scheme of order maintenance.

use super::prefix_sums::PrefixSums;
use super::slab::Slab;
use crate::huge_pages;
use std::ops::Range;

/// Names an element for as long as it is in the sequence. After that it may name another.
pub(crate) type Id = u32;

/// Names no element: a sequence is too short to reach it.
pub(crate) const NO_ID: Id = Id::MAX;

/// A leaf that reaches this length is halved. An edit shifts part of one leaf, 4 KiB at most, and
/// halving renumbers all the leaves: larger leaves slow the first, and smaller ones the second.
const MAX_LEAF: usize = 1024;

/// The length of a new leaf, and the most that a merge of two may have.
const HALF_LEAF: usize = MAX_LEAF / 2;

/// The gap between fresh tags. Those of a leaf then take up a quarter of the 32-bit range at most,
/// which leaves tags free on both sides for insertions at its ends.
const TAG_STRIDE: u32 = (1 << 30) / MAX_LEAF as u32;

/// Where an element is.
#[derive(Clone, Copy, Default)]
struct Place {
    /// The name of the leaf, which unlike its number is stable.
    leaf: u32,
    /// For an id that is not in use, this is instead the next one in the queue of spare ids.
    tag: u32,
}

#[derive(Clone)]
pub(crate) struct Leaf {
    name: u32,
    pub(crate) ids: Vec<Id>,
}

/// The ids not in use, oldest first, as a list linked through their tags.
#[derive(Clone, Default)]
struct SpareIds {
    oldest: Id,
    newest: Id,
    len: usize,
}

#[derive(Clone)]
pub(crate) struct Sequence<T> {
    values: Slab<Option<T>>,
    places: Slab<Place>,
    spare_ids: SpareIds,
    /// In order. There is at least one. A leaf's *number* is its index here.
    leaves: Vec<Leaf>,
    leaf_lens: PrefixSums,
    /// Each leaf's number, by name.
    numbers: Vec<u32>,
    spare_names: Vec<u32>,
    /// How many tags and leaf numbers were rewritten since `take_work`.
    work: u64,
}

impl<T> Sequence<T> {
    /// A sequence in which each id is the element's index.
    pub(crate) fn from_vec(values: Vec<T>) -> Self {
        let len = values.len();
        let leaf = |number: usize| {
            let ids = number * HALF_LEAF..len.min((number + 1) * HALF_LEAF);
            Leaf { name: number as u32, ids: ids.map(|id| id as Id).collect() }
        };
        let leaves: Vec<Leaf> = (0..len.div_ceil(HALF_LEAF).max(1)).map(leaf).collect();
        let mut sequence = Self {
            values: Slab::new(huge_pages::collect(values.into_iter().map(Some))),
            places: Slab::new(huge_pages::collect(std::iter::repeat_n(Place::default(), len))),
            spare_ids: SpareIds::default(),
            numbers: vec![0; leaves.len()],
            leaves,
            leaf_lens: PrefixSums::default(),
            spare_names: Vec::new(),
            work: 0,
        };
        (0..sequence.leaves.len()).for_each(|number| sequence.retag(number));
        sequence.renumber();
        sequence
    }

    pub(crate) fn into_vec(mut self) -> Vec<T> {
        let mut values = Vec::with_capacity(self.len());
        let ids = self.leaves.iter().flat_map(|leaf| &leaf.ids);
        values.extend(ids.filter_map(|&id| self.values[id].take()));
        values
    }

    pub(crate) fn len(&self) -> usize {
        self.id_count() - self.spare_ids.len
    }

    /// Every id is below this.
    pub(crate) fn id_count(&self) -> usize {
        self.values.len()
    }

    /// Whether removals have left three quarters of the slab unused, and more than a leaf's worth.
    pub(crate) fn is_sparse(&self) -> bool {
        self.spare_ids.len > 3 * self.len() + MAX_LEAF
    }

    /// Makes the slabs contiguous, which is faster to read, once an eighth of them is not. That
    /// takes linear time, but at most eight moves per insertion in the long run.
    pub(crate) fn flatten_if_due(&mut self) {
        if self.values.paged_len() > self.values.len() / 8 {
            self.values.flatten();
            self.places.flatten();
        }
    }

    /// The steps spent on upkeep since the last call.
    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    pub(crate) fn leaves(&self) -> &[Leaf] {
        &self.leaves
    }

    pub(crate) fn contains(&self, id: Id) -> bool {
        self.values[id].is_some()
    }

    #[inline]
    pub(crate) fn value(&self, id: Id) -> &T {
        self.values[id].as_ref().expect("an id in use has a value")
    }

    /// A number that rises along the sequence. It holds until the next edit.
    #[inline]
    pub(crate) fn label(&self, id: Id) -> u64 {
        let Place { leaf, tag } = self.places[id];
        u64::from(self.numbers[leaf as usize]) << 32 | u64::from(tag)
    }

    pub(crate) fn id_at(&self, index: usize) -> Id {
        let (number, offset) = self.leaf_lens.locate(index);
        self.leaves[number].ids[offset]
    }

    pub(crate) fn value_at(&self, index: usize) -> &T {
        self.value(self.id_at(index))
    }

    /// The ids of a range of indices.
    pub(crate) fn ids_in(&self, range: Range<usize>) -> impl Iterator<Item = Id> + Clone {
        let (first, start) = self.leaf_lens.locate(range.start);
        let (last, end) = self.leaf_lens.locate(range.end);
        (first..last + 1).flat_map(move |number| {
            let ids = &self.leaves[number].ids;
            let from = if number == first { start } else { 0 };
            ids[from..if number == last { end } else { ids.len() }].iter().copied()
        })
    }

    /// The same, in a vector.
    pub(crate) fn collect_ids(&self, range: Range<usize>) -> Vec<Id> {
        let mut ids = Vec::with_capacity(range.len());
        self.ids_in(range).for_each(|id| ids.push(id));
        ids
    }

    /// The ids at `indices`, which ascend.
    pub(crate) fn ids_at(&self, indices: &[usize]) -> Vec<Id> {
        let (mut start, mut ids): (usize, &[Id]) = (0, &[]);
        let id_at = |&index: &usize| {
            if index - start >= ids.len() {
                let (number, offset) = self.leaf_lens.locate(index);
                (start, ids) = (index - offset, &self.leaves[number].ids);
            }
            ids[index - start]
        };
        indices.iter().map(id_at).collect()
    }

    /// The indices of `ids`, which are in sequence order.
    pub(crate) fn indices_of(&self, ids: impl Iterator<Item = Id>) -> Vec<usize> {
        let (mut number, mut start, mut offset) = (0, 0, 0);
        let index_of = |id: Id| {
            let own_number = self.numbers[self.places[id].leaf as usize] as usize;
            if own_number != number {
                (number, start, offset) = (own_number, self.leaf_lens.before(own_number), 0);
            }
            offset += self.leaves[number].ids[offset..].iter().take_while(|&&at| at != id).count();
            start + offset
        };
        ids.map(index_of).collect()
    }

    /// Inserts `value` under an id that none of the last `pinned` removals gave up.
    pub(crate) fn insert(&mut self, index: usize, value: T, pinned: usize) -> Id {
        let id = if self.spare_ids.len > pinned { self.oldest_spare_id() } else { self.new_id() };
        self.values[id] = Some(value);
        let (number, offset) = self.leaf_lens.locate(index);
        let tag = self.tag_for(number, offset);
        self.leaves[number].ids.insert(offset, id);
        self.leaf_lens.add(number, 1);
        match tag {
            Some(tag) => self.places[id] = Place { leaf: self.leaves[number].name, tag },
            None => self.retag(number),
        }
        if self.leaves[number].ids.len() == MAX_LEAF {
            self.halve(number);
        }
        id
    }

    pub(crate) fn remove(&mut self, index: usize) -> T {
        let (number, offset) = self.leaf_lens.locate(index);
        let id = self.leaves[number].ids.remove(offset);
        self.leaf_lens.add(number, -1);
        if !self.merge_if_small(number) && number > 0 {
            self.merge_if_small(number - 1);
        }
        match self.spare_ids.len {
            0 => self.spare_ids.oldest = id,
            _ => self.places[self.spare_ids.newest].tag = id,
        }
        self.spare_ids.newest = id;
        self.spare_ids.len += 1;
        self.values[id].take().expect("an id in use has a value")
    }

    fn oldest_spare_id(&mut self) -> Id {
        let id = self.spare_ids.oldest;
        self.spare_ids.len -= 1;
        if self.spare_ids.len > 0 {
            self.spare_ids.oldest = self.places[id].tag;
        }
        id
    }

    fn new_id(&mut self) -> Id {
        self.values.push(None);
        self.places.push(Place::default());
        (self.values.len() - 1) as Id
    }

    /// A tag between those on either side of `offset`, if one is free.
    fn tag_for(&self, number: usize, offset: usize) -> Option<u32> {
        let tag_at = |offset| Some(self.places[*self.leaves[number].ids.get(offset)?].tag);
        match (offset.checked_sub(1).and_then(tag_at), tag_at(offset)) {
            (Some(before), Some(after)) => (after - before > 1).then(|| before.midpoint(after)),
            (Some(before), None) => before.checked_add(TAG_STRIDE),
            (None, after) => after?.checked_sub(TAG_STRIDE),
        }
    }

    /// Spaces the tags of a leaf evenly, from a quarter of the range up.
    fn retag(&mut self, number: usize) {
        let Leaf { name, ids } = &self.leaves[number];
        for (strides, &id) in (MAX_LEAF as u32..).zip(ids) {
            self.places[id] = Place { leaf: *name, tag: strides * TAG_STRIDE };
        }
        self.work += ids.len() as u64;
    }

    fn halve(&mut self, number: usize) {
        let name = self.spare_names.pop().unwrap_or_else(|| {
            self.numbers.push(0);
            self.numbers.len() as u32 - 1
        });
        let ids = self.leaves[number].ids.split_off(HALF_LEAF);
        self.leaves[number].ids.shrink_to_fit();
        self.leaves.insert(number + 1, Leaf { name, ids });
        self.retag(number + 1);
        self.renumber();
    }

    /// Merges a leaf with the next one if they fit in half a leaf.
    fn merge_if_small(&mut self, number: usize) -> bool {
        let pair = self.leaves.get(number..number + 2);
        let small = pair.is_some_and(|pair| pair[0].ids.len() + pair[1].ids.len() <= HALF_LEAF);
        if small {
            let Leaf { name, ids } = self.leaves.remove(number + 1);
            self.spare_names.push(name);
            self.leaves[number].ids.extend(ids);
            self.retag(number);
            self.renumber();
        }
        small
    }

    fn renumber(&mut self) {
        for (number, leaf) in (0..).zip(&self.leaves) {
            self.numbers[leaf.name as usize] = number;
        }
        self.leaf_lens.reset(self.leaves.iter().map(|leaf| leaf.ids.len() as u32));
        self.work += self.leaves.len() as u64;
    }
}
