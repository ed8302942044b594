//! Keeps the contract with a bound on the work of every edit.
//!
//! A long chain has the headroom for many edits, so a [`Witness`] answers while its successor is
//! built a share at a time. A short chain has too little, but then no cascade through the
//! [`Levels`] is long. Let h be the headroom of a witness that was just solved, about εL/(1 + ε).
//!
//! - A rebuild starts when less than 0.8h is left, and is paced to end before the headroom does.
//! - It also ends within 0.8h edits. Each of those takes at most one from the headroom of the new
//!   witness, which therefore starts with 0.2h or more.
//!
//! So an edit does about 1.25/h of a rebuild, which is called the *pace*, and never more than 5/h.
//!
//! Where the worst cascade costs less than the pace, the rebuild makes level lists. They are kept
//! beyond that height for as long as their cascades are in fact that cheap. One that is not gives
//! up, and a chain is read off the lists as the next witness. Before there are so many levels that
//! this reading alone must exceed the pace, a rebuild replaces them.

use super::cost;
use super::elements::{Elements, Solution};
use super::methods::levels::Levels;
use super::methods::next_witness::{Links, NextWitness};
use super::methods::witness::Witness;
use super::rebuild::{Rebuild, Successor};
use super::storage::sequence::{Id, Sequence};
use crate::compare::Compare;
use crate::tolerance::Tolerance;

/// A witness needs at least this full headroom, so that a fifth of it covers a `replace`.
const MIN_HEADROOM: usize = 10;

/// Reading a chain off the level lists takes at least this many steps per level, as
/// `cost::level_search` has it.
const LEAST_STEPS_PER_LEVEL: u64 = 2;

/// A call's cascades may cost this many rebuilds before the list is solved afresh, which takes
/// about as long. Only a call with many edits, or an ε near zero, gets that far.
const MAX_CASCADE_REBUILDS: u64 = 2;

#[derive(Clone)]
enum Method {
    Levels(Levels),
    Witness(Witness),
    /// The call has cost so much that it ends with a whole rebuild.
    Dropped,
}

#[derive(Clone)]
pub(super) struct Bounded {
    pub(super) tolerance: Tolerance,
    /// The steps taken in the current call.
    pub(super) work: u64,
    /// The edits made in it.
    edits: usize,
    method: Method,
    rebuild: Option<Rebuild>,
    links: Links,
}

impl Bounded {
    pub(super) fn new(tolerance: Tolerance) -> Self {
        let (method, links) = (Method::Levels(Levels::default()), Links::new(Vec::new()));
        Self { tolerance, work: 0, edits: 0, method, rebuild: None, links }
    }

    pub(super) fn bounds(&self, len: usize) -> (usize, usize) {
        match &self.method {
            Method::Levels(levels) => (levels.height(), levels.height()),
            Method::Witness(witness) => (witness.lower(), witness.upper(len)),
            Method::Dropped => (0, len),
        }
    }

    pub(super) fn longest<T>(&self, sequence: &Sequence<T>) -> Vec<usize> {
        match &self.method {
            Method::Levels(levels) => levels.longest(sequence),
            Method::Witness(witness) => witness.indices(),
            Method::Dropped => Vec::new(),
        }
    }

    pub(super) fn pinned_ids(&self) -> usize {
        self.rebuild.as_ref().map_or(0, |rebuild| rebuild.removals)
    }

