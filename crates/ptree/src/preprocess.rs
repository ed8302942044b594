//! Drawing a tree: the paper's PreprocessPrecisionTree, short of reading the input.

use crate::shape::{score_range, width};
use crate::{Plan, Shape, Tree, TreeError};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The nodes of a [`Shape`] that survive a random trimming: the paper's T_δ.
///
/// The root has the score δ. A child multiplies its parent's score by a uniform integer from 1 to
/// a quarter of the fan-out, and survives while its score is at most 1. This crate speaks of a
/// node's *precision*, `⌊1 / score⌋`, which keeps the arithmetic exact: a child divides its parent's
/// precision and survives while that is positive.
///
/// Only survivors are drawn and stored, at 12 bytes each. The tree holds no values: gather its
/// [`plan`](Self::plan) for them.
#[derive(Clone, Debug)]
pub struct PrecisionTree {
    pub(crate) shape: Shape,
    /// The survivors among the children of each level.
    pub(crate) levels: Vec<Level>,
    precision: u64,
    coin_seed: u64,
}

/// Nodes by ascending index in their level of the full tree, each with its score factor Z.
#[derive(Clone, Debug, Default)]
pub(crate) struct Level {
    pub(crate) indices: Vec<u64>,
    pub(crate) factors: Vec<u32>,
}

impl PrecisionTree {
    /// Draws the tree whose root has `precision`, the paper's 1/δ. The same arguments give the same
    /// tree on every machine. [`Shape::expected_leaves`] tells its size beforehand.
    pub fn draw(shape: &Shape, precision: u64, seed: u64) -> Result<Self, TreeError> {
        if precision == 0 {
            return Err(TreeError::ZeroPrecision);
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut levels = vec![Level::default(); shape.fan_outs().len()];
        let expected = shape.expected_leaves(precision);
        if let Some(leaves) = levels.last_mut() {
            let room = (expected * 1.125) as usize;
            let reserved = leaves.indices.try_reserve(room).and(leaves.factors.try_reserve(room));
            reserved.map_err(|_| TreeError::OutOfMemory(expected as u64))?;
        }
        draw_children(shape.len(), shape.fan_outs(), &mut levels, (0, precision), &mut rng);
        Ok(Self { shape: shape.clone(), levels, precision, coin_seed: rng.random() })
    }

    /// The full tree that this one was trimmed from.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The whole tree, to be sampled or trimmed.
    pub fn root(&self) -> Tree<'_> {
        Tree {
            nodes: self,
            level: 0,
            index: 0,
            leaf_level: self.levels.len(),
            precision: self.precision,
        }
    }

    /// The positions of the leaves that survive.
    pub fn plan(&self) -> Plan {
        Plan::from_ascending(self.levels.last().map_or(&[], |leaves| &leaves.indices))
    }

    /// A uniform number in [0, 1) that belongs to one node of the tree that ends at `leaf_level`.
    pub(crate) fn coin(&self, level: usize, index: u64, leaf_level: usize) -> f64 {
        let mix = |seed: u64| rand_xoshiro::SplitMix64::seed_from_u64(seed);
        let stream: u64 = mix(self.coin_seed ^ ((level as u64) << 32 | leaf_level as u64)).random();
        mix(stream.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15))).random()
    }
}

/// PreprocessNode. It jumps from one surviving child to the next, so the time follows the output.
fn draw_children(
    len: u64,
    fan_outs: &[u64],
    levels: &mut [Level],
    (parent, precision): (u64, u64),
    rng: &mut Xoshiro256PlusPlus,
) {
    let (Some((&fan_out, below)), Some((level, deeper))) =
        (fan_outs.split_first(), levels.split_first_mut())
    else {
        return;
    };
    let range = score_range(fan_out);
    let surviving = range.min(precision);
    let log_miss = libm::log1p(-(surviving as f64) / range as f64);
    let mut child = parent * fan_out;
    let end = child.saturating_add(fan_out).min(len.div_ceil(width(below)));
    loop {
        if surviving < range {
            child = child.saturating_add((libm::log(1.0 - rng.random::<f64>()) / log_miss) as u64);
        }
        if child >= end {
            return;
        }
        let factor = rng.random_range(1..=surviving as u32);
        level.indices.push(child);
        level.factors.push(factor);
        if !below.is_empty() {
            draw_children(len, below, deeper, (child, precision / u64::from(factor)), rng);
        }
        child += 1;
    }
}
