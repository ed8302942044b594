//! EstimateLISMain: a schedule and its tree, the positions that they read, and the answer.

use super::block::{Call, Instance};
use super::constants::Constants;
use super::forecast::Forecast;
use super::input::{self, Input, Read};
use super::outcome::{Counters, Outcome, Run};
use super::schedule::Schedule;
use crate::bounds::Bounds;
use crate::confidence::upper_from_rate;
use crate::error::Error;
use crate::settings::Settings;
use crate::value::{self, Value};
use lis_exact::{Order, Solver};
use ptree::{GatherError, Plan, PrecisionTree, Sample};

/// The factors on τ that a tree on demand tries, in order. Halving τ halves the anchors, which take
/// most of the memory, and doubles the reads of the tested parts. Past an eighth, that takes minutes.
const FEWER_PARTS: [f64; 4] = [1.0, 0.5, 0.25, 0.125];

/// Reads positions that were not planned.
pub(crate) type Fetch<'a, V> = &'a dyn Fn(&Plan) -> Result<Sample<V>, GatherError>;

/// A schedule, and the tree that was drawn for it.
#[derive(Debug)]
pub(crate) struct Design {
    pub(super) schedule: Schedule,
    pub(super) forecast: Forecast,
    tree: PrecisionTree,
    /// For a tree on demand, the most values that may be read.
    on_demand: Option<u64>,
}

impl Design {
    /// A stored tree, all of whose leaves are read in advance.
    pub(super) fn draw(schedule: Schedule, settings: &Settings) -> Result<Self, Error> {
        let forecast = Forecast::of_whole_plan(&schedule);
        forecast.check_memory(settings.max_memory)?;
        let tree = PrecisionTree::draw(&schedule.root.shape, forecast.precision, settings.seed)?;
        Ok(Self { schedule, forecast, tree, on_demand: None })
    }

    /// A tree on demand, with as many parts as fit the memory limit. `None` if too few would.
    pub(super) fn on_demand(
        constants: Constants,
        n: u64,
        additive_error: f64,
        settings: &Settings,
    ) -> Result<Option<Self>, Error> {
        for factor in FEWER_PARTS {
            let parts_factor = (constants.parts_factor * factor).max(f64::MIN_POSITIVE);
            let constants = Constants { parts_factor, ..constants };
            let schedule = Schedule::for_block_lis(constants, n, additive_error, false)?;
            let forecast = Forecast::on_demand(&schedule);
            if !forecast.whole_input && forecast.bytes <= settings.max_memory {
                let shape = &schedule.root.shape;
                let tree = PrecisionTree::on_demand(shape, forecast.precision, settings.seed)?;
                let on_demand = Some(settings.budget.unwrap_or(u64::MAX));
                return Ok(Some(Self { schedule, forecast, tree, on_demand }));
            }
        }
        Ok(None)
    }

    /// The positions to read in advance: every leaf, or on demand only the anchors of the root.
    pub(super) fn positions(&self) -> Result<Plan, Error> {
        if self.on_demand.is_none() {
            return Ok(self.tree.plan());
        }
        let anchors = self.tree.root().sample(self.uniform_rate())?;
        Ok(Plan::from_spans(anchors.iter().map(|drawn| drawn.leaf..drawn.leaf + 1)))
    }

    /// The root call of Block-LIS, on the blocks from `first` on.
    pub(super) fn root<'a>(
        &'a self,
        run: &'a Run<'a>,
        (order, first): (Order, u64),
        read: Read<'a>,
    ) -> Result<Instance<'a>, Error> {
        let Schedule { ref root, fineness, .. } = self.schedule;
        let input = Input { order, first, read };
        Instance::new(Call { run, stage: root, tree: self.tree.root(), input, fineness, depth: 1 })
    }

    /// EstimateLISMain, given the values of [`positions`](Self::positions). A tree on demand gets
    /// the rest from `fetch`.
    pub(super) fn lis<V: Value>(
        &self,
        sample: &Sample<V>,
        fetch: Option<Fetch<'_, V>>,
        order: Order,
        risk: f64,
    ) -> Result<Outcome, Error> {
        let run = Run::new(&self.schedule, sample.plan().reads());
        run.counters.borrow_mut().on_demand = self.on_demand.is_some();
        let read = |blocks: &Plan| {
            let key = |value: &V| value::key(value, order);
            let Some(budget) = self.on_demand.filter(|_| blocks != sample.plan()) else {
                return Ok(input::entries(sample, blocks, key));
            };
            let needed = run.counters.borrow().reads + blocks.reads();
            if needed > budget {
                return Err(Error::Budget { budget, needed });
            }
            run.counters.borrow_mut().reads = needed;
            let fetch = fetch.expect("a tree on demand is drawn only where there is a source");
            Ok(input::entries(&fetch(blocks)?, blocks, key))
        };
        let root = self.root(&run, (value::key_order(order), 0), &read)?;
        Ok(run.outcome(root.estimate_within(.., risk)?))
    }

    /// The paper's estimate as the lower bound, and an upper one from the same tree: a uniform
    /// sample's LIS is at least the number of points that it caught from a true LIS.
    pub(crate) fn bounds<V: Value>(
        &self,
        sample: &Sample<V>,
        fetch: Option<Fetch<'_, V>>,
        settings: &Settings,
    ) -> Result<(Bounds, Counters), Error> {
        let (order, risk) = (settings.order, settings.risk_per_side());
        let outcome = self.lis(sample, fetch, order, risk)?;
        let (rate, n) = (self.uniform_rate(), self.tree.shape().len());
        let uniform = self.tree.root().sample(rate)?;
        let key = |leaf| value::key(sample.get(leaf).expect("the sample was gathered"), order);
        let keys: Vec<u64> = uniform.iter().filter_map(|drawn| key(drawn.leaf)).collect();
        let hits = Solver::new(value::key_order(order)).len(&keys) as u64;
        // A sample that happens to be small must not cast doubt on an input that looks sorted.
        let seen_share = (u128::from(n) * u128::from(hits) / uniform.len().max(1) as u128) as u64;
        let upper = upper_from_rate(hits, rate, n, risk).max(seen_share);
        Ok((Bounds::new(outcome.length, outcome.length, upper), outcome.counters))
    }

    /// The rate of the largest uniform sample among the positions that are read in advance.
    fn uniform_rate(&self) -> f64 {
        let Schedule { ref constants, ref root, fineness } = self.schedule;
        match self.on_demand {
            Some(_) => root.sample_rate(constants, fineness),
            None => self.tree.root().max_rate(),
        }
    }
}
