//! The full tree, and what a given precision buys in it.

use crate::error::TreeError;

/// A number of leaves and the fan-out of each level above them: the paper's n and β.
///
/// All that a precision buys follows from the shape, before anything is drawn.
///
/// ```
/// let shape = ptree::Shape::new(1 << 30, [1 << 15, 1 << 15])?;
/// let precision = shape.precision_for_rate(1e-3);
/// assert!(shape.max_rate(precision) >= 1e-3);
/// assert!(shape.expected_leaves(precision) < 0.01 * shape.len() as f64);
/// # Ok::<(), ptree::TreeError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    len: u64,
    fan_outs: Vec<u64>,
}

impl Shape {
    /// The largest fan-out of one level.
    pub const MAX_FAN_OUT: u64 = 1 << 33;

    /// `len` leaves under levels with these fan-outs, from the root down. If their product is more
    /// than `len`, the last nodes have fewer children.
    ///
    /// # Errors
    /// If there is no level, a fan-out is out of range, or their product is less than `len`.
    pub fn new(len: u64, fan_outs: impl Into<Vec<u64>>) -> Result<Self, TreeError> {
        let fan_outs = fan_outs.into();
        if let Some(&bad) = fan_outs.iter().find(|f| !(2..=Self::MAX_FAN_OUT).contains(f)) {
            return Err(TreeError::FanOut(bad));
        }
        if fan_outs.is_empty() || width(&fan_outs) < len {
            return Err(TreeError::NoRoom(len));
        }
        Ok(Self { len, fan_outs })
    }

    /// `len` leaves under as few levels of one fan-out as hold them.
    ///
    /// # Errors
    /// If the fan-out is out of range.
    pub fn uniform(len: u64, fan_out: u64) -> Result<Self, TreeError> {
        let levels = len.saturating_sub(1).checked_ilog(fan_out).map_or(1, |log| log + 1);
        Self::new(len, vec![fan_out; levels as usize])
    }

    /// The number of leaves.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no leaves.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The fan-out of each level, from the root down.
    pub fn fan_outs(&self) -> &[u64] {
        &self.fan_outs
    }

    /// The shape of the first `levels` levels, and that of a full subtree below them.
    ///
    /// # Errors
    /// If no level would be left above the cut, or none below.
    pub fn cut(&self, levels: usize) -> Result<(Self, Self), TreeError> {
        check_cut(levels, self.fan_outs.len())?;
        let (above, below) = self.fan_outs.split_at(levels);
        let part = width(below);
        Ok((Self::new(self.len.div_ceil(part), above)?, Self::new(part, below)?))
    }

    /// The least precision at which every leaf is certain to survive.
    pub fn complete_precision(&self) -> u64 {
        self.fan_outs.iter().fold(1, |product, &f| product.saturating_mul(score_range(f)))
    }

    /// The highest rate of an i.i.d. sample that a tree of this precision can simulate.
    ///
    /// It is at least `precision` over the product of the fan-outs, which is the paper's promise,
    /// and up to 4 times that for each level.
    pub fn max_rate(&self, precision: u64) -> f64 {
        max_rate(&self.fan_outs, precision)
    }

    /// The least precision whose [`max_rate`](Self::max_rate) is at least `rate`, or is 1.
    pub fn precision_for_rate(&self, rate: f64) -> u64 {
        let (mut too_low, mut enough) = (0, self.complete_precision());
        while enough - too_low > 1 {
            let middle = too_low + (enough - too_low) / 2;
            if self.max_rate(middle) >= rate { enough = middle } else { too_low = middle }
        }
        enough
    }

    /// The mean number of leaves that survive at this precision, to about 1%.
    pub fn expected_leaves(&self, precision: u64) -> f64 {
        if precision >= self.complete_precision() {
            return self.len as f64;
        }
        let law = self.fan_outs.iter().fold(vec![(precision, 1.0)], |law, &f| descend(&law, f));
        law.iter().map(|&(_, chance)| chance).sum::<f64>().min(1.0) * self.len as f64
    }
}

/// The leaves under a full node with these levels below it, saturated.
pub(crate) fn width(fan_outs: &[u64]) -> u64 {
    fan_outs.iter().fold(1, |product, &fan_out| product.saturating_mul(fan_out))
}

/// A child's score factor is uniform from 1 to this: the paper's β/4.
pub(crate) fn score_range(fan_out: u64) -> u64 {
    (fan_out / 4).max(1)
}

pub(crate) fn check_cut(cut: usize, levels: usize) -> Result<(), TreeError> {
    if (1..levels).contains(&cut) { Ok(()) } else { Err(TreeError::Cut { cut, levels }) }
}

/// The highest rate of a node. Its three arms are the three cases of `simulate.rs`: the children are
/// leaves, all children survive, or only some do.
pub(crate) fn max_rate(fan_outs: &[u64], precision: u64) -> f64 {
    let range = score_range(fan_outs[0]);
    match &fan_outs[1..] {
        [] => (precision as f64 / range as f64).min(1.0),
        below if precision >= range => max_rate(below, precision / range),
        below => precision as f64 / fan_outs[0] as f64 / width(below) as f64,
    }
}

/// Precisions and score factors are binned by this many bits after their leading one. A bin then
/// spans under 2% of its value, which is where the 1% of `expected_leaves` comes from.
const RESOLUTION: u32 = 6;

/// The distribution of a child's precision, from that of its parent. Both are lists of (precision,
/// probability) without the precision 0, so their total is the probability of surviving.
fn descend(law: &[(u64, f64)], fan_out: u64) -> Vec<(u64, f64)> {
    let range = score_range(fan_out);
    let dropped_bits = |number: u64| number.ilog2().saturating_sub(RESOLUTION);
    // Each bin holds its probability, and the probability-weighted sum of its precisions.
    let mut bins = vec![(0.0, 0.0); (u64::BITS as usize) << RESOLUTION];
    for &(precision, chance) in law {
        let (mut factor, last) = (1, range.min(precision));
        while factor <= last {
            let count = (1 << dropped_bits(factor)).min(last - factor + 1);
            let child = precision / (factor + count / 2);
            let shift = dropped_bits(child);
            let (total, moment) =
                &mut bins[((shift << RESOLUTION) as u64 + (child >> shift)) as usize];
            let share = chance * count as f64 / range as f64;
            *total += share;
            *moment += share * child as f64;
            factor += count;
        }
    }
    bins.retain(|&(total, _)| total > 0.0);
    bins.into_iter().map(|(total, moment)| ((moment / total).round() as u64, total)).collect()
}
