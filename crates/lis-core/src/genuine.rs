//! Genuine-LIS at the tuned method's accuracy: the values are free, and a test is the cost.
//!
//! Most of the tests go to the tuned method, which sees a value only if it passes. The rest go to
//! pseudo-solutions: chains of the values, passing or not, of which the share that passes is a
//! lower bound. They waste no test on a value that could not be on the chain.

use crate::bounds::Bounds;
use crate::confidence::{Draws, least_mean};
use crate::error::Error;
use crate::estimate::Estimate;
use crate::estimator::Estimator;
use crate::tuned::spread;
use crate::value::{self, Value};
use dynlis::Splitter;
use lis_exact::{Order, Solver};
use ptree::from_fn;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;
use std::sync::OnceLock;

/// One test in this many goes to the pseudo-solutions.
const TESTS_PER_CHAIN_TEST: u64 = 4;

/// Of the tests that the pseudo-solutions get, one in this many goes to choosing the best of them.
const TESTS_PER_SCOUT: u64 = 4;

/// The pseudo-solutions that are taken greedily, and the slack in their lengths.
const GREEDY_CHAINS: usize = 7;
const CHAIN_SLACK: f64 = 0.05;

impl Estimator {
    /// Bounds the longest chain among the values that pass a costly test: the paper's Genuine-LIS.
    ///
    /// `is_genuine` is called at most once per index, from several threads. The budget caps the
    /// calls, and [`Estimate::reads`] counts them. Which are made depends on the values and on
    /// earlier results.
    ///
    /// ```
    /// // Eight interleaved streams, of which the fourth is real.
    /// let values: Vec<u64> = (0..400_000).map(|i| (7 - i % 8) * 50_000 + i / 8).collect();
    /// let estimator = lis_core::Estimator::new().budget(20_000);
    /// let found = estimator.genuine(&values, |index| index % 8 == 3)?;
    /// assert!(found.lower >= 49_000 && found.upper >= 50_000 && found.reads <= 20_000);
    /// # Ok::<(), lis_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`estimate`](Self::estimate), and [`Error::TooManyElements`] for more than 2^32 − 2
    /// values. Nothing has been tested by then.
    pub fn genuine<V: Value>(
        &self,
        values: &[V],
        is_genuine: impl Fn(usize) -> bool + Sync,
    ) -> Result<Estimate, Error> {
        let (settings, n) = (&self.settings, values.len() as u64);
        settings.check(n)?;
        if values.len() > dynlis::MAX_LEN {
            return Err(Error::TooManyElements(values.len()));
        }
        let verdicts: Vec<OnceLock<bool>> = vec![OnceLock::new(); values.len()];
        let passes = |index: usize| {
            values[index].ordinal().is_some() && *verdicts[index].get_or_init(|| is_genuine(index))
        };
        let tests = || verdicts.iter().filter(|verdict| verdict.get().is_some()).count() as u64;
        let visible = from_fn(n, |at: u64| passes(at as usize).then_some(values[at as usize]));
        let budget = settings.budget.filter(|&budget| budget < n);
        // The tuned method and the pseudo-solutions each get half of the risk.
        let mut first =
            self.clone().confidence(settings.confidence.midpoint(1.0).min(1.0f64.next_down()));
        first.settings.budget =
            budget.map(|all| all - all / TESTS_PER_CHAIN_TEST).or(settings.budget);
        (first.settings.io_budget, first.settings.request_budget) = (None, None);
        let found = first.estimate(&visible)?;
        let mut bounds = found.bounds();
        if !found.exact && settings.within.is_none_or(|ratio| found.ratio() > ratio) {
            let spare = budget.map_or(tests() / TESTS_PER_CHAIN_TEST, |all| all - tests());
            let chains = pseudo_solutions(values, &verdicts, settings.order);
            let longest = chains[0].len() as u64;
            let risk = settings.risk_per_side() - first.settings.risk_per_side();
            let (lower, mean) = passing(&chains, &passes, spare, risk, settings.seed);
            let estimate = if lower > found.lower { mean } else { found.estimate };
            bounds = Bounds::new(found.lower.max(lower), estimate, found.upper.min(longest));
        }
        let report = Estimate::new(settings, n, bounds, tests(), values);
        Ok(Estimate { exact: found.exact, bytes_read: 0, ..report })
    }
}

/// Chains of the values that have not failed, as indices. The first is a longest one.
fn pseudo_solutions<V: Value>(
    values: &[V],
    verdicts: &[OnceLock<bool>],
    order: Order,
) -> Vec<Vec<usize>> {
    let open = (0..values.len()).filter(|&index| verdicts[index].get() != Some(&false));
    let (indices, keys): (Vec<usize>, Vec<u64>) =
        open.filter_map(|index| Some((index, value::key(&values[index], order)?))).unzip();
    let order = value::key_order(order);
    let greedy = Splitter::new(CHAIN_SLACK).order(order).chains(&keys);
    let mut greedy = greedy.expect("the slack is a valid epsilon, and the length was checked");
    let longest = greedy.next().unwrap_or_default();
    // This one goes through as many values that have passed as it can, and then fills the gaps.
    let weight = |at: usize| 1 + verdicts[indices[at]].get().map_or(0, |_| keys.len() as u64);
    let mut chains = vec![longest, Solver::new(order).heaviest(&keys, weight)];
    chains.extend(greedy.take(GREEDY_CHAINS - 1));
    chains.into_iter().map(|chain| chain.into_iter().map(|at| indices[at]).collect()).collect()
}

/// A lower bound on how many values of the most promising chain pass, and an estimate of it.
fn passing(
    chains: &[Vec<usize>],
    passes: &(impl Fn(usize) -> bool + Sync),
    tests: u64,
    risk: f64,
    seed: u64,
) -> (u64, u64) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    rng.jump();
    let mut test = |chain: &[usize], count: u64| -> Vec<u64> {
        let len = chain.len() as u64;
        let drawn = spread(&mut rng, len, count.min(len));
        // A repeated draw stays on one thread. A test that uses rayon could else wait for itself.
        let verdict = |&at: &u64| u64::from(passes(chain[at as usize]));
        drawn.par_chunk_by(u64::eq).flat_map_iter(|same| same.iter().map(verdict)).collect()
    };
    let mean = |chain: &[usize], draws: &[u64]| {
        chain.len() as f64 * draws.iter().sum::<u64>() as f64 / draws.len().max(1) as f64
    };
    let scouts = tests / TESTS_PER_SCOUT / chains.len() as u64;
    let scouted = chains.iter().map(|chain| (chain, test(chain, scouts)));
    let best = scouted.max_by(|a, b| mean(a.0, &a.1).total_cmp(&mean(b.0, &b.1)));
    let (chain, rehearsal) = best.expect("there is a first chain");
    let (len, trials) = (chain.len() as u64, tests - scouts * chains.len() as u64);
    if trials >= len {
        let passed = chain.par_iter().filter(|&&index| passes(index)).count() as u64;
        return (passed, passed);
    }
    let draws = test(chain, trials);
    let estimate = mean(chain, &draws).round() as u64;
    let draws = Draws::new(draws, len as f64, 0.0, &rehearsal);
    (least_mean(&[vec![draws]], 0.0, len as f64, risk) as u64, estimate)
}
