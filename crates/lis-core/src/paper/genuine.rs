//! EstimateGenuineLIS: the dense and the sparse estimator.

use super::block::{Call, Instance};
use super::input::Input;
use super::outcome::{Decider, Found, Run};
use super::pseudo_solutions::Bucket;
use super::schedule::{Fineness, Stage};
use crate::confidence::{Draws, least_mean};
use crate::error::Error;
use lis_exact::Order;
use ptree::{Drawn, Plan, Tree};

/// The betting bound sizes its bets from a held-out sample, and there is none here. Four equal
/// draws in its place give stakes from 2% to 98% of the capital. Any choice is sound.
const REHEARSAL: [u64; 4] = [1; 4];

/// One call of Genuine-LIS.
pub(super) struct GenuineLis<'a> {
    pub(super) run: &'a Run<'a>,
    pub(super) stage: &'a Stage,
    /// Its leaves are the blocks that may be tested.
    pub(super) tree: Tree<'a>,
    pub(super) fineness: Fineness,
    /// The open calls of Block-LIS.
    pub(super) depth: u32,
    pub(super) is_genuine: &'a dyn Fn(usize) -> Result<bool, Error>,
}

impl GenuineLis<'_> {
    /// The best estimate over the buckets, too large with probability at most `risk`. Work that
    /// cannot lead to more than `floor` is skipped.
    pub(super) fn estimate(
        &self,
        buckets: &[Bucket],
        floor: f64,
        risk: f64,
    ) -> Result<Found, Error> {
        self.run.counters.borrow_mut().genuine_calls += 1;
        let has_sparse = self.tree.precision() >= self.stage.block_precision(self.fineness);
        let rate = self.dense_rate(has_sparse);
        let sample = self.tree.sample(rate)?;
        let shares = buckets.iter().map(Bucket::dense_ceiling).sum::<f64>();
        let risk_per_share = risk / shares / if has_sparse { 2.0 } else { 1.0 };

        let mut best = Found::default();
        for bucket in buckets {
            let risk = risk_per_share * bucket.dense_ceiling();
            let sparse_may_win = has_sparse && bucket.sparse_ceiling() > best.length.max(floor);
            if !sparse_may_win && bucket.dense_ceiling() <= best.length.max(floor) {
                continue;
            }
            let counts = self.genuine_counts(bucket, &sample)?;
            let is_sparse = rate == 1.0 || self.is_sparse(bucket, &counts);
            let dense = self.dense(bucket, counts, best.length.max(floor), risk);
            best.raise(dense, Some(Decider::Dense));
            if sparse_may_win && is_sparse {
                best.raise(self.sparse(bucket, risk)?, Some(Decider::Sparse));
            }
        }
        self.run.counters.borrow_mut().sparse_wins += u64::from(best.by == Some(Decider::Sparse));
        Ok(best)
    }

    /// The rate of the dense estimator's sample: the highest that the tree affords. Beside a sparse
    /// estimator, for which the tree is larger, it takes what it needs or else that one's anchors.
    fn dense_rate(&self, has_sparse: bool) -> f64 {
        let Self { run: Run { constants, .. }, stage, fineness, .. } = *self;
        let needed =
            stage.dense_rate(constants, fineness).max(stage.sample_rate(constants, fineness));
        if has_sparse { needed.min(self.tree.max_rate()) } else { self.tree.max_rate() }
    }

    /// The genuine elements in each sampled block of the bucket, in descending order.
    fn genuine_counts(&self, bucket: &Bucket, sample: &[Drawn]) -> Result<Vec<u64>, Error> {
        let mut counts = Vec::new();
        for block in sample.iter().map(|drawn| bucket.block(drawn.leaf)).filter(|b| !b.is_empty()) {
            let flags = block.iter().map(|element| (self.is_genuine)(element.id).map(u64::from));
            counts.push(flags.sum::<Result<u64, Error>>()?);
        }
        counts.sort_unstable_by(|a, b| b.cmp(a));
        Ok(counts)
    }

    /// The bucket's genuine elements: κ_ℓ over the rate really drawn.
    fn trimmed_total(&self, bucket: &Bucket, counts: &[u64]) -> f64 {
        let kept: u64 = counts.iter().skip(self.run.constants.oversampling).sum();
        kept as f64 * bucket.blocks / counts.len().max(1) as f64
    }

    /// Whether under 1/γ of the bucket's instance tests genuine.
    fn is_sparse(&self, bucket: &Bucket, counts: &[u64]) -> bool {
        let gamma =
            libm::pow((bucket.slots / self.error()).max(1.0), self.run.constants.gamma_exponent);
        self.trimmed_total(bucket, counts) * gamma < bucket.slots
    }

    /// Some pseudo-solution holds the mean number of genuine elements or more.
    ///
    /// The paper's formula is capped by a confidence bound on that mean. Given their number, the
    /// sampled blocks are drawn without replacement, which lowers the mean of a product of bets
    /// (Hoeffding, 1963, Theorem 4).
    fn dense(&self, bucket: &Bucket, counts: Vec<u64>, floor: f64, risk: f64) -> f64 {
        let constants = &self.run.constants.given;
        let mean = self.trimmed_total(bucket, &counts) / bucket.assumed_chains;
        let formula = (constants.dense_share * mean - constants.dense_slack * self.error())
            / bucket.losses.dense;
        if formula <= floor {
            return 0.0;
        }
        let unit = bucket.blocks / bucket.chains / bucket.losses.dense;
        if counts.len() as f64 == bucket.blocks {
            return formula.min(unit * counts.iter().sum::<u64>() as f64 / bucket.blocks);
        }
        let draws = Draws::new(counts, unit, 0.0, &REHEARSAL);
        least_mean(&[vec![draws]], 0.0, formula.min(bucket.dense_ceiling()), risk)
    }

    /// Block-LIS on the bucket's genuine elements, which are tested as it reads them.
    fn sparse(&self, bucket: &Bucket, risk: f64) -> Result<f64, Error> {
        self.run.counters.borrow_mut().sparse_calls += 1;
        let read = |blocks: &Plan| {
            let elements = blocks.positions().flat_map(|block| bucket.block(block));
            let tested = elements.map(|element| {
                Ok((self.is_genuine)(element.id)?.then_some((element.block, element.value)))
            });
            tested.filter_map(Result::transpose).collect()
        };
        let Self { run, stage, tree, fineness, depth, .. } = *self;
        let input = Input { order: Order::Increasing, first: 0, read: &read };
        let instance = Instance::new(Call { run, stage, tree, input, fineness, depth: depth + 1 })?;
        Ok(instance.estimate_within(.., risk)?.length / bucket.losses.sparse)
    }

    /// λn.
    fn error(&self) -> f64 {
        let blocks = self.tree.span();
        self.fineness.lambda() * (blocks.end - blocks.start) as f64
    }
}
