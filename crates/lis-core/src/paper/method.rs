//! The main algorithm as an estimator's method: from its λ and its limits to a design.
//!
//! The estimator's λ is the least share of the LIS, as in the paper's first theorem, and the main
//! algorithm takes an additive error. The paper goes from one to the other by running with an error
//! well below the share. So the finest error that fits the limits is used, from λ / 8 up to λ.

use super::constants::Constants;
use super::design::Design;
use super::forecast::Forecast;
use super::schedule::Schedule;
use crate::budget::{Allowance, SMALL_INPUT};
use crate::error::Error;
use crate::settings::Settings;
use ptree::{Layout, Plan};

/// The additive error if no λ is given. The calibrated constants were chosen for it.
const DEFAULT_ERROR: f64 = 1.0 / 32.0;

/// The attempts for a given λ, best first: the additive error as a share of λ, and a factor on
/// `dense_samples`.
///
/// At an eighth, a chain that is spread over all parts gets 8 pivots in each. A chain that fills a
/// few parts has 8 of them tested on average, and fewer than 4 on one seed in 25, which leaves a
/// confidence bound near 0. Twice the tests make that one seed in 10,000.
const ATTEMPTS: [(f64, f64); 5] = [(0.125, 2.0), (0.125, 1.0), (0.25, 1.0), (0.5, 1.0), (1.0, 1.0)];

/// A tree on demand is not drawn in advance, so its reads are known only in the mean. A budget must
/// cover this multiple of it: twice 32 tested parts or more come up once in a million runs.
const ON_DEMAND_MARGIN: u64 = 2;

/// One request for a run of the paper's method.
pub(crate) struct Request<'a> {
    pub(crate) settings: &'a Settings,
    /// `None` unless the caller set them.
    pub(crate) constants: Option<Constants>,
    pub(crate) n: u64,
    pub(crate) layout: Option<&'a Layout>,
}

/// One way to run the main algorithm.
#[derive(Clone, Copy)]
struct Attempt {
    constants: Constants,
    additive_error: f64,
}

impl Request<'_> {
    /// Whether the exact base case on the whole input takes the place of a sample.
    pub(crate) fn reads_everything(&self) -> Result<bool, Error> {
        let Self { settings, constants, n, layout } = *self;
        let is_whole = |attempt| Ok(Forecast::of_whole_plan(&self.schedule(attempt)?).whole_input);
        let whole = self.attempts().into_iter().map(is_whole).collect::<Result<Vec<_>, Error>>()?;
        let (finest_is_whole, all_are_whole) = (whole[0], !whole.contains(&false));
        let by_default =
            constants.is_none() && Allowance::Whole.check_memory(n, settings.max_memory).is_ok();
        if settings.has_budget() || n <= SMALL_INPUT {
            let is_allowed = matches!(Allowance::new(settings, n, layout)?, Allowance::Whole);
            let is_last_resort = || Ok::<_, Error>(settings.has_budget() && !self.can_sample()?);
            return Ok(is_allowed && (all_are_whole || by_default || is_last_resort()?));
        }
        // A coarser error could sample, but only the exact answer would keep the promise of λ.
        Ok(finest_is_whole && !all_are_whole && by_default)
    }

    /// The design with the finest error that fits, and the positions to read in advance.
    ///
    /// `check_storage` holds a plan to the budgets of bytes and of requests. A tree on demand is
    /// used only if `has_source`. If nothing fits, the error is that of the cheapest whole plan.
    pub(crate) fn design(
        &self,
        has_source: bool,
        check_storage: impl Fn(&Plan) -> Result<(), Error>,
    ) -> Result<(Design, Plan), Error> {
        let Self { settings, n, .. } = *self;
        let mut refusal = Error::WholeInput(n);
        for attempt in self.attempts() {
            let schedule = self.schedule(attempt)?;
            let forecast = Forecast::of_whole_plan(&schedule);
            if forecast.whole_input {
                continue;
            }
            refusal = match self.whole_plan(schedule, &forecast, &check_storage) {
                Ok(found) => return Ok(found),
                Err(error) => error,
            };
            if has_source
                && forecast.bytes > settings.max_memory
                && let Some(design) = self.on_demand(attempt)?
            {
                let anchors = design.positions()?;
                return Ok((design, anchors));
            }
        }
        Err(refusal)
    }

    /// Whether some attempt samples within the memory limit.
    fn can_sample(&self) -> Result<bool, Error> {
        for attempt in self.attempts() {
            let forecast = Forecast::of_whole_plan(&self.schedule(attempt)?);
            let fits = forecast.bytes <= self.settings.max_memory;
            if !forecast.whole_input && (fits || self.on_demand(attempt)?.is_some()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A tree on demand, if one fits. It cannot be held to a budget of bytes or of requests.
    fn on_demand(&self, attempt: Attempt) -> Result<Option<Design>, Error> {
        if self.settings.io_budget.or(self.settings.request_budget).is_some() {
            return Ok(None);
        }
        let Attempt { constants, additive_error } = attempt;
        let design = Design::on_demand(constants, self.n, additive_error, self.settings)?;
        Ok(design.filter(|design| {
            let reads = design.forecast.expected_reads.saturating_mul(ON_DEMAND_MARGIN);
            self.check_reads(reads).is_ok()
        }))
    }

    fn whole_plan(
        &self,
        schedule: Schedule,
        forecast: &Forecast,
        check_storage: impl Fn(&Plan) -> Result<(), Error>,
    ) -> Result<(Design, Plan), Error> {
        self.check_reads(forecast.expected_reads)?;
        let design = Design::draw(schedule, self.settings)?;
        let positions = design.positions()?;
        self.check_reads(positions.reads())?;
        check_storage(&positions)?;
        Ok((design, positions))
    }

    fn check_reads(&self, needed: u64) -> Result<(), Error> {
        match self.settings.budget {
            Some(budget) if needed > budget => Err(Error::Budget { budget, needed }),
            _ => Ok(()),
        }
    }

    fn attempts(&self) -> Vec<Attempt> {
        let constants = self.constants.unwrap_or_default();
        let Some(lambda) = self.settings.lambda else {
            return vec![Attempt { constants, additive_error: DEFAULT_ERROR }];
        };
        let attempt = |(share, tests): (f64, f64)| {
            let constants =
                Constants { dense_samples: constants.dense_samples * tests, ..constants };
            Attempt { constants, additive_error: share * lambda }
        };
        ATTEMPTS.map(attempt).into()
    }

    fn schedule(&self, attempt: Attempt) -> Result<Schedule, Error> {
        Schedule::for_block_lis(attempt.constants, self.n, attempt.additive_error, false)
    }
}
