//! A set of indices that follows its elements as others are inserted and removed.
//!
//! The sequence is cut into *stretches*, and each lists its members by their offsets from its own
//! start. An edit then shifts only the members of one stretch.

use super::prefix_sums::PrefixSums;

/// The members of a new stretch. One that reaches twice as many is halved, so an edit shifts at
/// most 2 KiB of offsets, which takes about as long as a cache miss.
const MEMBERS_PER_STRETCH: usize = 256;

#[derive(Clone)]
pub(crate) struct IndexSet {
    /// For each stretch, the offsets of its members, ascending.
    offsets: Vec<Vec<u32>>,
    /// The lengths of the stretches. The last has no end, and its length means nothing.
    stretch_lens: Vec<u32>,
    sums: PrefixSums,
    len: usize,
}

/// Where an index falls.
#[derive(Clone, Copy)]
struct Found {
    stretch: usize,
    offset: u32,
    /// How many members of the stretch come before it.
    earlier: usize,
}

impl IndexSet {
    pub(crate) fn from_sorted(members: &[usize]) -> Self {
        let (mut offsets, mut stretch_lens, mut start) = (Vec::new(), Vec::new(), 0);
        for members in members.chunks(MEMBERS_PER_STRETCH) {
            offsets.push(members.iter().map(|member| (member - start) as u32).collect());
            let end = members[members.len() - 1] + 1;
            stretch_lens.push((end - start) as u32);
            start = end;
        }
        offsets.push(Vec::new());
        stretch_lens.push(0);
        let mut sums = PrefixSums::default();
        sums.reset(stretch_lens.iter().copied());
        Self { offsets, stretch_lens, sums, len: members.len() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The number of stretches, each of which is an allocation.
    pub(crate) fn stretches(&self) -> usize {
        self.offsets.len()
    }

    pub(crate) fn to_vec(&self) -> Vec<usize> {
        let (mut members, mut start) = (Vec::with_capacity(self.len), 0);
        for (offsets, &len) in self.offsets.iter().zip(&self.stretch_lens) {
            members.extend(offsets.iter().map(|&offset| start + offset as usize));
            start += len as usize;
        }
        members
    }

    /// Follows the insertion of an element at `index`, which joins the set if `is_member`. Returns
    /// the steps spent on upkeep.
    pub(crate) fn insert(&mut self, index: usize, is_member: bool) -> u64 {
        let found = self.find(index);
        self.shift(found, 1);
        if is_member { self.add_at(found) } else { 0 }
    }

    /// Makes the element at `index` a member, which it must not be yet. Returns as `insert` does.
    pub(crate) fn add(&mut self, index: usize) -> u64 {
        self.add_at(self.find(index))
    }

    /// Follows the removal of the element at `index`.
    pub(crate) fn remove(&mut self, index: usize) {
        let found = self.find(index);
        let offsets = &mut self.offsets[found.stretch];
        if offsets.get(found.earlier) == Some(&found.offset) {
            offsets.remove(found.earlier);
            self.len -= 1;
        }
        self.shift(found, -1);
    }

    fn find(&self, index: usize) -> Found {
        let (stretch, offset) = self.sums.locate(index);
        let offset = offset as u32;
        let earlier = self.offsets[stretch].partition_point(|&member| member < offset);
        Found { stretch, offset, earlier }
    }

    fn add_at(&mut self, Found { stretch, offset, earlier }: Found) -> u64 {
        self.offsets[stretch].insert(earlier, offset);
        self.len += 1;
        if self.offsets[stretch].len() < 2 * MEMBERS_PER_STRETCH {
            return 0;
        }
        self.halve(stretch);
        self.stretches() as u64
    }

    /// Moves the members from `found` on by `change`.
    fn shift(&mut self, Found { stretch, earlier, .. }: Found, change: i32) {
        for member in &mut self.offsets[stretch][earlier..] {
            *member = member.wrapping_add_signed(change);
        }
        if stretch + 1 < self.stretches() {
            self.stretch_lens[stretch] = self.stretch_lens[stretch].wrapping_add_signed(change);
            self.sums.add(stretch, change);
        }
    }

    fn halve(&mut self, stretch: usize) {
        let offsets = &mut self.offsets[stretch];
        let cut = offsets[MEMBERS_PER_STRETCH];
        let later = offsets.drain(MEMBERS_PER_STRETCH..).map(|member| member - cut).collect();
        self.offsets.insert(stretch + 1, later);
        self.stretch_lens[stretch] = self.stretch_lens[stretch].saturating_sub(cut);
        self.stretch_lens.insert(stretch, cut);
        self.sums.reset(self.stretch_lens.iter().copied());
    }
}
