//! The box of a probe's window, and the LIS inside it: the tuned method's genuineness test.
//!
//! The boxes of a tier's windows form a chain, whichever of them is drawn. A curve's boxes do
//! because it never falls. A descent keeps that: it splits a node's box in two at a key that
//! depends on the node alone, and gives the lower part to the left half.

use super::curve::Curve;
use super::readings::{Cut, Probe, Readings};
use super::shape::Tier;
use lis_exact::Solver;

/// The keys from `low` to `high`. `high` is left out under the strict order. With ties allowed it
/// is in, as equal keys in the next window come later and extend the chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct KeyRange {
    pub(super) low: u64,
    pub(super) high: u64,
}

/// Measures boxes, reusing its buffers.
pub(super) struct Meter<'a> {
    readings: &'a Readings<'a>,
    solver: Solver,
    inside: Vec<u64>,
}

impl<'a> Meter<'a> {
    pub(super) fn new(readings: &'a Readings<'a>) -> Self {
        Self { readings, solver: Solver::new(readings.order), inside: Vec::new() }
    }

    /// The box that the curve cuts from the probe's window, or that a descent from it reaches.
    pub(super) fn box_of(
        &mut self,
        curve: &Curve,
        descend: bool,
        tier: &Tier,
        probe: &Probe,
    ) -> KeyRange {
        let cuts = if descend { &probe.cuts[..] } else { &[] };
        let mut node = tier.span(self.readings.grid, Tier::node(probe.window, cuts.len() as u32));
        let mut range = KeyRange { low: curve.before(node.start), high: curve.before(node.end) };
        for cut in cuts {
            let key = self.key_through(cut, range).unwrap_or_else(|| {
                // The run shows nothing of the chain, so split the box as the curve would.
                let scale = self.readings.scale;
                let [start, middle, end] =
                    [node.start, cut.position, node.end].map(|at| curve.before(at));
                let share =
                    scale.rise(start, middle) / scale.rise(start, end).max(f64::MIN_POSITIVE);
                scale.between(range.low, range.high, share)
            });
            if probe.span.start < cut.position {
                (node.end, range.high) = (cut.position, key);
            } else {
                (node.start, range.low) = (cut.position, key);
            }
        }
        range
    }

    /// The length of a longest chain of the probe's keys within `range`.
    pub(super) fn length(&mut self, probe: &Probe, range: KeyRange) -> u64 {
        self.inside.clear();
        self.keep(&probe.keys, range);
        self.solver.len(&self.inside) as u64
    }

    /// The key, within `range`, at which the run's longest chain in that range crosses the cut.
    fn key_through(&mut self, cut: &Cut, range: KeyRange) -> Option<u64> {
        self.inside.clear();
        self.keep(&cut.before, range);
        let before = self.inside.len();
        self.keep(&cut.after, range);
        let chain = self.solver.indices(&self.inside);
        let (left, right) = chain.split_at(chain.partition_point(|&index| index < before));
        let strict = u64::from(self.readings.order.is_strict());
        let least = left.last().map(|&index| self.inside[index] + strict);
        match (least, right.first().map(|&index| self.inside[index])) {
            (Some(least), Some(most)) => Some(least.midpoint(most)),
            (least, most) => least.or(most),
        }
    }

    fn keep(&mut self, keys: &[u64], range: KeyRange) {
        let strict = u64::from(self.readings.order.is_strict());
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