    pub(super) fn solve<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) {
        (self.method, self.rebuild) = (Method::Dropped, None);
        self.links = Links::new(vec![0; elements.sequence.id_count()]);
        self.work += cost::rebuild(elements.len());
        let solution = Solution::of(elements);
        self.method = if suits_levels(self.tolerance, elements.len(), solution.height) {
            Method::Levels(Levels::new(&elements.sequence, &solution))
        } else {
            Method::Witness(Witness::new(&solution.longest()))
        };
    }

    pub(super) fn insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        id: Id,
    ) {
        if id as usize == self.links.len() {
            self.links.push(0);
        }
        let len = elements.len();
        let left_levels =
            self.edit_levels(elements, |levels, limit| levels.insert(elements, id, limit));
        if let Method::Witness(witness) = &mut self.method {
            if left_levels {
                // Its indices were read off a list that has the new element already.
                witness.remove(index);
            }
            self.work += witness.insert(index, !elements.skips(id));
        }
        self.edit_rebuild(len, |rebuild, limit| rebuild.insert(elements, index, id, limit));
        self.edits += 1;
    }

    pub(super) fn remove<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) {
        self.edit_levels(elements, |levels, limit| {
            levels.remove(elements, elements.sequence.id_at(index), limit)
        });
        if let Method::Witness(witness) = &mut self.method {
            witness.remove(index);
        }
        self.edit_rebuild(elements.len(), |rebuild, limit| rebuild.remove(elements, index, limit));
        self.edits += 1;
    }

    pub(super) fn settle<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) {
        let edits = std::mem::take(&mut self.edits);
        if let Method::Dropped = self.method {
            return self.solve(elements);
        }
        self.advance_rebuild(elements, edits);
        self.tighten_if_due(elements);
        self.start_rebuild_if_due(elements.len());
        // Only a call with more edits than a rebuild allows for can get ahead of it.
        let (lower, upper) = self.bounds(elements.len());
        if !self.tolerance.accepts(lower, upper) {
            self.solve(elements);
        }
    }

    /// Reports an edit to the levels, if they are in use, and says whether its cascade gave up. The
    /// method is then a witness that has yet to hear of the edit, or none.
    fn edit_levels<T, C>(
        &mut self,
        elements: &Elements<T, C>,
        edit: impl FnOnce(&mut Levels, u64) -> Option<u64>,
    ) -> bool {
        let Method::Levels(levels) = &mut self.method else { return false };
        let (len, height) = (elements.len(), levels.height());
        let credit = call_credit(self.work, len);
        let limit = if suits_levels(self.tolerance, len, height) {
            credit
        } else {
            credit.min(pace(self.tolerance, len, height))
        };
        let work = edit(levels, limit);
        self.work += work.unwrap_or(limit);
        if work.is_none() && limit == credit {
            (self.method, self.rebuild) = (Method::Dropped, None);
        } else if work.is_none() {
            self.work += levels.longest_work() + levels.drop_work();
            self.method = Method::Witness(Witness::new(&levels.longest(&elements.sequence)));
        }
        work.is_none()
    }

    /// Reports an edit to the rebuild, if there is one.
    fn edit_rebuild(&mut self, len: usize, edit: impl FnOnce(&mut Rebuild, u64) -> Option<u64>) {
        let Some(rebuild) = &mut self.rebuild else { return };
        let limit = call_credit(self.work, len);
        let work = edit(rebuild, limit);
        self.work += cost::EDIT + work.unwrap_or(limit);
        if work.is_none() {
            (self.method, self.rebuild) = (Method::Dropped, None);
        }
    }

    /// Carries the rebuild on, if there is one, and changes to its result if it ends.
    fn advance_rebuild<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, edits: usize) {
        let len = elements.len();
        let Some(mut rebuild) = self.rebuild.take() else { return };
        // The edits that called for a new witness may have been undone.
        if let (Successor::Witness(next), false) = (&rebuild.successor, self.is_rebuild_due(len)) {
            self.work += next.drop_work();
            return;
        }
        let (lower, upper) = self.bounds(len);
        let headroom = self.tolerance.headroom(lower, upper);
        self.work += rebuild.advance(elements, &mut self.links, edits, headroom, upper);
        if !rebuild.is_finished(len) {
            self.rebuild = Some(rebuild);
            return;
        }
        let successor = match rebuild.successor {
            Successor::Witness(next) => Method::Witness(next.into_witness()),
            Successor::Levels(levels) => Method::Levels(levels),
        };
        self.work += match std::mem::replace(&mut self.method, successor) {
            Method::Levels(levels) => levels.drop_work(),
            Method::Witness(witness) => witness.drop_work(),
            Method::Dropped => 0,
        };
    }

    /// Tightens a witness that is low on headroom, with what is left of the pace. A call that has
    /// spent its pace on the rebuild may still add an eighth, which often saves much headroom.
    fn tighten_if_due<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) {
        let is_due = self.is_rebuild_due(elements.len());
        if let (Method::Witness(witness), true) = (&mut self.method, is_due) {
            let pace = pace(self.tolerance, elements.len(), witness.lower());
            self.work += witness.tighten(elements, pace.saturating_sub(self.work).max(pace / 8));
        }
    }

    fn start_rebuild_if_due(&mut self, len: usize) {
        if self.rebuild.is_some() || !self.is_rebuild_due(len) {
            return;
        }
        let (tolerance, (lower, upper)) = (self.tolerance, self.bounds(len));
        let successor = if suits_levels(tolerance, len, upper) {
            Successor::Levels(Levels::default())
        } else {
            Successor::Witness(Box::new(NextWitness::new()))
        };
        let (edits, pace) = (rebuild_edits(tolerance, lower), pace(tolerance, len, lower));
        self.rebuild = Some(Rebuild::new(successor, edits, pace));
    }

    /// Whether the method is the wrong one for the height, or is a witness low on headroom.
    fn is_rebuild_due(&self, len: usize) -> bool {
        let (tolerance, (lower, upper)) = (self.tolerance, self.bounds(len));
        let suits_levels = suits_levels(tolerance, len, upper);
        match self.method {
            Method::Levels(_) => {
                !suits_levels && LEAST_STEPS_PER_LEVEL * lower as u64 > pace(tolerance, len, lower)
            }
            _ => suits_levels || tolerance.headroom(lower, upper) < rebuild_edits(tolerance, lower),
        }
    }
}

/// The edits that a rebuild is spread over: 0.8h, in the terms of the module's opening.
///
/// A larger share would lower the pace and raise the worst case. At this one they are a factor of
/// four apart.
fn rebuild_edits(tolerance: Tolerance, height: usize) -> usize {
    let full = tolerance.headroom(height, height);
    full - full / 5
}

/// The steps per edit of a rebuild that starts on time.
fn pace(tolerance: Tolerance, len: usize, height: usize) -> u64 {
    cost::rebuild(len) / rebuild_edits(tolerance, height).max(1) as u64
}

/// Whether the worst edit is cheaper on level lists than on a witness.
fn suits_levels(tolerance: Tolerance, len: usize, height: usize) -> bool {
    tolerance.headroom(height, height) < MIN_HEADROOM
        || cost::level_edit(len, height).most <= pace(tolerance, len, height)
}

/// The steps left for cascades in a call that has taken `work`.
fn call_credit(work: u64, len: usize) -> u64 {
    (MAX_CASCADE_REBUILDS * cost::rebuild(len)).saturating_sub(work)
}
