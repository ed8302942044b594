//! A set of indices that follows its elements as others are inserted and removed.

use super::prefix_sums::PrefixSums;

/// A run that reaches twice this many members is halved.
const RUN: usize = 256;

/// The sequence is cut into stretches, and each stretch lists its members from its own start. An
/// edit then shifts only the members of one stretch.
#[derive(Clone)]
pub(super) struct IndexSet {
    runs: Vec<Vec<u32>>,
    /// The lengths of the stretches. The last has no end, and its length means nothing.
    stretches: Vec<u32>,
    sums: PrefixSums,
    len: usize,
}

impl IndexSet {
    pub(super) fn from_sorted(members: &[usize]) -> Self {
        let (mut runs, mut stretches, mut start) = (Vec::new(), Vec::new(), 0);
        for run in members.chunks(RUN) {
            runs.push(run.iter().map(|member| (member - start) as u32).collect());
            let end = run[run.len() - 1] + 1;
            stretches.push((end - start) as u32);
            start = end;
        }
        runs.push(Vec::new());
        stretches.push(0);
        let mut sums = PrefixSums::default();
        sums.reset(stretches.iter().copied());
        Self { runs, stretches, sums, len: members.len() }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn to_vec(&self) -> Vec<usize> {
        let (mut members, mut start) = (Vec::with_capacity(self.len), 0);
        for (run, &stretch) in self.runs.iter().zip(&self.stretches) {
            members.extend(run.iter().map(|&offset| start + offset as usize));
            start += stretch as usize;
        }
        members
    }

    /// Follows the insertion of an element at `index`, which joins the set if `member`.
    pub(super) fn insert(&mut self, index: usize, member: bool) {
        let (stretch, offset, rank) = self.find(index);
        self.shift(stretch, rank, 1);
        if member {
            self.runs[stretch].insert(rank, offset);
            self.len += 1;
            if self.runs[stretch].len() == 2 * RUN {
                self.halve(stretch);
            }
        }
    }

    /// Follows the removal of the element at `index`.
    pub(super) fn remove(&mut self, index: usize) {
        let (stretch, offset, rank) = self.find(index);
        if self.runs[stretch].get(rank) == Some(&offset) {
            self.runs[stretch].remove(rank);
            self.len -= 1;
        }
        self.shift(stretch, rank, -1);
    }

    /// The stretch that holds `index`, the offset in it, and how many of its members come earlier.
    fn find(&self, index: usize) -> (usize, u32, usize) {
        let (stretch, offset) = self.sums.locate(index);
        let offset = offset as u32;
        (stretch, offset, self.runs[stretch].partition_point(|&member| member < offset))
    }

    fn shift(&mut self, stretch: usize, from: usize, change: i32) {
        for member in &mut self.runs[stretch][from..] {
            *member = member.wrapping_add_signed(change);
        }
        if stretch + 1 < self.runs.len() {
            self.stretches[stretch] = self.stretches[stretch].wrapping_add_signed(change);
            self.sums.add(stretch, change);
        }
    }

    fn halve(&mut self, stretch: usize) {
        let cut = self.runs[stretch][RUN];
        let later = self.runs[stretch].drain(RUN..).map(|member| member - cut).collect();
        self.runs.insert(stretch + 1, later);
        self.stretches[stretch] = self.stretches[stretch].saturating_sub(cut);
        self.stretches.insert(stretch, cut);
        self.sums.reset(self.stretches.iter().copied());
    }
}
