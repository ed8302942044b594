//! Keeps the contract, with whichever of the two methods the edits make cheaper.
//!
//! A [`Witness`] costs next to nothing per edit, but a rebuild whenever its bounds drift apart.
//! [`Levels`] never need one, but an edit may cascade through them all. At each rebuild the cost
//! per edit of the witness just spent becomes the allowance of the levels. They are tried if they
//! could beat it, and dropped once they have overspent by the price of switching back.

use super::cost;
use super::levels::Levels;
use super::sequence::Id;
use super::view::View;
use super::witness::Witness;
use crate::tolerance::Tolerance;

/// The levels may overspend by this many rebuilds.
const MAX_DEBT: u64 = 2;

/// Levels are not worth a try unless their cheapest edit beats the allowance by this factor.
const LEAST_GAIN: u64 = 3;

/// Levels that failed are tried again after at most this many rebuilds.
const MAX_PAUSE: u32 = 64;

#[derive(Clone)]
enum Method {
    Witness(Witness),
    Levels(Levels),
    /// Nothing is known, but that the longest chain had about this length.
    Stale(usize),
}

#[derive(Clone)]
pub(super) struct Tracker {
    method: Method,
    tolerance: Tolerance,
    /// The calls that changed the sequence since the last rebuild.
    calls: u64,
    /// What a call may cost on the levels.
    allowance: u64,
    /// How far the levels have overspent.
    debt: u64,
    /// The rebuilds until the levels get another try, and how many it will be if they fail then.
    pause: (u32, u32),
}

impl Tracker {
    /// A tracker for an empty sequence.
    pub(super) fn new(tolerance: Tolerance) -> Self {
        let method = Method::Levels(Levels::default());
        Self { method, tolerance, calls: 0, allowance: u64::MAX, debt: 0, pause: (0, 1) }
    }

    pub(super) fn tolerance(&self) -> Tolerance {
        self.tolerance
    }

    /// The length of the chain held, and a bound on the longest one among `len` elements.
    pub(super) fn bounds(&self, len: usize) -> (usize, usize) {
        match &self.method {
            Method::Witness(witness) => (witness.lower(), witness.upper(len)),
            Method::Levels(levels) => (levels.height(), levels.height()),
            Method::Stale(_) => (0, len),
        }
    }

    pub(super) fn longest<T: Ord>(&self, view: &View<'_, T>) -> Vec<usize> {
        match &self.method {
            Method::Witness(witness) => witness.indices(),
            Method::Levels(levels) => levels.longest(view),
            Method::Stale(_) => Vec::new(),
        }
    }

    /// Follows an insertion that has been made.
    pub(super) fn insert<T: Ord>(&mut self, view: &View<'_, T>, index: usize, id: Id) {
        let credit = self.credit(view.sequence.len());
        match &mut self.method {
            Method::Witness(witness) => witness.insert(index),
            Method::Levels(levels) => {
                let work = levels.insert(view, id, credit);
                self.charge(work, view.sequence.len());
            }
            Method::Stale(_) => {}
        }
    }

    /// Follows a removal that is about to be made.
    pub(super) fn remove<T: Ord>(&mut self, view: &View<'_, T>, index: usize) {
        let credit = self.credit(view.sequence.len());
        match &mut self.method {
            Method::Witness(witness) => witness.remove(index),
            Method::Levels(levels) => {
                let work = levels.remove(view, view.sequence.id_at(index), credit);
                self.charge(work, view.sequence.len());
            }
            Method::Stale(_) => {}
        }
    }

    /// Restores the contract at the end of a call that made any number of edits.
    pub(super) fn settle<T: Ord>(&mut self, view: &View<'_, T>) {
        let (len, tolerance) = (view.sequence.len(), self.tolerance);
        self.calls += 1;
        let (height, worst) = match &self.method {
            Method::Levels(levels) => (levels.height(), self.witness_worst(len, levels.height())),
            Method::Witness(witness) => (witness.lower(), 0),
            &Method::Stale(height) => (height, 0),
        };
        match &mut self.method {
            Method::Levels(_) => self.debt = self.debt.saturating_sub(self.allowance.min(worst)),
            Method::Witness(witness) => {
                let holds = |witness: &Witness| tolerance.accepts(height, witness.upper(len));
                if !holds(witness) && tolerance.slack(height) > 0 {
                    witness.tighten(view);
                }
                if !holds(witness) {
                    self.allowance = (cost::rebuild(len) + witness.work()) / self.calls;
                    self.rebuild(view, height);
                }
            }
            Method::Stale(_) => self.rebuild(view, height),
        }
    }

    /// Starts afresh on a sequence whose ids or contents have changed wholesale.
    pub(super) fn restart<T: Ord>(&mut self, view: &View<'_, T>) {
        *self = Self { method: Method::Stale(0), ..Self::new(self.tolerance) };
        let len = view.sequence.len();
        if self.tolerance.slack(len) > 0 {
            let longest = view.longest();
            let (least, cascade) = cost::level_edit(len, longest.len());
            if least + cascade > self.witness_worst(len, longest.len()) {
                self.method = Method::Witness(Witness::new(&longest));
                return;
            }
        }
        self.method = Method::Levels(Levels::new(view, &view.levels()));
    }

    /// What an adversary can make a witness of `height` elements cost per edit.
    fn witness_worst(&self, len: usize, height: usize) -> u64 {
        cost::rebuild(len) / (self.tolerance.slack(height) as u64).saturating_add(1)
    }

    /// The work that the levels may still do on `len` elements.
    fn credit(&self, len: usize) -> u64 {
        (MAX_DEBT * cost::rebuild(len)).saturating_sub(self.debt)
    }

    /// Books the work of an edit on the levels, and drops them if they gave up or overspent.
    fn charge(&mut self, work: Option<u64>, len: usize) {
        self.debt += work.unwrap_or(0);
        if work.is_none() || self.credit(len) == 0 {
            self.method = Method::Stale(self.bounds(len).0);
            // Levels that lasted have earned a prompt second try.
            let lasted = self.calls.saturating_mul(self.allowance) / cost::rebuild(len);
            let pause = if lasted > 4 * MAX_DEBT { 1 } else { self.pause.1 };
            self.pause = (pause, MAX_PAUSE.min(2 * pause));
        }
    }

    /// Solves the sequence anew, expecting a longest chain of about `height` elements.
    fn rebuild<T: Ord>(&mut self, view: &View<'_, T>, height: usize) {
        let (least, cascade) = cost::level_edit(view.sequence.len(), height);
        let was_witness = matches!(self.method, Method::Witness(_));
        let sure_gain = least + cascade < self.allowance;
        let likely_gain = self.pause.0 == 0 && LEAST_GAIN * least < self.allowance;
        self.pause.0 = self.pause.0.saturating_sub(1);
        (self.calls, self.debt) = (0, 0);
        self.method = Method::Stale(height);
        self.method = if was_witness && (sure_gain || likely_gain) {
            Method::Levels(Levels::new(view, &view.levels()))
        } else {
            Method::Witness(Witness::new(&view.longest()))
        };
    }
}
