//! The upper bound: what the pilot allows, tightened by what the windows show.
//!
//! Take a longest chain, and in each window of a tier the box around its part. These boxes hold
//! some number F of values, and their heights sum to at most 1. So for any prices θ and μ,
//!
//! ```text
//! LIS ≤ θ·F + μ + Σ over windows of surplus(window)
//! ```
//!
//! The pilot bounds F, which knows the disorder between windows. The trials bound the sum, which
//! knows the disorder within them.

use super::pricing::{Heights, Prices, Ranked};
use super::readings::{Probe, ReadTier, Readings};
use crate::confidence::{Draws, least_mean, upper_from_strata};
use lis_exact::{Order, Solver};
use rayon::prelude::*;

/// The windows are not consulted when the bounds are already this close.
const CLOSE_ENOUGH: f64 = 0.97;

/// The values of θ that are tried.
const PER_VALUE: [f64; 8] = [0.0, 0.0625, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75];

/// The values of μ that are tried, as shares of the bound without prices.
const PER_HEIGHT: [f64; 9] = [0.0, 0.0005, 0.004, 0.016, 0.06, 0.125, 0.25, 0.35, 0.5];

/// Prices are chosen on about this many values of a tier's scouts.
const REHEARSAL_VALUES: u64 = 1 << 14;

/// Windows of more values than this are too slow to price, and too few to prove much.
const WIDEST_PRICED: u64 = 1 << 14;

/// Deficits are rounded down to whole parts of this many per value.
const PARTS: f64 = 512.0;

/// The pilot's LIS is at least the number of points that it caught from any one longest chain.
pub(super) fn by_pilot(readings: &Readings<'_>, risk: f64) -> u64 {
    let keys: Vec<u64> = readings.pilot.iter().map(|point| point.key).collect();
    let caught = Solver::new(readings.order).len(&keys) as u64;
    upper_from_strata(caught, readings.stride, readings.grid.n(), risk)
}

/// A bound of at most `ceiling`. `lower` only decides whether the work is worth doing.
pub(super) fn by_windows(readings: &Readings<'_>, lower: u64, ceiling: u64, risk: f64) -> u64 {
    // Probes drawn from a part of the input say nothing of a chain elsewhere.
    if readings.focus.is_some() || lower as f64 >= CLOSE_ENOUGH * ceiling as f64 {
        return ceiling;
    }
    let n = readings.grid.n() as f64;
    let heights = Heights::new(readings.guide(), readings.scale);
    let market = Market { readings, heights, ceiling: ceiling as f64, risk };
    let sets: Vec<Draws> =
        readings.tiers.par_iter().filter_map(|read| market.deficits(read)).collect();
    let portfolios: Vec<Vec<Draws>> = (0..sets.len()).map(|first| sets[first..].to_vec()).collect();
    // The unknown is minus the LIS. The margin covers rounding in numbers as large as n.
    let bound = -least_mean(&portfolios, -market.ceiling, 0.0, risk / 2.0) + n * 1e-12;
    ceiling.min(bound as u64)
}

struct Market<'a> {
    readings: &'a Readings<'a>,
    heights: Heights,
    ceiling: f64,
    risk: f64,
}

