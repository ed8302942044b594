//! The public builder of a run's settings.

use crate::error::Error;
use crate::method::Method;
use crate::paper::Constants;
use crate::settings::Settings;
use lis_exact::Order;

/// Settings for bounding the LIS. They are checked when a plan is made.
///
/// The same settings and input give the same answer on every machine and at any thread count.
/// The work runs on the threads of rayon's current pool.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Estimator {
    pub(crate) settings: Settings,
    pub(crate) constants: Option<Constants>,
    is_order_stated: bool,
    is_memory_stated: bool,
}

impl Estimator {
    /// The tuned method for the strictly increasing order, at 99% confidence with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most values to read. A budget that covers the input gives the exact answer, at any
    /// length: a long input is read in one pass, which keeps 8 bytes for each value of the LIS.
    /// ([`Method::Paper`] samples such an input if it can.)
    ///
    /// With no budget of any kind, up to 2^22 values are read whole, and up to 2^24 on fewer than
    /// 30,000 pages. Of more, 1% is read, up to 5 million values. With a layout that is 1% of the
    /// bytes but at least 64 pages, and up to 3.5% where 1% is under 700 large pages. Without one it
    /// is at least 2^20 values, or 2,000 / λ if a [`lambda`](Self::lambda) is given and that is more.
    pub fn budget(self, reads: u64) -> Self {
        self.with(|settings| settings.budget = Some(reads))
    }

    /// The most bytes of distinct pages to touch. A source with no layout counts as 8 bytes per
    /// value.
    pub fn io_budget(self, bytes: u64) -> Self {
        self.with(|settings| settings.io_budget = Some(bytes))
    }

    /// The most separate reads of storage: for a source where a request costs more than its bytes.
    /// It is 9,000 unless set if the layout charges for requests, as that of a remote file does.
    pub fn request_budget(self, requests: u64) -> Self {
        self.with(|settings| settings.request_budget = Some(requests))
    }

    /// Clears the budgets of values, of bytes and of requests.
    pub fn without_budgets(self) -> Self {
        self.with(|s| (s.budget, s.io_budget, s.request_budget) = (None, None, None))
    }

    /// The paper's λ: the least share of the input that you expect the LIS to be.
    ///
    /// It fits the plan to a chain that sparse. The bounds hold whether or not it is true.
    pub fn lambda(self, share: f64) -> Self {
        self.with(|settings| settings.lambda = Some(share))
    }

    /// Read in adaptive rounds until `upper / lower` is at most `ratio`.
    ///
    /// The run turns exact when that is cheaper. If a budget or the memory limit ends it first,
    /// [`Estimate::ratio`](crate::Estimate::ratio) tells how far it got.
    pub fn within(self, ratio: f64) -> Self {
        self.with(|settings| settings.within = Some(ratio))
    }

    /// Spend the budget, stated or default, in up to this many adaptive rounds, each of which aims
    /// by what the earlier ones saw. Unless set, there is one plan, fixed before any value is read.
    ///
    /// It acts only on plans of whole pages, and takes at most 3 rounds. [`within`](Self::within) and
    /// [`decide`](Self::decide) override it.
    pub fn rounds(self, rounds: u32) -> Self {
        self.with(|settings| settings.rounds = Some(rounds))
    }

    /// Read in adaptive rounds until the bounds show that the LIS is at least `share` of the values
    /// present, or that it is less. The run turns exact, or ends early, as under
    /// [`within`](Self::within).
    pub fn decide(self, share: f64) -> Self {
        self.with(|settings| settings.decide = Some(share))
    }

    /// Clears [`within`](Self::within), [`rounds`](Self::rounds) and [`decide`](Self::decide), which
    /// leaves one plan that is fixed in advance.
    pub fn without_rounds(self) -> Self {
        self.with(|s| (s.within, s.rounds, s.decide) = (None, None, None))
    }

    /// Where the rounds of [`within`](Self::within) would turn exact, end them with the bounds so
    /// far. This is for callers who have a faster way to read everything.
    pub fn stop_before_exact(self) -> Self {
        self.with(|settings| settings.turns_exact = false)
    }

