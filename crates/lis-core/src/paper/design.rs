//! EstimateLISMain as plan and evaluation, and as the estimator's paper method.

use super::block::{Input, Instance};
use super::outcome::Run;
use super::schedule::Schedule;
use super::{Algorithm, Outcome};
use crate::budget::{Allowance, SMALL_INPUT};
use crate::confidence::upper_from_rate;
use crate::estimate::Bounds;
use crate::{Error, Estimator, Value, value};
use lis_exact::{Order, Solver};
use ptree::{Layout, Plan, PrecisionTree, Sample};

const DEFAULT_LAMBDA: f64 = 1.0 / 32.0;

/// A schedule, and the tree that was drawn for it.
#[derive(Debug)]
pub(crate) struct Design {
    pub(super) schedule: Schedule,
    pub(super) tree: PrecisionTree,
}

impl Design {
    /// The design under an estimator's limits and its positions, or `None` to read everything.
    pub(crate) fn within_limits(
        settings: &Estimator,
        n: u64,
        layout: Option<&Layout>,
    ) -> Result<Option<(Self, Plan)>, Error> {
        let budget = settings.budget.unwrap_or(u64::MAX);
        let lambda = settings.lambda.unwrap_or(DEFAULT_LAMBDA);
        let schedule = Algorithm { lambda, settings: settings.clone() }.schedule(n, false)?;
        let forecast = schedule.forecast();
        let is_stated = settings.budget.is_some() || settings.io_budget.is_some();
        if (is_stated || n <= SMALL_INPUT)
            && matches!(Allowance::new(settings, n, layout)?, Allowance::Whole)
        {
            let fits = Allowance::Whole.check_memory(n, settings.max_memory).is_ok();
            if forecast.whole_input || (settings.constants.is_none() && fits) {
                return Ok(None);
            }
        }
        if forecast.whole_input {
            return Err(Error::WholeInput(n));
        }
        let check =
            |needed| if needed > budget { Err(Error::Budget { budget, needed }) } else { Ok(()) };
        check(forecast.expected_reads)?;
        let design = Self::draw(schedule, settings)?;
        let positions = design.tree.plan();
        check(positions.reads())?;
        Ok(Some((design, positions)))
    }

    pub(super) fn draw(schedule: Schedule, settings: &Estimator) -> Result<Self, Error> {
        let forecast = schedule.forecast();
        forecast.check_memory(settings.max_memory)?;
        let tree = PrecisionTree::draw(&schedule.root.shape, forecast.precision, settings.seed)?;
        Ok(Self { schedule, tree })
    }

    /// The paper's estimate as the lower bound, and an upper one from the same tree: a uniform
    /// sample's LIS is at least the number of points that it caught from a true LIS.
    pub(crate) fn bounds<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk_per_side: f64,
    ) -> Result<Bounds, Error> {
        let lower = self.lis(sample, order, risk_per_side)?.length;
        let (root, n) = (self.tree.root(), self.tree.shape().len());
        let uniform = root.sample(root.max_rate())?;
        let keys: Vec<u64> =
            uniform.iter().filter_map(|drawn| key(sample, drawn.leaf, order)).collect();
        let hits = Solver::new(value::key_order(order)).len(&keys) as u64;
        // A sample that happens to be small must not cast doubt on an input that looks sorted.
        let seen_share = (u128::from(n) * u128::from(hits) / uniform.len().max(1) as u128) as u64;
        let upper = upper_from_rate(hits, root.max_rate(), n, risk_per_side).max(seen_share);
        Ok(Bounds::new(lower, lower, upper))
    }

    pub(super) fn lis<V: Value>(
        &self,
        sample: &Sample<V>,
        order: Order,
        risk: f64,
    ) -> Result<Outcome, Error> {
        let run = Run::new(&self.schedule.constants);
        run.counters.borrow_mut().reads = sample.plan().reads();
        let block = |position: u64| Ok(key(sample, position, order).into_iter().collect());
        let input = Input { order: value::key_order(order), first: 0, block: &block };
        let root = Instance::new(&run, &self.schedule.root, self.tree.root(), input, 1)?;
        Ok(run.outcome(root.estimate_within(.., self.schedule.fineness, risk)?))
    }
}

fn key<V: Value>(sample: &Sample<V>, leaf: u64, order: Order) -> Option<u64> {
    value::key(sample.get(leaf).expect("every leaf was gathered"), order)
}
