//! Keeps the contract with whichever method the edits make cheapest in the long run.
//!
//! | Method | An edit costs | Its weakness |
//! |---|---|---|
//! | [`Witness`] | next to nothing | a rebuild whenever its bounds drift apart |
//! | [`Levels`] | a few searches | a cascade through all the levels |
//! | [`Cursor`] | the distance from the last edit | edits far apart |
//!
//! Levels and the cursor run *on trial*. The cost per call of the method that they replace becomes
//! their *allowance*. What they spend beyond it adds up as *debt*, and the trial ends when the debt
//! reaches the price of changing back. After a trial that fails soon, the wait for the next one
//! doubles. So no stream of edits can make the changes themselves the main cost.

use super::cost;
use super::elements::{Elements, Solution};
use super::locality::Locality;
use super::methods::cursor::Cursor;
use super::methods::levels::Levels;
use super::methods::witness::Witness;
use super::storage::sequence::{Id, Sequence};
use crate::compare::Compare;
use crate::tolerance::Tolerance;

/// The debt that ends a trial of the levels, in rebuilds: changing back to a witness costs one.
const MAX_LEVELS_DEBT: u64 = 1;

/// The same for the cursor. One jump across the list costs two, and must not end the trial.
const MAX_CURSOR_DEBT: u64 = 3;

/// The cursor is dropped after spending this many rebuilds even within its allowance, which may
/// date from quite different edits. Coming back costs about four, so a needless change adds an
/// eighth.
const MAX_CURSOR_SPENDING: u64 = 32;

/// Levels are tried only if an edit with no cascade is this many times cheaper than the allowance,
/// since most edits have a short one.
const LEAST_LEVELS_GAIN: u64 = 3;

/// A trial has paid for itself if the method that it replaced would have spent this many rebuilds
/// meanwhile, since starting and ending one costs about four. It is also the longest first wait.
const GOOD_TRIAL: u64 = 16;

/// The wait doubles this many times at most. Trials that always fail then add a few percent to the
/// cost, and a change in the edits is still noticed.
const MAX_DOUBLINGS: u32 = 5;

#[derive(Clone)]
enum Method {
    Witness(Witness),
    Levels(Levels),
    Cursor(Box<Cursor>),
    /// A trial has ended in the middle of a call. All that is known is about what the height was.
    Dropped {
        height: usize,
        was_cursor: bool,
    },
}

#[derive(Clone)]
pub(super) struct Amortised {
    pub(super) tolerance: Tolerance,
    /// The steps taken in the current call.
    pub(super) work: u64,
    method: Method,
    locality: Locality,
    /// The calls since the method was set up.
    calls: u64,
    /// The steps that the method on trial has taken.
    spent: u64,
    /// The steps per call that it may take without debt.
    allowance: u64,
    debt: u64,
    /// The steps that witnesses have taken since the levels were last in use.
    waited: u64,
    /// How often the wait for a trial has doubled, for each of the two methods.
    levels_doublings: u32,
    cursor_doublings: u32,
}

impl Amortised {
    pub(super) fn new(tolerance: Tolerance) -> Self {
        Self {
            tolerance,
            work: 0,
            method: Method::Levels(Levels::default()),
            locality: Locality::default(),
            calls: 0,
            spent: 0,
            allowance: u64::MAX,
            debt: 0,
            waited: 0,
            levels_doublings: 0,
            cursor_doublings: 0,
        }
    }

    pub(super) fn bounds(&self, len: usize) -> (usize, usize) {
        match &self.method {
            Method::Witness(witness) => (witness.lower(), witness.upper(len)),
            Method::Levels(levels) => (levels.height(), levels.height()),
            Method::Cursor(cursor) => (cursor.height(), cursor.height()),
            Method::Dropped { .. } => (0, len),
        }
    }

    pub(super) fn longest<T>(&self, sequence: &Sequence<T>) -> Vec<usize> {
        match &self.method {
            Method::Witness(witness) => witness.indices(),
            Method::Levels(levels) => levels.longest(sequence),
            Method::Cursor(cursor) => cursor.longest(sequence),
            Method::Dropped { .. } => Vec::new(),
        }
    }

