//! The settings, and the path from plan to answer.

use crate::estimate::Bounds;
use crate::method::Recipe;
use crate::paper::Constants;
use crate::picture::{Evidence, Trace};
use crate::{Error, Estimate, Method, Picture, Plan, Value, budget, ties, within};
use lis_exact::Order;
use ptree::{Layout, Sample, Source};
use std::borrow::Cow;

const MAX_LEN: u64 = 1 << 62;

/// Settings for bounding the LIS. They are checked when a plan is made.
///
/// The same settings and input give the same answer on every machine and at any thread count.
/// The work runs on the threads of rayon's current pool.
#[derive(Clone, Debug)]
#[must_use]
pub struct Estimator {
    pub(crate) budget: Option<u64>,
    pub(crate) io_budget: Option<u64>,
    pub(crate) lambda: Option<f64>,
    pub(crate) within: Option<f64>,
    pub(crate) turns_exact: bool,
    pub(crate) confidence: f64,
    pub(crate) seed: u64,
    pub(crate) method: Method,
    pub(crate) constants: Option<Constants>,
    pub(crate) order: Order,
    pub(crate) max_memory: u64,
}

impl Default for Estimator {
    fn default() -> Self {
        Self {
            budget: None,
            io_budget: None,
            lambda: None,
            within: None,
            turns_exact: true,
            confidence: 0.99,
            seed: 0,
            method: Method::default(),
            constants: None,
            order: Order::default(),
            max_memory: 4 << 30,
        }
    }
}

impl Estimator {
    /// The tuned method for the strictly increasing order, at 99% confidence with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most values to read. A budget that covers the input gives the exact answer.
    ///
    /// With no budget of either kind, up to 2^22 values are read whole, and up to 2^24 on fewer than
    /// 30,000 pages. Of more, 1% is read, up to 5 million values: 1% of the bytes but at least 64
    /// pages if the source has a layout, and else 1% of the values but at least 2^20. Without a
    /// layout, a given [`lambda`](Self::lambda) raises that to 2,000 / λ if that is more.
    pub fn budget(self, reads: u64) -> Self {
        Self { budget: Some(reads), ..self }
    }

    /// The most bytes of distinct pages to touch. A source with no layout counts as 8 bytes per
    /// value.
    pub fn io_budget(self, bytes: u64) -> Self {
        Self { io_budget: Some(bytes), ..self }
    }

    /// The paper's λ: the least share of the input that you expect the LIS to be.
    ///
    /// It fits the plan to a chain that sparse. The bounds hold whether or not it is true.
    pub fn lambda(self, share: f64) -> Self {
        Self { lambda: Some(share), ..self }
    }

    /// Read in adaptive rounds until `upper / lower` is at most `ratio`.
    ///
    /// The run turns exact when that is cheaper. If a budget or the memory limit ends it first,
    /// [`Estimate::ratio`] tells how far it got.
    pub fn within(self, ratio: f64) -> Self {
        Self { within: Some(ratio), ..self }
    }

    /// Where the rounds of [`within`](Self::within) would turn exact, end them with the bounds so
    /// far. This is for callers who have a faster way to read everything.
    pub fn stop_before_exact(self) -> Self {
        Self { turns_exact: false, ..self }
    }

    /// The least probability, over the seed, that the bounds hold.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// The seed of the plan. The confidence assumes that the input was not built to fool it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The constants of [`Method::Paper`]; the calibrated ones unless set. Once set, they are used
    /// even on an input that would otherwise be read whole.
    pub fn constants(self, constants: Constants) -> Self {
        Self { constants: Some(constants), ..self }
    }

