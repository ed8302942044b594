//! What the edits would cost on a cursor, estimated from their indices while another method runs.

use super::cost;
use super::methods::segments;

/// The cursor must promise to be this many times cheaper. The estimate leaves out its searches for
/// a join, and assumes that checkpoints hold.
const LEAST_GAIN: u64 = 3;

/// It must do so for this many periods in a row. A period may be a few dear edits, and among
/// scattered edits a few lie close together by chance.
const LEAST_WINS: u64 = 2;

/// Compares the two costs over *periods*, each of which lasts until the method in use has spent as
/// much as a rebuild. That is about what a change to the cursor costs.
#[derive(Clone, Default)]
pub(super) struct Locality {
    /// Where the cursor would be, once there has been an edit.
    index: Option<usize>,
    /// Insertions less removals since the last jump, or `None` once that has been negative. At
    /// `Some(0)` the edits there have probably been undone, and checkpoints would hold.
    surplus: Option<usize>,
    /// The steps that the cursor would have taken in this period.
    estimate: u64,
    /// The steps that the method in use has taken in it.
    spent: u64,
    calls: u64,
    edits: u64,
    /// How many periods in a row the cursor would have won.
    wins: u64,
}

impl Locality {
    /// Where the cursor would be.
    pub(super) fn index(&self) -> usize {
        self.index.unwrap_or(0)
    }

    /// Notes an edit at `index` of a list with `len` elements and a chain of `height`.
    pub(super) fn note_edit(
        &mut self,
        index: usize,
        is_insertion: bool,
        len: usize,
        height: usize,
    ) {
        let distance = self.index.map_or(0, |last| last.abs_diff(index));
        let (mut travel, jump) =
            (cost::travel(distance, height), segments::least_jump_work(len, height));
        if travel > jump || self.index.is_none() {
            if self.surplus == Some(0) {
                travel = jump;
            }
            self.surplus = Some(0);
        }
        self.surplus = self.surplus.and_then(|surplus| {
            if is_insertion { Some(surplus + 1) } else { surplus.checked_sub(1) }
        });
        self.index = Some(index + usize::from(is_insertion));
        self.edits += 1;
        self.estimate += travel + cost::CURSOR_EDIT;
    }

    pub(super) fn note_call(&mut self) {
        self.calls += 1;
    }

    pub(super) fn note_work(&mut self, work: u64) {
        self.spent += work;
    }

    /// Ends the period if it is over. If the cursor has then won enough in a row, a number that
    /// has doubled `doublings` times, returns what a call has cost in the last.
    ///
    /// `overcount` gives the steps per edit that were booked, but are not really spent when edits
    /// are local.
    pub(super) fn review(
        &mut self,
        len: usize,
        doublings: u32,
        overcount: impl FnOnce() -> u64,
    ) -> Option<u64> {
        if self.spent < cost::rebuild(len) {
            return None;
        }
        let per_call = self.spent / self.calls.max(1);
        let spent = self.spent.saturating_sub(self.edits * overcount());
        self.wins = if LEAST_GAIN * self.estimate < spent { self.wins + 1 } else { 0 };
        (self.estimate, self.spent, self.calls, self.edits) = (0, 0, 0, 0);
        (self.wins >= LEAST_WINS << doublings).then_some(per_call)
    }
}
