//! Drawing a tree: the paper's PreprocessPrecisionTree, short of reading the input.

use crate::error::TreeError;
use crate::on_demand::{self, misses};
use crate::shape::{Shape, score_range, width};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use std::ops::Range;

/// Keeps the generators of a node's children apart from its coins, whose tags are level numbers.
const CHILDREN_TAG: u64 = 1 << 31;

/// The nodes of a [`Shape`] that survive a random trimming: the paper's T_δ.
///
/// The root has the score δ. A child multiplies its parent's score by a uniform integer from 1 to
/// a quarter of the fan-out, and survives while its score is at most 1. This crate speaks of a
/// node's *precision*, `⌊1 / score⌋`, which keeps the arithmetic exact: a child divides its parent's
/// precision and survives while that is positive.
///
/// [`draw`](Self::draw) stores the survivors, at 12 bytes each, and [`on_demand`](Self::on_demand)
/// stores nothing. The tree holds no values: gather its [`plan`](Self::plan) for them.
#[derive(Clone, Debug)]
pub struct PrecisionTree {
    pub(crate) shape: Shape,
    /// The survivors among the children of each level; empty for a tree on demand.
    pub(crate) levels: Vec<Level>,
    pub(crate) precision: u64,
    /// Seeds whatever is drawn for one node after the tree is made.
    node_seed: u64,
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
    ///
    /// # Errors
    /// If `precision` is 0, or the leaves do not fit in memory.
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
        Ok(Self { shape: shape.clone(), levels, precision, node_seed: rng.random() })
    }

    /// A tree with the law of [`draw`](Self::draw) whose nodes are computed from the seed each time
    /// they are visited. It suits a caller who looks into few of the parts that survive.
    ///
    /// The seed still fixes every leaf, whichever are visited and in whatever order. It is not the
    /// tree that `draw` gives for that seed.
    ///
    /// ```
    /// use ptree::{PrecisionTree, Shape};
    ///
    /// // Ten billion leaves survive, and only the sampled ones are computed.
    /// let tree = PrecisionTree::on_demand(&Shape::new(1 << 42, [1 << 12, 1 << 30])?, 1 << 27, 7)?;
    /// assert!((4000..4800).contains(&tree.root().sample(1e-9)?.len()));
    /// # Ok::<(), ptree::TreeError>(())
    /// ```
    ///
    /// # Errors
    /// If `precision` is 0.
    pub fn on_demand(shape: &Shape, precision: u64, seed: u64) -> Result<Self, TreeError> {
        if precision == 0 {
            return Err(TreeError::ZeroPrecision);
        }
        let node_seed = Xoshiro256PlusPlus::seed_from_u64(seed).random();
        Ok(Self { shape: shape.clone(), levels: Vec::new(), precision, node_seed })
    }

    /// The full tree that this one was trimmed from.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The children of node `parent` of `level` whose score factor is at most `most`, ascending and
    /// each with that factor. `most` may not pass the node's precision.
    pub(crate) fn children(
        &self,
        level: usize,
        parent: u64,
        most: u64,
    ) -> impl Iterator<Item = (u64, u64)> {
        let fan_outs = &self.shape.fan_outs()[level..];
        let all = child_indices(self.shape.len(), fan_outs, parent);
        let stored = self.levels.get(level).map(|stored| {
            let slot = |index: u64| stored.indices.partition_point(|&other| other < index);
            let slots = slot(all.start)..slot(all.end);
            let children = slots.map(|slot| (stored.indices[slot], stored.factors[slot].into()));
            children.filter(move |&(_, factor)| factor <= most)
        });
        let generator = |octave: u32| {
            let tag = CHILDREN_TAG | u64::from(octave);
            Xoshiro256PlusPlus::seed_from_u64(self.hash(level, parent, tag).random())
        };
        let range = score_range(fan_outs[0]);
        let computed = stored.is_none().then(|| on_demand::children(all, range, most, generator));
        stored.into_iter().flatten().chain(computed.into_iter().flatten())
    }

    /// The score factor of node `child` among the children of `level`, if it is at most `most`.
    pub(crate) fn factor(&self, level: usize, child: u64, most: u64) -> Option<u64> {
        let Some(stored) = self.levels.get(level) else {
            let mut siblings = self.children(level, child / self.shape.fan_outs()[level], most);
            return siblings.find(|sibling| sibling.0 == child).map(|sibling| sibling.1);
        };
        let factor = stored.factors[stored.indices.binary_search(&child).ok()?].into();
        (factor <= most).then_some(factor)
    }

    /// A uniform number in [0, 1) that belongs to one node of the tree that ends at `leaf_level`.
    pub(crate) fn coin(&self, level: usize, index: u64, leaf_level: usize) -> f64 {
        self.hash(level, index, leaf_level as u64).random()
    }

    /// A generator whose first output is a hash of a node and of a `tag` below 2^32.
    fn hash(&self, level: usize, index: u64, tag: u64) -> SplitMix64 {
        // Adding SplitMix64's increment `index` times jumps to that output of the stream.
        const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;
        let key = self.node_seed ^ ((level as u64) << 32 | tag);
        let stream: u64 = SplitMix64::seed_from_u64(key).random();
        SplitMix64::seed_from_u64(stream.wrapping_add(index.wrapping_mul(INCREMENT)))
    }
}

/// The children of node `parent`, where `fan_outs` are those of its level and of all below it.
fn child_indices(len: u64, fan_outs: &[u64], parent: u64) -> Range<u64> {
    let first = parent * fan_outs[0];
    first..first.saturating_add(fan_outs[0]).min(len.div_ceil(width(&fan_outs[1..])))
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
    let Range { start: mut child, end } = child_indices(len, fan_outs, parent);
    loop {
        if surviving < range {
            child = child.saturating_add(misses(log_miss, rng));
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
