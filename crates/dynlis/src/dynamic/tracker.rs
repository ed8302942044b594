//! What keeps a list's contract: one of two policies, behind one set of calls.
//!
//! A call on the list reports each of its edits, and then calls `settle` once. The bounds and the
//! chain mean something only after that.

use super::amortised::Amortised;
use super::bounded::Bounded;
use super::elements::Elements;
use super::storage::sequence::{Id, Sequence};
use crate::compare::Compare;
use crate::tolerance::Tolerance;

#[derive(Clone)]
pub(super) enum Tracker {
    /// Least work in all.
    Amortised(Amortised),
    /// Least work in the worst edit.
    Bounded(Bounded),
}

/// Makes the same call on whichever policy is in use.
macro_rules! either {
    ($tracker:expr, $policy:ident => $call:expr) => {
        match $tracker {
            Tracker::Amortised($policy) => $call,
            Tracker::Bounded($policy) => $call,
        }
    };
}

impl Tracker {
    /// A tracker for an empty sequence.
    pub(super) fn new(tolerance: Tolerance, bounded: bool) -> Self {
        if bounded {
            Self::Bounded(Bounded::new(tolerance))
        } else {
            Self::Amortised(Amortised::new(tolerance))
        }
    }

    pub(super) fn is_bounded(&self) -> bool {
        matches!(self, Self::Bounded(_))
    }

    pub(super) fn tolerance(&self) -> Tolerance {
        either!(self, policy => policy.tolerance)
    }

    /// The length of the chain held, and a bound on the longest one among `len` elements.
    pub(super) fn bounds(&self, len: usize) -> (usize, usize) {
        either!(self, policy => policy.bounds(len))
    }

    /// The indices of the chain held.
    pub(super) fn longest<T>(&self, sequence: &Sequence<T>) -> Vec<usize> {
        either!(self, policy => policy.longest(sequence))
    }

    /// How many of the latest removals gave up ids that must not be used again yet.
    pub(super) fn pinned_ids(&self) -> usize {
        match self {
            Self::Amortised(_) => 0,
            Self::Bounded(policy) => policy.pinned_ids(),
        }
    }

    /// Announces an insertion that is about to be made.
    pub(super) fn prepare_insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
    ) {
        if let Self::Amortised(policy) = self {
            policy.prepare_insert(elements, index);
        }
    }

    /// Follows an insertion that has been made.
    pub(super) fn insert<T, C: Compare<T>>(
        &mut self,
        elements: &Elements<T, C>,
        index: usize,
        id: Id,
    ) {
        either!(self, policy => policy.insert(elements, index, id));
    }

    /// Follows a removal that is about to be made.
    pub(super) fn remove<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>, index: usize) {
        either!(self, policy => policy.remove(elements, index));
    }

    /// Restores the contract at the end of a call, and returns the steps that the call took.
    pub(super) fn settle<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) -> u64 {
        either!(self, policy => {
            policy.settle(elements);
            std::mem::take(&mut policy.work)
        })
    }

    /// Starts afresh with exact answers, whatever became of the sequence, and returns the steps
    /// taken.
    pub(super) fn restart<T, C: Compare<T>>(&mut self, elements: &Elements<T, C>) -> u64 {
        *self = Self::new(self.tolerance(), self.is_bounded());
        either!(self, policy => {
            policy.solve(elements);
            std::mem::take(&mut policy.work)
        })
    }
}
