//! The settings of the paper's algorithms, and the calls that read a source.

use super::block::{Block, Input, Instance, Window};
use super::constants::Resolved;
use super::design::Design;
use super::outcome::Run;
use super::schedule::Schedule;
use super::{Constants, Forecast, Outcome, Part, Point};
use crate::{Error, Estimator, Value};
use lis_exact::Order;
use ptree::{Plan, Source, TreeError};
use std::ops::{Range, RangeBounds};

/// Settings for the paper's algorithms, which all look for strictly increasing subsequences.
///
/// Each answer is an (α, λn)-approximation: at most the truth with the confidence asked for, and
/// typically above the truth over α, less λn. So it may be 0 unless the truth is several times λn.
/// The settings are checked when a call is made.
#[derive(Clone, Debug)]
#[must_use]
pub struct Algorithm {
    pub(super) lambda: f64,
    pub(super) settings: Estimator,
}

impl Algorithm {
    /// The calibrated constants at 99% confidence with seed 0, for the additive error λ, a share of
    /// the input in (0, 1]. It is rounded down to a power of two.
    pub fn new(additive_error: f64) -> Self {
        Self { lambda: additive_error, settings: Estimator::new().lambda(additive_error) }
    }

    /// The step from an additive to a multiplicative error, for a truth of `least_share` of the
    /// input or more.
    ///
    /// If α is at most (1/λ)^q for q = `loss_exponent` in [0, 1), the answer is then at least
    /// `(least_share / 2)^(q / (1 − q)) / 2` of the truth. The paper's theorem has q near √ε.
    pub fn multiplicative(least_share: f64, loss_exponent: f64) -> Result<Self, Error> {
        Estimator::new().lambda(least_share).check(0)?;
        if !(0.0..1.0).contains(&loss_exponent) {
            return Err(Error::Constant("loss_exponent must be at least 0 and below 1"));
        }
        let lambda = libm::pow(least_share / 2.0, 1.0 / (1.0 - loss_exponent));
        Ok(Self::new(lambda.max(f64::MIN_POSITIVE)))
    }

    /// The additive error λ, before rounding.
    pub fn additive_error(&self) -> f64 {
        self.lambda
    }

    /// The constants.
    pub fn constants(self, constants: Constants) -> Self {
        Self { settings: self.settings.constants(constants), ..self }
    }

    /// The least probability, over the seed, that an answer is not too large.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { settings: self.settings.confidence(confidence), ..self }
    }

    /// The seed of the precision tree.
    pub fn seed(self, seed: u64) -> Self {
        Self { settings: self.settings.seed(seed), ..self }
    }

    /// The memory past which a tree over a source is refused; 4 GiB unless set.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { settings: self.settings.max_memory(bytes), ..self }
    }

    /// What [`lis`](Self::lis) will cost on `n` values. Nothing is drawn, so any n is quick.
    pub fn forecast(&self, n: u64) -> Result<Forecast, Error> {
        Ok(self.schedule(n, false)?.forecast())
    }

    /// EstimateLISMain. It reads all of the source if the [`forecast`](Self::forecast) says so.
    pub fn lis<S>(&self, source: &S) -> Result<Outcome, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let design = self.design(source.len(), false)?;
        design.lis(&design.tree.plan().gather(source)?, Order::Increasing, self.risk())
    }

    /// Block-LIS(y, X, Y): the longest chain that takes at most one value from each of the `blocks`
    /// of the source, and only `values`. The additive error is λ times the number of those blocks.
    ///
    /// ```
    /// use lis_core::{from_fn, paper::Algorithm};
    ///
    /// let pairs = from_fn(1 << 20, |i| [i, 5_000_000 - i]);
    /// let outcome = Algorithm::new(0.125).block_lis(&pairs, 0..800_000, 200_000..)?;
    /// assert!((60_000..=600_001).contains(&outcome.length));
    /// # Ok::<(), lis_core::Error>(())
    /// ```
    pub fn block_lis<S>(
        &self,
        source: &S,
        blocks: Range<u64>,
        values: impl RangeBounds<u64>,
    ) -> Result<Outcome, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        self.with_instance(source, blocks, |instance, schedule| {
            let found = instance.estimate_within(values, schedule.fineness, self.risk())?;
            Ok(instance.run.outcome(found))
        })
    }

    /// SampleAndPartition: the parts and the candidate intervals that [`block_lis`](Self::block_lis)
    /// starts from. Parts with no pivot are left out, and the base case has none.
    pub fn sample_and_partition<S>(
        &self,
        source: &S,
        blocks: Range<u64>,
        values: impl RangeBounds<u64>,
    ) -> Result<Vec<Part>, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        self.with_instance(source, blocks, |instance, &Schedule { fineness, .. }| {
            let (Some(cut), Some(range)) = (instance.cut(fineness), Point::interval(values)) else {
                return Ok(Vec::new());
            };
            let mut window = Window { range, size_limits: Vec::new() };
            instance.sample_and_partition(cut, &mut window, fineness)
        })
    }

    fn with_instance<S, T>(
        &self,
        source: &S,
        blocks: Range<u64>,
        work: impl FnOnce(&Instance<'_>, &Schedule) -> Result<T, TreeError>,
    ) -> Result<T, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        let Range { start, end } = blocks;
        self.settings.check(source.len())?;
        if start > end || end > source.len() {
            return Err(Error::Blocks { start, end, len: source.len() });
        }
        let Design { schedule, tree } = self.design(end - start, true)?;
        let plan = Plan::from_spans(tree.plan().spans().map(|s| start + s.start..start + s.end));
        let sample = plan.gather(source)?;
        let block = |position: u64| {
            Ok(Block::from_slice(sample.get(position).expect("every leaf was gathered").as_ref()))
        };
        let run = Run::new(&schedule.constants);
        run.counters.borrow_mut().reads = plan.reads();
        let input = Input { order: Order::Increasing, first: start, block: &block };
        Ok(work(&Instance::new(&run, &schedule.root, tree.root(), input, 1)?, &schedule)?)
    }

    fn design(&self, n: u64, wide_blocks: bool) -> Result<Design, Error> {
        Design::draw(self.schedule(n, wide_blocks)?, &self.settings)
    }

    pub(super) fn schedule(&self, n: u64, wide_blocks: bool) -> Result<Schedule, Error> {
        Schedule::for_block_lis(self.resolve(n)?, n, self.lambda, wide_blocks)
    }

    pub(super) fn resolve(&self, n: u64) -> Result<Resolved, Error> {
        self.settings.check(n)?;
        Resolved::new(self.settings.constants.unwrap_or_default(), n, self.lambda)
    }

    pub(super) fn risk(&self) -> f64 {
        1.0 - self.settings.confidence
    }
}
