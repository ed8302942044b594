//! Where the recursion cuts the tree, and the precision that each call asks of it.
//!
//! This is the appendix's recurrence for c, evaluated on the calls that are really made. It depends
//! on n, λ and the constants alone.

use super::constants::Resolved;
use super::outcome::Forecast;
use crate::Error;
use libm::{ldexp, log, pow};
use ptree::{Shape, TreeError};

/// The memory that the tree, the plan and the sample take for each read.
const BYTES_PER_READ: u64 = 40;

/// The memory that a value takes when it is indexed, a pivot and the end of candidate intervals.
const BYTES_PER_USED_READ: u64 = 384;

/// An additive error λ that is 2 to minus this power.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fineness(pub(super) usize);

impl Fineness {
    /// At this fineness λn is below 1 on any input.
    const MOST: usize = 63;

    /// The greatest power of two that is at most `lambda`.
    fn of(lambda: f64) -> Self {
        Self((0..Self::MOST).find(|&power| Self(power).lambda() <= lambda).unwrap_or(Self::MOST))
    }

    pub(super) fn lambda(self) -> f64 {
        ldexp(1.0, -(self.0 as i32))
    }

    pub(super) fn halved(self) -> Self {
        Self((self.0 + 1).min(Self::MOST))
    }

    /// The λ of the call of Genuine-LIS for ρ = 2^`octave`: λρ, halved by the interval extension.
    pub(super) fn global(self, octave: usize) -> Self {
        Self(self.0 - octave).halved()
    }
}

/// The constants and the stages of a run on n blocks.
#[derive(Debug)]
pub(super) struct Schedule {
    pub(super) constants: Resolved,
    pub(super) fineness: Fineness,
    pub(super) root: Stage,
}

impl Schedule {
    /// For Block-LIS at the root. `wide_blocks` tells whether a block may hold several values.
    pub(super) fn for_block_lis(
        constants: Resolved,
        n: u64,
        lambda: f64,
        wide_blocks: bool,
    ) -> Result<Self, Error> {
        let outline = Outline::new(&constants, n, constants.sparse_depth)?;
        Self::new(constants, n, lambda, &outline, wide_blocks)
    }

    pub(super) fn for_genuine_lis(constants: Resolved, n: u64, lambda: f64) -> Result<Self, Error> {
        let outline = Outline::of_genuine_lis(&constants, n, constants.sparse_depth)?;
        Self::new(constants, n, lambda, &outline, true)
    }

    fn new(
        constants: Resolved,
        n: u64,
        lambda: f64,
        outline: &Outline,
        trims: bool,
    ) -> Result<Self, Error> {
        let root = Stage::new(&constants, Shape::new(n, &*outline.fan_outs)?, outline, trims)?;
        Ok(Self { constants, fineness: Fineness::of(lambda), root })
    }

    pub(super) fn forecast(&self) -> Forecast {
        let (shape, precision) = (&self.root.shape, self.root.block_precision(self.fineness));
        let whole_input = self.root.is_base_case(self.fineness);
        let reads = if whole_input { shape.len() } else { shape.expected_leaves(precision) as u64 };
        let used = shape.fan_outs().iter().fold(precision, |used, _| used.saturating_mul(4));
        let bytes = reads.min(used).saturating_mul(BYTES_PER_USED_READ);
        Forecast {
            precision,
            fan_outs: shape.fan_outs().to_vec(),
            expected_reads: reads,
            whole_input,
            bytes: reads.saturating_mul(BYTES_PER_READ).saturating_add(bytes),
        }
    }
}

/// The levels of a tree, and how Block-LIS cuts them into a top and a local tree.
struct Outline {
    fan_outs: Vec<u64>,
    cut: Option<Box<(Self, Self)>>,
}

impl Outline {
    /// Cuts into τ parts again and again, with `sparse_depth` sparse estimators left to nest.
    fn new(constants: &Resolved, len: u64, sparse_depth: u32) -> Result<Self, TreeError> {
        let parts = constants.given.parts_factor * pow(len as f64, constants.epsilon);
        let parts = match constants.fan_out {
            Some(beta) => {
                beta.saturating_pow((log(parts) / log(beta as f64)).round().max(1.0) as u32)
            }
            None => (parts.round() as u64).max(2),
        };
        let cuts = (1.0 / constants.epsilon - 1e-9) as u32;
        Self::cut(constants, len, parts, cuts, sparse_depth)
    }

