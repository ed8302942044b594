//! The settings, and the path from plan to answer.

use crate::bounds::Bounds;
use crate::paper::Constants;
use crate::picture::{Evidence, Trace};
use crate::recipe::Recipe;
use crate::{Error, Estimate, Estimator, Method, Picture, Plan, Value, budget, within};
use lis_exact::Order;
use ptree::{Layout, Sample, Source};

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

    /// The most separate reads of storage: for a source where a request costs more than its bytes.
    pub fn request_budget(self, requests: u64) -> Self {
        Self { request_budget: Some(requests), ..self }
    }

    /// Clears the budgets of values, of bytes and of requests.
    pub fn without_budgets(self) -> Self {
        Self { budget: None, io_budget: None, request_budget: None, ..self }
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

    /// Spend the budget, stated or default, in up to this many adaptive rounds, each of which aims
    /// by what the earlier ones saw. Unless set, there is one plan, fixed before any value is read.
    pub fn rounds(self, rounds: u32) -> Self {
        Self { rounds: Some(rounds), ..self }
    }

    /// Read in adaptive rounds until the bounds show that the LIS is at least `share` of the values
    /// present, or that it is less. The run turns exact, or ends early, as under
    /// [`within`](Self::within).
    pub fn decide(self, share: f64) -> Self {
        Self { decide: Some(share), ..self }
    }

    /// Clears [`within`](Self::within), [`rounds`](Self::rounds) and [`decide`](Self::decide), which
    /// leaves one plan that is fixed in advance.
    pub fn without_rounds(self) -> Self {
        self.non_adaptive()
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
        Self { order, is_order_stated: true, ..self }
    }

    /// The memory past which a plan is refused; 4 GiB unless set.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, is_memory_stated: true, ..self }
    }

    /// The value of [`budget`](Self::budget), if set.
    pub fn get_budget(&self) -> Option<u64> {
        self.budget
    }

    /// The value of [`io_budget`](Self::io_budget), if set.
    pub fn get_io_budget(&self) -> Option<u64> {
        self.io_budget
    }

    /// The value of [`request_budget`](Self::request_budget), if set.
    pub fn get_request_budget(&self) -> Option<u64> {
        self.request_budget
    }

    /// The value of [`lambda`](Self::lambda), if set.
    pub fn get_lambda(&self) -> Option<f64> {
        self.lambda
    }

    /// The value of [`within`](Self::within), if set.
    pub fn get_within(&self) -> Option<f64> {
        self.within
    }

    /// The value of [`rounds`](Self::rounds), if set.
    pub fn get_rounds(&self) -> Option<u32> {
        self.rounds
    }

    /// The value of [`decide`](Self::decide), if set.
    pub fn get_decide(&self) -> Option<f64> {
        self.decide
    }

    /// The value of [`confidence`](Self::confidence).
    pub fn get_confidence(&self) -> f64 {
        self.confidence
    }

    /// The value of [`seed`](Self::seed).
    pub fn get_seed(&self) -> u64 {
        self.seed
    }

    /// The value of [`method`](Self::method).
    pub fn get_method(&self) -> Method {
        self.method
    }

    /// The value of [`constants`](Self::constants), if set.
    pub fn get_constants(&self) -> Option<Constants> {
        self.constants
    }

    /// The value of [`order`](Self::order), if set.
    pub fn get_order(&self) -> Option<Order> {
        self.is_order_stated.then_some(self.order)
    }

    /// The value of [`max_memory`](Self::max_memory), if set.
    pub fn get_max_memory(&self) -> Option<u64> {
        self.is_memory_stated.then_some(self.max_memory)
    }

    /// Whether [`stop_before_exact`](Self::stop_before_exact) was called.
    pub fn get_stop_before_exact(&self) -> bool {
        !self.turns_exact
    }

    /// Checks the settings with no input at hand, as every run does before it reads.
    ///
    /// # Errors
    ///
    /// If a setting or a constant is out of range, a budget is 0, or adaptive rounds are asked of
    /// the paper's method.
    pub fn validate(&self) -> Result<(), Error> {
        self.check(1)?;
        if self.method == Method::Paper && self.is_adaptive() {
            return Err(Error::Adaptive("the paper's method"));
        }
        self.constants.as_ref().map_or(Ok(()), Constants::check)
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
        let adaptive: Option<(Estimate, Evidence<S::Value>)> = if self.is_adaptive() {
            within::run(self, self.within.unwrap_or(1.0), source)?.into()
        } else {
            None
        };
        let (mut estimate, evidence) = match adaptive {
            Some(found) => found,
            None => self.non_adaptive().run_once(source)?,
        };
        if let (Some(before), Some(after)) = (before, source.bytes_read()) {
            estimate.bytes_read = after.saturating_sub(before);
        }
        Ok((estimate, evidence))
    }

    fn run_once<S>(&self, source: &S) -> Result<(Estimate, Evidence<S::Value>), Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let n = source.len();
        let is_stated = self.budget.is_some() || self.io_budget.is_some();
        let plan = match self.plan_for(source) {
            Err(Error::Memory { .. }) if is_stated && self.reads_everything(source)? => {
                let pass = crate::whole::pass(source, self)?;
                let seen = pass.excerpt.values();
                let estimate = Estimate {
                    exact: true,
                    present: Some(Bounds::exact(pass.present)),
                    ..Estimate::new(self, n, Bounds::exact(pass.length), n, seen)
                };
                return Ok((estimate, Evidence { sample: pass.excerpt, trace: None }));
            }
            plan => plan?,
        };
        let sample = plan.gather(source)?;
        let (estimate, trace) = self.judge(&plan, &sample)?;
        Ok((estimate, Evidence { sample, trace }))
    }

    /// Whether [`estimate`](Self::estimate) would read the whole source at once. It reads nothing
    /// and draws no plan.
    ///
    /// # Errors
    /// If a setting is out of range, or the I/O budget is less than a page.
    pub fn reads_everything<S: Source + ?Sized>(&self, source: &S) -> Result<bool, Error> {
        let n = source.len();
        self.check(n)?;
        let layout = self.layout(n, source.layout())?;
        let allowance = budget::Allowance::new(self, n, layout.as_deref())?;
        Ok(matches!(allowance, budget::Allowance::Whole)
            && (!self.is_adaptive() || n <= budget::SMALL_INPUT))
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
            present: plan.recipe.is_exact().then(|| {
                Bounds::exact(sample.values().iter().filter_map(V::ordinal).count() as u64)
            }),
            seed: plan.seed,
            method: plan.method,
            ..self.report(plan.n, bounds, plan.reads(), sample.values())
        };
        Ok((estimate, trace))
    }

    fn plan_over(&self, n: u64, layout: Option<&Layout>) -> Result<Plan, Error> {
        self.check(n)?;
        if self.is_adaptive() {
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
        Ok(Plan {
            n,
            seed: self.seed,
            method: self.method,
            positions,
            recipe,
            fingerprint: Default::default(),
        })
    }

    pub(crate) fn report<V: Value>(
        &self,
        n: u64,
        bounds: Bounds,
        reads: u64,
        seen: &[V],
    ) -> Estimate {
        Estimate::new(self, n, bounds, reads, seen)
    }
}