    /// The order that a chain follows. It has no effect on the plan.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// The memory past which a plan is refused; 4 GiB unless set.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Plans, gathers and evaluates.
    pub fn estimate<S>(&self, source: &S) -> Result<Estimate, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        Ok(self.run(source)?.0)
    }

    /// As [`estimate`](Self::estimate), with what a plot of the run needs. It reads no more.
    pub fn explain<S>(&self, source: &S) -> Result<(Estimate, Picture<S::Value>), Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let (estimate, Evidence { sample, trace }) = self.run(source)?;
        Ok((estimate, Picture::new(&sample, trace, source.len(), self.order)))
    }

    /// The positions to read from any sequence of length `n`.
    pub fn plan(&self, n: u64) -> Result<Plan, Error> {
        self.plan_over(n, None)
    }

    /// The positions to read from a source, given its length and layout. Nothing is read.
    pub fn plan_for<S: Source + ?Sized>(&self, source: &S) -> Result<Plan, Error> {
        self.plan_over(source.len(), source.layout())
    }

    /// The bounds that a plan's sample gives, under this estimator's order and confidence.
    pub fn evaluate<V: Value>(&self, plan: &Plan, sample: &Sample<V>) -> Result<Estimate, Error> {
        Ok(self.judge(plan, sample)?.0)
    }

    /// As [`evaluate`](Self::evaluate), with what a plot of the run needs.
    pub fn explain_sample<V: Value>(
        &self,
        plan: &Plan,
        sample: &Sample<V>,
    ) -> Result<(Estimate, Picture<V>), Error> {
        let (estimate, trace) = self.judge(plan, sample)?;
        Ok((estimate, Picture::new(sample, trace, plan.n, self.order)))
    }

    pub(crate) fn run<S>(&self, source: &S) -> Result<(Estimate, Evidence<S::Value>), Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let before = source.bytes_read();
        let (mut estimate, evidence) = match self.within {
            Some(ratio) => within::run(self, ratio, source)?,
            None => {
                let plan = self.plan_for(source)?;
                let sample = plan.gather(source)?;
                let (estimate, trace) = self.judge(&plan, &sample)?;
                (estimate, Evidence { sample, trace })
            }
        };
        if let (Some(before), Some(after)) = (before, source.bytes_read()) {
            estimate.bytes_read = after.saturating_sub(before);
        }
        Ok((estimate, evidence))
    }

    fn judge<V: Value>(
        &self,
        plan: &Plan,
        sample: &Sample<V>,
    ) -> Result<(Estimate, Option<Trace>), Error> {
        self.check(plan.n)?;
        if *sample.plan() != plan.positions {
            return Err(Error::Mismatch);
        }
        let (bounds, trace) = plan.recipe.evaluate(self, sample)?;
        let estimate = Estimate {
            exact: plan.recipe.is_exact(),
            seed: plan.seed,
            method: plan.method,
            ..self.report(plan.n, bounds, plan.reads(), sample.values())
        };
        Ok((estimate, trace))
    }

    fn plan_over(&self, n: u64, layout: Option<&Layout>) -> Result<Plan, Error> {
        self.check(n)?;
        if self.within.is_some() {
            return Err(Error::Adaptive("a plan made in advance"));
        }
        let layout = self.layout(n, layout)?;
        let (recipe, positions) = Recipe::draw(self, n, layout.as_deref())?;
        if let (Some(budget), Some(layout)) = (self.io_budget, layout) {
            let needed = layout.most_bytes(budget::pages_touched(&layout, &positions));
            if needed > budget {
                return Err(Error::IoBudget { budget, needed });
            }
        }
        Ok(Plan { n, seed: self.seed, method: self.method, positions, recipe })
    }

    /// The source's layout, or the stand-in that an I/O budget needs.
    pub(crate) fn layout<'a>(
        &self,
        n: u64,
        layout: Option<&'a Layout>,
    ) -> Result<Option<Cow<'a, Layout>>, Error> {
        match layout {
            Some(layout) if layout.len() != n => Err(Error::Mismatch),
            None if self.io_budget.is_some() => {
                let mut layout = Layout::new();
                layout.push_fixed(n, 0, 8);
                Ok(Some(Cow::Owned(layout)))
            }
            _ => Ok(layout.map(Cow::Borrowed)),
        }
    }

    pub(crate) fn check(&self, n: u64) -> Result<(), Error> {
        crate::confidence::check(self.confidence)?;
        match (self.lambda, self.within) {
            (Some(lambda), _) if !(lambda > 0.0 && lambda <= 1.0) => Err(Error::Lambda(lambda)),
            (_, Some(ratio)) if !(ratio >= 1.0 && ratio.is_finite()) => Err(Error::Ratio(ratio)),
            _ if self.budget == Some(0) && n > 0 => Err(Error::ZeroBudget),
            _ if n > MAX_LEN => Err(Error::TooLong(n)),
            _ => Ok(()),
        }
    }

    /// The probability with which each of the two bounds may fail.
    pub(crate) fn risk_per_side(&self) -> f64 {
        (1.0 - self.confidence) / 2.0
    }

    /// An estimate under these settings; `seen` are some of the values read.
    pub(crate) fn report<V: Value>(
        &self,
        n: u64,
        bounds: Bounds,
        reads: u64,
        seen: &[V],
    ) -> Estimate {
        Estimate {
            n,
            lower: bounds.lower,
            estimate: bounds.estimate,
            upper: bounds.upper,
            reads,
            bytes_read: reads.saturating_mul(size_of::<V>() as u64),
            exact: false,
            confidence: self.confidence,
            seed: self.seed,
            method: self.method,
            order: self.order,
            tie_share: ties::share(seen),
        }
    }
}
