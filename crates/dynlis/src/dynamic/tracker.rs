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
const MAX_DEBT: u64 = 1;

/// Levels are not worth a try unless their cheapest edit beats the allowance by this factor.
const LEAST_GAIN: u64 = 3;

/// Levels that may cost k times the allowance get a try once witnesses have cost k rebuilds, but k
/// is at most this. The wait doubles with each try that fails, `MAX_FAILURES` times at most.
const MAX_WAIT: u64 = 16;
const MAX_FAILURES: u32 = 5;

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
    /// What witnesses have cost since the levels were last in use.
    waited: u64,
    /// How many tries of the levels in a row have failed soon.
    failures: u32,
}

impl Tracker {
    /// A tracker for an empty sequence.
    pub(super) fn new(tolerance: Tolerance) -> Self {
        let method = Method::Levels(Levels::default());
        Self { method, tolerance, calls: 0, allowance: u64::MAX, debt: 0, waited: 0, failures: 0 }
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
        let len = view.sequence.len();
        self.calls += 1;
        match self.method {
            Method::Levels(ref levels) => {
                let allowance = self.allowance.min(self.witness_worst(len, levels.height()));
                self.debt = self.debt.saturating_sub(allowance);
            }
            Method::Witness(ref mut witness) => {
                if !witness.restore(view, self.tolerance) {
                    let height = witness.upper(len);
                    let spent = cost::rebuild(len) + witness.work();
                    (self.allowance, self.waited) = (spent / self.calls, self.waited + spent);
                    self.rebuild(view, height);
                }
            }
            Method::Stale(height) => self.rebuild(view, height),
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
            self.failures = if lasted > MAX_WAIT { 0 } else { MAX_FAILURES.min(self.failures + 1) };
            self.waited = 0;
        }
    }

    /// Solves the sequence anew, expecting a longest chain of about `height` elements.
    fn rebuild<T: Ord>(&mut self, view: &View<'_, T>, height: usize) {
        let on_levels = matches!(self.method, Method::Witness(_))
            && self.levels_look_better(view.sequence.len(), height);
        (self.calls, self.debt) = (0, 0);
        // The old method's memory is freed first.
        self.method = Method::Stale(height);
        self.method = if on_levels {
            Method::Levels(Levels::new(view, &view.levels()))
        } else {
            Method::Witness(Witness::new(&view.longest()))
        };
    }

    fn levels_look_better(&self, len: usize, height: usize) -> bool {
        let (least, cascade) = cost::level_edit(len, height);
        let risk = (least + cascade) / self.allowance.max(1);
        let wait = cost::rebuild(len) * (risk.min(MAX_WAIT) << self.failures);
        risk == 0 || (LEAST_GAIN * least < self.allowance && self.waited >= wait)
    }
}

#[cfg(test)]
mod tests {
    use super::Method;
    use crate::DynLis;

    fn is_on_levels(list: &DynLis<usize>) -> bool {
        matches!(list.tracker.method, Method::Levels(_))
    }

    #[test]
    fn the_method_follows_the_length_of_the_longest_chain() {
        let mut list = DynLis::from_vec((0..20_000).rev().collect(), 0.1).unwrap();
        assert!(is_on_levels(&list));
        (0..30_000).for_each(|value| list.push_back(value));
        assert!(!is_on_levels(&list));
        while list.len() > 20_000 {
            list.pop_back();
        }
        assert!(is_on_levels(&list));
    }

    #[test]
    fn an_exact_list_starts_on_the_levels() {
        assert!(is_on_levels(&(0..20_000).collect()));
    }
}