impl Market<'_> {
    /// A window's deficit is `(1 − θ) · width − surplus`, which is never negative. The deficits
    /// of a tier sum to at most `θ·F + μ + (1 − θ)·n − LIS`.
    ///
    /// `None` if the scouts see no hope of beating the ceiling.
    fn deficits(&self, read: &ReadTier) -> Option<Draws> {
        let grid = self.readings.grid;
        let (n, windows) = (grid.n() as f64, read.tier.windows(grid) as f64);
        let step = (read.scouts.iter().map(width).sum::<u64>() / REHEARSAL_VALUES).max(1) as usize;
        let scouts: Vec<&Probe> = read.scouts.iter().step_by(step).collect();
        let unavoidable = -libm::log(self.risk) / read.trials.len() as f64 * n;
        if scouts.is_empty() || unavoidable / 8.0 > self.ceiling {
            return None;
        }
        let priced = scouts.iter().all(|scout| width(scout) <= WIDEST_PRICED);
        let boxed = if priced { self.most_boxed(read) } else { n };
        let fixed = |prices: Prices| prices.per_value * boxed + prices.per_height;
        let (prices, forecast) = if priced {
            let ranked: Vec<Ranked> =
                scouts.iter().map(|s| Ranked::new(&s.keys, &self.heights)).collect();
            let strict = self.readings.order.is_strict();
            cheapest(self.ceiling, |prices| {
                let surplus: f64 = ranked.iter().map(|window| window.surplus(prices, strict)).sum();
                let sampled = windows * surplus / ranked.len() as f64;
                fixed(prices) + sampled + (1.0 - prices.per_value) * unavoidable / 2.0
            })
        } else {
            (Prices::default(), 0.0)
        };
        if forecast > 1.1 * self.ceiling {
            return None;
        }
        let deficit = |solver: &mut Solver, probe: &Probe| -> u64 {
            let surplus = if prices == Prices::default() {
                solver.len(&probe.keys) as f64
            } else {
                Ranked::new(&probe.keys, &self.heights).surplus(prices, solver.order().is_strict())
            };
            (PARTS * ((1.0 - prices.per_value) * width(probe) as f64 - coarse(surplus))) as u64
        };
        let solver = || Solver::new(self.readings.order);
        let rehearsal: Vec<u64> = scouts.into_par_iter().map_init(solver, deficit).collect();
        let trials: Vec<u64> = read.trials.par_iter().map_init(solver, deficit).collect();
        let offset = fixed(prices) + (1.0 - prices.per_value) * n;
        Some(Draws::new(trials, windows / PARTS, offset, &rehearsal))
    }

    /// A bound on F. With each window's points sorted, all that the pilot caught of the boxes is
    /// one non-decreasing chain.
    fn most_boxed(&self, read: &ReadTier) -> f64 {
        let Readings { grid, pilot, stride, tiers, .. } = self.readings;
        let mut keys: Vec<u64> = pilot.iter().map(|point| point.key).collect();
        let mut start = 0;
        while let Some(first) = pilot.get(start) {
            let end = read.tier.edge(grid, read.tier.window_of(grid, first.position) + 1);
            let count = pilot[start..].iter().take_while(|point| point.position < end).count();
            keys[start..start + count].sort_unstable();
            start += count;
        }
        let caught = Solver::new(Order::NonDecreasing).len(&keys) as u64;
        upper_from_strata(caught, *stride, grid.n(), self.risk / 2.0 / tiers.len() as f64) as f64
    }
}

/// Rounds up to ten significant bits: bets on few distinct values are quick to settle.
fn coarse(surplus: f64) -> f64 {
    const DROPPED: u64 = (1 << 43) - 1;
    f64::from_bits((surplus.to_bits() + DROPPED) & !DROPPED)
}

fn width(probe: &Probe) -> u64 {
    probe.span.end - probe.span.start
}

/// The prices with the least forecast, found one price at a time, and that forecast.
fn cheapest(ceiling: f64, forecast: impl Fn(Prices) -> f64) -> (Prices, f64) {
    let mut best = (Prices::default(), forecast(Prices::default()));
    let scale = best.1.min(ceiling);
    let try_all = |best: &mut (Prices, f64), options: &[Prices]| {
        for &prices in options {
            let bound = forecast(prices);
            if bound < 0.999 * best.1 {
                *best = (prices, bound);
            }
        }
    };
    let heights =
        |per_value: f64| PER_HEIGHT.map(|share| Prices { per_value, per_height: share * scale });
    let values = |per_height: f64| PER_VALUE.map(|per_value| Prices { per_value, per_height });
    try_all(&mut best, &heights(0.0)[1..]);
    try_all(&mut best, &values(PER_HEIGHT[1] * scale)[1..]);
    if best.0.per_value > 0.0 {
        let options = heights(best.0.per_value);
        try_all(&mut best, &options);
    }
    best
}