    fn cut(
        constants: &Resolved,
        len: u64,
        parts: u64,
        cuts: u32,
        sparse_depth: u32,
    ) -> Result<Self, TreeError> {
        if cuts == 0 || len / 2 < parts {
            return Self::uncut(constants, len);
        }
        let top = Self::of_genuine_lis(constants, parts, sparse_depth)?;
        let part_len = top.fan_outs.iter().fold(len, |len, &fan_out| len.div_ceil(fan_out));
        let local = Self::cut(constants, part_len, parts, cuts - 1, sparse_depth)?;
        Ok(Self {
            fan_outs: [&*top.fan_outs, &local.fan_outs].concat(),
            cut: Some(Box::new((top, local))),
        })
    }

    /// Genuine-LIS has the outline of its sparse estimator.
    fn of_genuine_lis(
        constants: &Resolved,
        len: u64,
        sparse_depth: u32,
    ) -> Result<Self, TreeError> {
        match sparse_depth.checked_sub(1) {
            Some(left) => Self::new(constants, len, left),
            None => Self::uncut(constants, len),
        }
    }

    fn uncut(constants: &Resolved, len: u64) -> Result<Self, TreeError> {
        let widest = if len <= Shape::MAX_FAN_OUT { len.max(2) } else { len.isqrt() + 1 };
        let shape = Shape::uniform(len, constants.fan_out.unwrap_or(widest))?;
        Ok(Self { fan_outs: shape.fan_outs().to_vec(), cut: None })
    }
}

/// The calls of Block-LIS and of Genuine-LIS on trees of one shape.
#[derive(Debug)]
pub(super) struct Stage {
    pub(super) shape: Shape,
    /// `None` where Block-LIS can only be the base case.
    pub(super) cut: Option<Box<Cut>>,
    /// Whether Block-LIS first trims heavy blocks.
    pub(super) trims: bool,
    /// By fineness.
    block_precisions: Vec<u64>,
}

#[derive(Debug)]
pub(super) struct Cut {
    pub(super) top: Stage,
    pub(super) local: Stage,
}

impl Cut {
    /// The rate at which SampleAndPartition samples blocks.
    ///
    /// It is at least one block per part. A tree supports that only if all parts survive, and the
    /// anchors are then independent of the scores that choose which parts are tested.
    pub(super) fn anchor_rate(&self, constants: &Resolved, fineness: Fineness) -> f64 {
        let anchors = constants.given.anchors * constants.oversampling as f64 / fineness.lambda();
        anchors.max(1.0) / self.local.shape.len() as f64
    }
}

impl Stage {
    fn new(
        constants: &Resolved,
        shape: Shape,
        outline: &Outline,
        trims: bool,
    ) -> Result<Self, TreeError> {
        let complete = shape.complete_precision();
        let mut stage =
            Self { shape, cut: None, trims, block_precisions: vec![complete; Fineness::MOST + 1] };
        let Some((top, local)) = outline.cut.as_deref() else { return Ok(stage) };
        let (top_shape, local_shape) = stage.shape.cut(top.fan_outs.len())?;
        let cut = Cut {
            top: Self::new(constants, top_shape, top, true)?,
            local: Self::new(constants, local_shape, local, trims)?,
        };
        let global: Vec<u64> = (0..=Fineness::MOST)
            .map(|f| cut.top.genuine_precision(constants, Fineness(f)))
            .collect();
        for power in 0..=Fineness::MOST {
            let fineness = stage.after_trimming(Fineness(power));
            let anchors = stage.shape.precision_for_rate(cut.anchor_rate(constants, fineness));
            let decompose = (0..=fineness.0).map(|octave| {
                let local = cut.local.block_precision(Fineness(octave));
                local.saturating_mul(global[fineness.global(octave).0])
            });
            stage.block_precisions[power] = decompose.fold(anchors, u64::max).min(complete);
        }
        Ok(Self { cut: Some(Box::new(cut)), ..stage })
    }

    /// Trimming spends most of the additive error; the paper leaves 0.3 of it.
    pub(super) fn after_trimming(&self, fineness: Fineness) -> Fineness {
        if self.trims { fineness.halved().halved() } else { fineness }
    }

    /// The paper's c_s.
    pub(super) fn block_precision(&self, fineness: Fineness) -> u64 {
        self.block_precisions[fineness.0]
    }

    pub(super) fn is_base_case(&self, fineness: Fineness) -> bool {
        self.block_precision(fineness) == self.shape.complete_precision()
    }

    /// The paper's c_g.
    pub(super) fn genuine_precision(&self, constants: &Resolved, fineness: Fineness) -> u64 {
        let samples =
            constants.given.dense_samples * constants.oversampling as f64 / fineness.lambda();
        let samples = samples.max(constants.given.least_dense_samples.into());
        let dense = self.shape.precision_for_rate(samples / self.shape.len() as f64);
        if self.cut.is_some() { dense.max(self.block_precision(fineness)) } else { dense }
    }
}
