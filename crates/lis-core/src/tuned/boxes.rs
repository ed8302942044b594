//! The box of a window, and the LIS inside it: the tuned method's genuineness test.
//!
//! The boxes of all windows must form a chain, whichever of them is drawn. A curve's boxes do
//! because it never falls. A descent keeps that: it splits a node's box in two at a key that
//! depends on the node alone, and gives the lower part to the left child.

use super::curve::{Curve, Scale};
use lis_exact::{Order, Solver};
use std::borrow::Borrow;
use std::ops::Range;

/// The keys from `low` to `high`. `high` is left out under the strict order. With ties allowed it
/// is in, as equal keys in the next window come later and extend the chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyRange {
    pub(super) low: u64,
    pub(super) high: u64,
}

/// The position where a node is split, and the run of keys around it.
pub(super) struct Cut {
    pub(super) position: u64,
    /// The positions in the run, those of missing values included.
    pub(super) width: u64,
    pub(super) keys: Vec<u64>,
    /// How many of the keys come before the position.
    pub(super) before: usize,
}

/// A node of a descent.
pub(super) struct Node {
    pub(super) span: Range<u64>,
    pub(super) keys: KeyRange,
}

/// Finds boxes and measures them, reusing its buffers.
pub(super) struct BoxSolver {
    pub(super) scale: Scale,
    pub(super) solver: Solver,
    inside: Vec<u64>,
}

impl BoxSolver {
    pub(super) fn new(order: Order, scale: Scale) -> Self {
        Self { scale, solver: Solver::new(order), inside: Vec::new() }
    }

    /// The box of the window at `target`. It starts as the curve's box for the node `top`, and each
    /// cut splits it at the key that `split` finds. That must depend on the cut and the node alone.
    pub(super) fn descend(
        &mut self,
        curve: &Curve,
        top: Range<u64>,
        cuts: impl Iterator<Item: Borrow<Cut>>,
        target: u64,
        split: impl Fn(&mut Self, &Cut, &Node) -> Option<u64>,
    ) -> KeyRange {
        let keys = KeyRange { low: curve.before(top.start), high: curve.before(top.end) };
        let mut node = Node { span: top, keys };
        for cut in cuts {
            let (cut, KeyRange { low, high }) = (cut.borrow(), node.keys);
            let key =
                split(self, cut, &node).map(|key| key.clamp(low, high)).unwrap_or_else(|| {
                    // The run shows nothing of the chain, so split the box as the curve would.
                    let [start, middle, end] =
                        [node.span.start, cut.position, node.span.end].map(|at| curve.before(at));
                    let whole = self.scale.rise(start, end).max(f64::MIN_POSITIVE);
                    self.scale.between(low, high, self.scale.rise(start, middle) / whole)
                });
            if target < cut.position {
                (node.span.end, node.keys.high) = (cut.position, key);
            } else {
                (node.span.start, node.keys.low) = (cut.position, key);
            }
        }
        node.keys
    }

    /// The length of a longest chain of the keys within `range`.
    pub(super) fn length(&mut self, keys: &[u64], range: KeyRange) -> u64 {
        self.inside.clear();
        self.keep(keys, range);
        self.solver.len(&self.inside) as u64
    }

    /// The key at which the run's longest chain within `range` crosses the cut, if that chain has
    /// at least `least` values, and any.
    pub(super) fn crossing(&mut self, cut: &Cut, range: KeyRange, least: usize) -> Option<u64> {
        let before = self.inside(cut, range).1;
        let chain = self.solver.indices(&self.inside);
        let (left, right) = chain.split_at(chain.partition_point(|&index| index < before));
        let key = |index: Option<&usize>| index.map(|&index| self.inside[index]);
        self.key_between(key(left.last()), key(right.first())).filter(|_| chain.len() >= least)
    }

    /// A key that gives `left` to the left child and `right` to the right one.
    pub(super) fn key_between(&self, left: Option<u64>, right: Option<u64>) -> Option<u64> {
        let strict = u64::from(self.solver.order().is_strict());
        match (left.map(|key| key.saturating_add(strict)), right) {
            (Some(least), Some(most)) => Some(least.midpoint(most)),
            (least, most) => least.or(most),
        }
    }

    /// The run's keys within `range`, and how many of those come before the cut.
    pub(super) fn inside(&mut self, cut: &Cut, range: KeyRange) -> (&[u64], usize) {
        self.inside.clear();
        self.keep(&cut.keys[..cut.before], range);
        let before = self.inside.len();
        self.keep(&cut.keys[cut.before..], range);
        (&self.inside, before)
    }

    fn keep(&mut self, keys: &[u64], range: KeyRange) {
        let strict = u64::from(self.solver.order().is_strict());
        let Some(height) = (range.high - range.low).checked_sub(strict) else { return };
        // Writing every key and advancing only past those inside avoids a branch on noise.
        let mut len = self.inside.len();
        self.inside.resize(len + keys.len(), 0);
        for &key in keys {
            self.inside[len] = key;
            len += usize::from(key.wrapping_sub(range.low) <= height);
        }
        self.inside.truncate(len);
    }
}
