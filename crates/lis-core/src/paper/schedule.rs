//! The precision that each call of the recursion asks of the tree.
//!
//! This is the appendix's recurrence for c, evaluated on the calls that are really made. It depends
//! on n, λ and the constants alone.

use super::constants::{Constants, Resolved};
use super::outline::Outline;
use crate::error::Error;
use libm::ldexp;
use ptree::{Shape, TreeError};

/// An additive error λ that is 2 to minus this power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
        constants: Constants,
        n: u64,
        lambda: f64,
        wide_blocks: bool,
    ) -> Result<Self, Error> {
        let constants = Resolved::new(constants, n, lambda)?;
        Self::new(constants, n, lambda, &Outline::of_block_lis(&constants, n)?, wide_blocks)
    }

    pub(super) fn for_genuine_lis(
        constants: Constants,
        n: u64,
        lambda: f64,
    ) -> Result<Self, Error> {
        let constants = Resolved::new(constants, n, lambda)?;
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
    /// By the fineness of the call that is cut, and then by the octave of ρ.
    local_finenesses: Vec<Vec<Fineness>>,
}

impl Cut {
    /// The blocks in a part: the paper's r.
    pub(super) fn part_len(&self) -> u64 {
        self.local.shape.len()
    }

    /// The λ of the local calls under a call at `fineness`, for each octave of ρ. They never get
    /// coarser from one octave to the next.
    ///
    /// The paper asks for 1/ρ. The precision of the tree is set by the costliest ρ, so the others
    /// can afford a finer λ, and take the finest that they can. Their local estimates are then
    /// better, and one serves several thresholds.
    pub(super) fn local_finenesses(&self, fineness: Fineness) -> &[Fineness] {
        &self.local_finenesses[fineness.0]
    }

    /// The rate at which SampleAndPartition samples blocks.
    ///
    /// It is at least one block per part. A tree supports that only if all parts survive, and the
    /// anchors are then independent of the scores that choose which parts are tested.
    fn anchor_rate(&self, constants: &Resolved, fineness: Fineness) -> f64 {
        let anchors = constants.given.anchors * constants.oversampling as f64 / fineness.lambda();
        anchors.max(1.0) / self.part_len() as f64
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
        let mut cut = Cut {
            top: Self::new(constants, top_shape, top, true)?,
            local: Self::new(constants, local_shape, local, trims)?,
            local_finenesses: Vec::new(),
        };
        let global: Vec<u64> = (0..=Fineness::MOST)
            .map(|f| cut.top.genuine_precision(constants, Fineness(f)))
            .collect();
        for power in 0..=Fineness::MOST {
            let fineness = stage.after_trimming(Fineness(power));
            let anchors = stage.shape.precision_for_rate(cut.anchor_rate(constants, fineness));
            let cost = |octave: usize, local: usize| {
                let local = cut.local.block_precision(Fineness(local));
                local.saturating_mul(global[fineness.global(octave).0])
            };
            let octaves = 0..=fineness.0;
            let precision = octaves.clone().map(|o| cost(o, o)).fold(anchors, u64::max);
            stage.block_precisions[power] = precision.min(complete);
            let finest_affordable = |octave: usize| {
                let finer = (octave..=fineness.0).take_while(|&f| cost(octave, f) <= precision);
                Fineness(finer.last().unwrap_or(octave))
            };
            let locals = octaves.map(finest_affordable).collect();
            cut.local_finenesses.push(locals);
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

    /// How a call of Block-LIS with this λ cuts its blocks, unless it is the base case.
    pub(super) fn cut_at(&self, fineness: Fineness) -> Option<&Cut> {
        self.cut.as_deref().filter(|_| !self.is_base_case(fineness))
    }

    /// The rate at which a call of Block-LIS samples its own blocks.
    pub(super) fn sample_rate(&self, constants: &Resolved, fineness: Fineness) -> f64 {
        let cut = self.cut_at(fineness);
        cut.map_or(1.0, |cut| cut.anchor_rate(constants, self.after_trimming(fineness)))
    }

    /// Whether a call at `depth` solves all candidates of a part together and then lets the part's
    /// values go. That takes exact local calls on blocks of one value, under the root, which has
    /// only one Y and so never needs the part again.
    pub(super) fn solves_parts_at_once(&self, depth: u32, local: Fineness) -> bool {
        let is_exact = self.cut.as_ref().is_some_and(|cut| cut.local.is_base_case(local));
        depth == 1 && !self.trims && is_exact
    }

    /// The least rate at which the dense estimator of Genuine-LIS samples blocks. It may pass 1.
    pub(super) fn dense_rate(&self, constants: &Resolved, fineness: Fineness) -> f64 {
        let samples =
            constants.given.dense_samples * constants.oversampling as f64 / fineness.lambda();
        samples.max(constants.given.least_dense_samples.into()) / self.shape.len() as f64
    }

    /// The paper's c_g.
    pub(super) fn genuine_precision(&self, constants: &Resolved, fineness: Fineness) -> u64 {
        let dense = self.shape.precision_for_rate(self.dense_rate(constants, fineness));
        if self.cut.is_some() { dense.max(self.block_precision(fineness)) } else { dense }
    }
}