    /// The least probability, over the seed, that the bounds hold.
    pub fn confidence(self, confidence: f64) -> Self {
        self.with(|settings| settings.confidence = confidence)
    }

    /// The seed of the plan. The confidence assumes that the input was not built to fool it.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|settings| settings.seed = seed)
    }

    /// The method.
    pub fn method(self, method: Method) -> Self {
        self.with(|settings| settings.method = method)
    }

    /// The constants of [`Method::Paper`]; the calibrated ones unless set. Once set, they are used
    /// even on an input that would otherwise be read whole.
    pub fn constants(self, constants: Constants) -> Self {
        Self { constants: Some(constants), ..self }
    }

    /// The order that a chain follows. It has no effect on the plan.
    pub fn order(self, order: Order) -> Self {
        Self { is_order_stated: true, ..self }.with(|settings| settings.order = order)
    }

    /// The memory past which a plan is refused or an exact pass stops; 4 GiB unless set.
    pub fn max_memory(self, bytes: u64) -> Self {
        Self { is_memory_stated: true, ..self }.with(|settings| settings.max_memory = bytes)
    }

    /// The value of [`budget`](Self::budget), if set.
    pub fn get_budget(&self) -> Option<u64> {
        self.settings.budget
    }

    /// The value of [`io_budget`](Self::io_budget), if set.
    pub fn get_io_budget(&self) -> Option<u64> {
        self.settings.io_budget
    }

    /// The value of [`request_budget`](Self::request_budget), if set.
    pub fn get_request_budget(&self) -> Option<u64> {
        self.settings.request_budget
    }

    /// The value of [`lambda`](Self::lambda), if set.
    pub fn get_lambda(&self) -> Option<f64> {
        self.settings.lambda
    }

    /// The value of [`within`](Self::within), if set.
    pub fn get_within(&self) -> Option<f64> {
        self.settings.within
    }

    /// The value of [`rounds`](Self::rounds), if set.
    pub fn get_rounds(&self) -> Option<u32> {
        self.settings.rounds
    }

    /// The value of [`decide`](Self::decide), if set.
    pub fn get_decide(&self) -> Option<f64> {
        self.settings.decide
    }

    /// The value of [`confidence`](Self::confidence).
    pub fn get_confidence(&self) -> f64 {
        self.settings.confidence
    }

    /// The value of [`seed`](Self::seed).
    pub fn get_seed(&self) -> u64 {
        self.settings.seed
    }

    /// The value of [`method`](Self::method).
    pub fn get_method(&self) -> Method {
        self.settings.method
    }

    /// The value of [`constants`](Self::constants), if set.
    pub fn get_constants(&self) -> Option<Constants> {
        self.constants
    }

    /// The value of [`order`](Self::order), if set.
    pub fn get_order(&self) -> Option<Order> {
        self.is_order_stated.then_some(self.settings.order)
    }

    /// The value of [`max_memory`](Self::max_memory), if set.
    pub fn get_max_memory(&self) -> Option<u64> {
        self.is_memory_stated.then_some(self.settings.max_memory)
    }

    /// Whether [`stop_before_exact`](Self::stop_before_exact) was called.
    pub fn get_stop_before_exact(&self) -> bool {
        !self.settings.turns_exact
    }

    /// Checks the settings with no input at hand, as every run does before it reads.
    ///
    /// # Errors
    /// If a setting or a constant is out of range, a budget is 0, or adaptive rounds are asked of
    /// the paper's method.
    pub fn validate(&self) -> Result<(), Error> {
        self.settings.check(1)?;
        self.check_rounds()?;
        self.constants.as_ref().map_or(Ok(()), Constants::check)
    }

    pub(crate) fn check_rounds(&self) -> Result<(), Error> {
        if self.settings.method == Method::Paper && self.settings.is_adaptive() {
            return Err(Error::Adaptive("the paper's method"));
        }
        Ok(())
    }

    fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }
}
