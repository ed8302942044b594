//! The settings of the paper's algorithms, and the calls that read a source.

use super::block::{Instance, Window};
use super::candidates::Part;
use super::constants::Constants;
use super::design::Design;
use super::forecast::Forecast;
use super::input;
use super::outcome::{Outcome, Run};
use super::point::Point;
use super::schedule::Schedule;
use crate::error::Error;
use crate::settings::Settings;
use crate::value::Value;
use lis_exact::Order;
use ptree::{Plan, Source};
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
    pub(super) constants: Constants,
    pub(super) settings: Settings,
}

impl Algorithm {
    /// The calibrated constants at 99% confidence with seed 0, for the additive error λ, a share of
    /// the input in (0, 1]. It is rounded down to a power of two.
    pub fn new(additive_error: f64) -> Self {
        let settings = Settings { lambda: Some(additive_error), ..Settings::default() };
        Self { lambda: additive_error, constants: Constants::default(), settings }
    }

    /// The step from an additive to a multiplicative error, for a truth of `least_share` of the
    /// input or more.
    ///
    /// If α is at most (1/λ)^q for q = `loss_exponent` in [0, 1), the answer is then at least
    /// `(least_share / 2)^(q / (1 − q)) / 2` of the truth. The paper's theorem has q near √ε.
    ///
    /// # Errors
    /// If either argument is out of range.
    pub fn multiplicative(least_share: f64, loss_exponent: f64) -> Result<Self, Error> {
        Self::new(least_share).settings.check(0)?;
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
        Self { constants, ..self }
    }

    /// The least probability, over the seed, that an answer is not too large.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { settings: Settings { confidence, ..self.settings }, ..self }
    }

    /// The seed of the precision tree.
    pub fn seed(self, seed: u64) -> Self {
        Self { settings: Settings { seed, ..self.settings }, ..self }
    }

    /// The memory that a run over a source may take; 4 GiB unless set.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { settings: Settings { max_memory: bytes, ..self.settings }, ..self }
    }

    /// What reading every leaf of the tree costs on `n` values. Nothing is drawn, so any n is quick.
    ///
    /// # Errors
    /// If a setting is out of range, or `n` is above 2^62.
    pub fn forecast(&self, n: u64) -> Result<Forecast, Error> {
        Ok(Forecast::of_whole_plan(&self.schedule(n, false)?))
    }

    /// EstimateLISMain. It reads all of the source if the [`forecast`](Self::forecast) says so.
    ///
    /// Where the leaves of the tree do not fit in memory, the tree is expanded on demand. The seed
    /// still fixes its leaves, and the run reads only those that it comes to.
    ///
    /// # Errors
    /// If a setting is out of range, the run does not fit in memory either way, or the source fails.
    pub fn lis<S>(&self, source: &S) -> Result<Outcome, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let n = source.len();
        let design = match self.design(n, false) {
            Err(refusal @ Error::Memory { .. }) => {
                Design::on_demand(self.constants, n, self.lambda, &self.settings)?.ok_or(refusal)?
            }
            design => design?,
        };
        let fetch = |positions: &Plan| positions.gather(source);
        design.lis(&fetch(&design.positions()?)?, Some(&fetch), Order::Increasing, self.risk())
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
    ///
    /// # Errors
    /// If a setting is out of range, `blocks` is no range of the source, the leaves of the tree do
    /// not fit in memory, or the source fails.
    pub fn block_lis<S>(
        &self,
        source: &S,
        blocks: Range<u64>,
        values: impl RangeBounds<u64>,
    ) -> Result<Outcome, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        self.with_instance(source, blocks, |instance| {
            Ok(instance.call.run.outcome(instance.estimate_within(values, self.risk())?))
        })
    }

    /// SampleAndPartition: the parts and the candidate intervals that [`block_lis`](Self::block_lis)
    /// starts from. Parts with no pivot are left out, and the base case has none.
    ///
    /// # Errors
    /// If a setting is out of range, `blocks` is no range of the source, the leaves of the tree do
    /// not fit in memory, or the source fails.
    pub fn sample_and_partition<S>(
        &self,
        source: &S,
        blocks: Range<u64>,
        values: impl RangeBounds<u64>,
    ) -> Result<Vec<Part>, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        self.with_instance(source, blocks, |instance| {
            let cut = instance.call.stage.cut_at(instance.call.fineness);
            let (Some(cut), Some(range)) = (cut, Point::interval(values)) else {
                return Ok(Vec::new());
            };
            instance.sample_and_partition(cut, &mut Window { range, size_limits: Vec::new() })
        })
    }

    fn with_instance<S, T>(
        &self,
        source: &S,
        blocks: Range<u64>,
        work: impl FnOnce(&Instance<'_>) -> Result<T, Error>,
    ) -> Result<T, Error>
    where
        S: Source<Value: AsRef<[u64]>> + ?Sized,
    {
        let Range { start, end } = blocks;
        self.settings.check(source.len())?;
        if start > end || end > source.len() {
            return Err(Error::Blocks { start, end, len: source.len() });
        }
        let design = self.design(end - start, true)?;
        let leaves = design.positions()?;
        let plan = Plan::from_spans(leaves.spans().map(|s| start + s.start..start + s.end));
        let sample = plan.gather(source)?;
        let read = |blocks: &Plan| {
            Ok(input::entries(&sample, blocks, |block| block.as_ref().iter().copied()))
        };
        let run = Run::new(&design.schedule, plan.reads());
        work(&design.root(&run, (Order::Increasing, start), &read)?)
    }

    fn design(&self, n: u64, wide_blocks: bool) -> Result<Design, Error> {
        Design::draw(self.schedule(n, wide_blocks)?, &self.settings)
    }

    fn schedule(&self, n: u64, wide_blocks: bool) -> Result<Schedule, Error> {
        self.settings.check(n)?;
        Schedule::for_block_lis(self.constants, n, self.lambda, wide_blocks)
    }

    pub(super) fn risk(&self) -> f64 {
        1.0 - self.settings.confidence
    }
}