    pub(super) fn prepare_insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
    ) {
        let len = elements.len();
        self.locality.note_edit(index, true, len, self.bounds(len).0);
        if let Method::Cursor(cursor) = &mut self.method {
            let work = cursor.seek(elements, index);
            self.charge(Some(work), len);
        }
    }

    pub(super) fn insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        id: Id,
    ) {
        let credit = self.credit(elements.len());
        let work = match &mut self.method {
            Method::Witness(witness) => {
                self.work += witness.insert(index, !elements.skips(id));
                return;
            }
            Method::Levels(levels) => levels.insert(elements, id, credit),
            Method::Cursor(cursor) => Some(cursor.insert(elements, id)),
            Method::Dropped { .. } => return,
        };
        self.charge(work, elements.len());
    }

    pub(super) fn remove<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) {
        let len = elements.len();
        self.locality.note_edit(index, false, len, self.bounds(len).0);
        let credit = self.credit(len);
        let work = match &mut self.method {
            Method::Witness(witness) => return witness.remove(index),
            Method::Levels(levels) => {
                levels.remove(elements, elements.sequence.id_at(index), credit)
            }
            Method::Cursor(cursor) => Some(cursor.remove(elements, index)),
            Method::Dropped { .. } => return,
        };
        self.charge(work, len);
    }

    pub(super) fn settle<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) {
        let len = elements.len();
        let (_, upper) = self.bounds(len);
        self.calls += 1;
        self.locality.note_call();
        match self.method {
            Method::Levels(_) => {
                self.pay_allowance(len, upper);
                self.try_cursor(elements, upper);
            }
            Method::Cursor(_) => self.pay_allowance(len, upper),
            Method::Witness(ref mut witness) => {
                let earlier_repairs = witness.repair_work();
                let holds = witness.repair(elements, self.tolerance);
                self.work += witness.repair_work() - earlier_repairs;
                if !holds {
                    let (spent, height) = (witness.repair_work(), witness.upper(len));
                    self.replace_witness(elements, spent + cost::rebuild(len), height);
                }
            }
            Method::Dropped { was_cursor: true, .. } => self.solve(elements),
            Method::Dropped { height, .. } => {
                self.locality.note_work(cost::rebuild(len));
                if !self.try_cursor(elements, height) {
                    self.set_up(len, || Method::Witness(Witness::new(&elements.longest())));
                }
            }
        }
    }

    /// Solves the list with nothing known of the edits to come, and takes the method whose worst
    /// case is better. With no slack at all, that is the levels.
    pub(super) fn solve<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) {
        let (len, tolerance) = (elements.len(), self.tolerance);
        (self.allowance, self.locality) = (u64::MAX, Locality::default());
        self.set_up(len, || {
            let solution = Solution::of(elements);
            let worst_cascade = cost::level_edit(len, solution.height).most;
            if tolerance.slack(len) > 0
                && worst_cascade > worst_witness_edit(tolerance, len, solution.height)
            {
                Method::Witness(Witness::new(&solution.longest()))
            } else {
                Method::Levels(Levels::new(&elements.sequence, &solution))
            }
        });
    }

    /// Follows a witness that has cost `spent` steps, its rebuild included, with the best method.
    fn replace_witness<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        spent: u64,
        height: usize,
    ) {
        let len = elements.len();
        (self.allowance, self.waited) = (spent / self.calls, self.waited + spent);
        self.locality.note_work(spent);
        if self.try_cursor(elements, height) {
            return;
        }
        if self.levels_deserve_trial(len, height) {
            let levels = || Levels::new(&elements.sequence, &Solution::of(elements));
            self.set_up(len, || Method::Levels(levels()));
        } else {
            self.set_up(len, || Method::Witness(Witness::new(&elements.longest())));
        }
    }

    /// Levels that keep to the allowance at worst are tried at once. If their worst is k times the
    /// allowance, the trial waits until witnesses have cost k rebuilds: the greater the risk, the
    /// more must already have been spent before it is taken.
    fn levels_deserve_trial(&self, len: usize, height: usize) -> bool {
        let edit = cost::level_edit(len, height);
        let risk = edit.most / self.allowance.max(1);
        let wait = cost::rebuild(len) * (risk.min(GOOD_TRIAL) << self.levels_doublings);
        risk == 0 || (LEAST_LEVELS_GAIN * edit.least < self.allowance && self.waited >= wait)
    }

    /// Changes to the cursor if the latest edits would have been cheaper on it, and says if it did.
    fn try_cursor<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, height: usize) -> bool {
        let len = elements.len();
        // The levels' costs assume cache misses, and local edits find their searches and a short
        // cascade in the cache. Only what goes beyond that is a reason to change.
        let on_levels = matches!(self.method, Method::Levels(_));
        let overcount = || if on_levels { 2 * cost::level_edit(len, height).least } else { 0 };
        let Some(per_call) = self.locality.review(len, self.cursor_doublings, overcount) else {
            return false;
        };
        let index = self.locality.index();
        self.allowance = per_call;
        self.work += cost::travel(len, height).saturating_sub(cost::rebuild(len));
        self.set_up(len, || Method::Cursor(Box::new(Cursor::new(elements, index, height))));
        true
    }

    /// Replaces the method at the price of a rebuild. The old one's memory is freed first.
    fn set_up(&mut self, len: usize, build: impl FnOnce() -> Method) {
        (self.calls, self.spent, self.debt) = (0, 0, 0);
        self.work += cost::rebuild(len);
        self.method = Method::Dropped { height: 0, was_cursor: false };
        self.method = build();
    }

    /// Takes one call's allowance off the debt. It is never more than a witness could cost.
    fn pay_allowance(&mut self, len: usize, height: usize) {
        let allowance = self.allowance.min(worst_witness_edit(self.tolerance, len, height));
        self.debt = self.debt.saturating_sub(allowance);
    }

    /// The steps that the method on trial may still take before the trial ends.
    fn credit(&self, len: usize) -> u64 {
        let rebuild = cost::rebuild(len);
        match self.method {
            Method::Cursor(_) => (MAX_CURSOR_DEBT * rebuild)
                .saturating_sub(self.debt)
                .min((MAX_CURSOR_SPENDING * rebuild).saturating_sub(self.spent)),
            _ => (MAX_LEVELS_DEBT * rebuild).saturating_sub(self.debt),
        }
    }

    /// Books the steps of an edit on trial, or `None` if it gave up, and ends the trial if need be.
    fn charge(&mut self, work: Option<u64>, len: usize) {
        let work = work.unwrap_or_else(|| self.credit(len));
        self.work += work;
        self.spent += work;
        self.debt += work;
        self.locality.note_work(work);
        if self.credit(len) > 0 {
            return;
        }
        let was_cursor = matches!(self.method, Method::Cursor(_));
        let paid = self.calls.saturating_mul(self.allowance) / cost::rebuild(len) > GOOD_TRIAL;
        let doublings =
            if was_cursor { &mut self.cursor_doublings } else { &mut self.levels_doublings };
        *doublings = if paid { 0 } else { MAX_DOUBLINGS.min(*doublings + 1) };
        self.waited = 0;
        self.method = Method::Dropped { height: self.bounds(len).0, was_cursor };
    }
}

/// The steps per edit that an adversary can make a witness cost: a rebuild each time the slack is
/// used up.
fn worst_witness_edit(tolerance: Tolerance, len: usize, height: usize) -> u64 {
    cost::rebuild(len) / (tolerance.slack(height) as u64).saturating_add(1)
}

#[cfg(test)]
impl Amortised {
    pub(super) fn method_name(&self) -> &'static str {
        match self.method {
            Method::Witness(_) => "witness",
            Method::Levels(_) => "levels",
            Method::Cursor(_) => "cursor",
            Method::Dropped { .. } => "dropped",
        }
    }
}
