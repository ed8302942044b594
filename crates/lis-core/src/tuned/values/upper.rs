//! The upper bound: what the pilot allows, tightened by what the windows show.
//!
//! Take a longest chain, and in each window of a tier the box around its part. These boxes hold
//! some number F of values, and their heights sum to at most 1. So for any prices (Lagrange multipliers) θ and μ,
//!
//! ```text
//! LIS ≤ θ·F + μ + Σ over windows of surplus(window)
//! ```
//!
//! where a window's *surplus* is the most, over boxes in it, of LIS − θ·values − μ·height.
//! The pilot bounds F, which knows the disorder between windows. The trials bound the sum, which
//! knows the disorder within them.

use super::capacity;
use super::pricing::{Heights, Prices, Ranked, cheapest};
use super::readings::{Probe, ReadTier, Readings};
use crate::confidence::{Draws, least_mean, upper_from_strata};
use lis_exact::{Order, Solver};
use rayon::prelude::*;

/// The windows are not consulted when the bounds are already this close: pricing is slow, and could
/// gain 3% at most.
const CLOSE_ENOUGH: f64 = 0.97;

/// A tier is left out if its forecast is this many times the ceiling or that of a wider tier. Its bets
/// would only thin out the capital.
const HOPELESS: f64 = 1.1;

/// Prices are chosen on about this many values of a tier's scouts, since each is priced two dozen
/// times.
const REHEARSAL_VALUES: u64 = 1 << 14;

/// Windows of more values than this are too slow to price, and too few to prove much.
const WIDEST_PRICED: u64 = 1 << 14;

/// Capacity is measured by narrower windows once unseen windows could add this share to the bound.
const WORTH_NESTING: f64 = 0.04;

/// Deficits are rounded down to whole parts of this many per value, which loses under 0.2% of one.
const PARTS: f64 = 512.0;

/// The pilot's LIS is at least the number of points that it caught from any one longest chain.
pub(super) fn by_pilot(readings: &Readings<'_>, risk: f64) -> u64 {
    let keys: Vec<u64> = readings.pilot.iter().map(|point| point.key).collect();
    let caught = Solver::new(readings.order).len(&keys) as u64;
    upper_from_strata(caught, readings.stride, readings.n, risk)
}

/// A bound of at most `ceiling`. `lower` only decides whether the work is worth doing.
pub(super) fn by_windows(readings: &Readings<'_>, lower: u64, ceiling: u64, risk: f64) -> u64 {
    // Probes drawn from a part of the input say nothing of a chain elsewhere.
    if readings.focus.is_some() || lower as f64 >= CLOSE_ENOUGH * ceiling as f64 {
        return ceiling;
    }
    let n = readings.n as f64;
    let heights = Heights::new(&readings.pilot, readings.scale);
    // The risk is shared by the bounds on F, those on the capacity, and the bets.
    let pricer = Pricer { readings, heights, ceiling: ceiling as f64, risk: risk / 3.0 };
    let tiers = (0..readings.tiers.len()).into_par_iter();
    let mut terms: Vec<Terms> = tiers.filter_map(|tier| pricer.terms(tier)).collect();
    let best = terms.iter().map(|terms| terms.forecast).fold(f64::MAX, f64::min);
    terms.drain(..terms.iter().take_while(|terms| terms.forecast > HOPELESS * best).count());
    let last_nested = terms.iter().filter(|terms| terms.nested).map(|terms| terms.tier).max();
    let capacities = capacity::totals(readings, last_nested.unwrap_or(0), pricer.risk);
    let (by_width, by_capacity): (Vec<Draws>, Vec<Draws>) =
        terms.iter().map(|terms| pricer.deficits(terms, &capacities)).unzip();
    // One portfolio bets on every tier against its width. Each other one bets on the tiers from
    // one of them up, against their capacities.
    let mut portfolios = vec![by_width];
    portfolios.extend(
        (0..by_capacity.len()).filter(|&i| terms[i].tier > 0).map(|i| by_capacity[i..].to_vec()),
    );
    // The unknown is minus the LIS. The margin covers rounding in numbers as large as n.
    let bound = -least_mean(&portfolios, -pricer.ceiling, 0.0, pricer.risk);
    ceiling.min((bound.min(capacities[capacities.len() - 1]) + n * 1e-12) as u64)
}

/// Chooses prices for each tier, and turns its probes into draws to bet on.
struct Pricer<'a> {
    readings: &'a Readings<'a>,
    heights: Heights,
    ceiling: f64,
    risk: f64,
}

/// How a tier is priced. The trials have no say in it.
struct Terms {
    tier: usize,
    prices: Prices,
    /// θ·F + μ.
    fixed: f64,
    /// Whether a window's capacity comes from narrower windows. If not, it is the width.
    nested: bool,
    /// The bound that the scouts expect.
    forecast: f64,
}

impl Pricer<'_> {
    /// `None` if the scouts see no hope of beating the ceiling.
    fn terms(&self, tier: usize) -> Option<Terms> {
        let Readings { n, order, .. } = *self.readings;
        let read = &self.readings.tiers[tier];
        let scouts = rehearsed(read);
        let scale = read.tier.windows() as f64 / scouts.len() as f64;
        let mut solver = Solver::new(order);
        let mut total = |width: Option<u64>| {
            scale * scouts.iter().map(|s| capacity::of(&mut solver, s, width)).sum::<u64>() as f64
        };
        // A set of this share of the windows escapes all k trials with probability e^(−k·share) = risk.
        // Those windows may be filled to capacity, so no bound can be lower than what they hold.
        let unseen = -libm::log(self.risk) / read.trials.len() as f64;
        let unpriced = total(Some(n));
        let pieces = capacity::piece_width(self.readings, tier)
            .filter(|_| unseen * n as f64 > WORTH_NESTING * unpriced.min(self.ceiling));
        let unavoidable = unseen * total(pieces);
        if scouts.is_empty() || unavoidable / 8.0 > self.ceiling {
            return None;
        }
        let nested = pieces.is_some();
        if scouts.iter().any(|scout| scout.width() > WIDEST_PRICED) {
            let forecast = unpriced + unavoidable / 2.0;
            return Some(Terms { tier, prices: Prices::default(), fixed: 0.0, nested, forecast });
        }
        // Where the pilot sees little disorder, F is close to n and not worth a price.
        let by_value = self.ceiling < 0.9 * n as f64;
        let boxed = if by_value { self.most_boxed(read) } else { 0.0 };
        let fixed = |prices: Prices| prices.per_value * boxed + prices.per_height;
        let ranked: Vec<Ranked> =
            scouts.iter().map(|scout| Ranked::new(&scout.keys, &self.heights)).collect();
        let (prices, forecast) = cheapest(self.ceiling, by_value, |prices| {
            let surplus: f64 = ranked.iter().map(|r| r.surplus(prices, order.is_strict())).sum();
            fixed(prices) + scale * surplus + (1.0 - prices.per_value) * unavoidable / 2.0
        });
        let terms = Terms { tier, prices, fixed: fixed(prices), nested, forecast };
        (forecast <= HOPELESS * self.ceiling).then_some(terms)
    }

    /// A window's deficit is `(1 − θ) · capacity − surplus`, which is never negative. The deficits of
    /// a tier sum to at most `θ·F + μ + (1 − θ) · total capacity − LIS`.
    ///
    /// The first draws take the width for the capacity, and the second follow the terms.
    fn deficits(&self, terms: &Terms, capacities: &[f64]) -> (Draws, Draws) {
        let order = self.readings.order;
        let &Terms { tier, prices, fixed, nested, .. } = terms;
        let read = &self.readings.tiers[tier];
        let against = if nested { tier } else { 0 };
        let kept = 1.0 - prices.per_value;
        let deficit = |solver: &mut Solver, probe: &Probe| -> (u64, u64) {
            let surplus = if prices == Prices::default() {
                solver.len(&probe.keys) as f64
            } else {
                Ranked::new(&probe.keys, &self.heights).surplus(prices, order.is_strict())
            };
            let of = |capacity: u64| (PARTS * (kept * capacity as f64 - coarse(surplus))) as u64;
            let pieces = capacity::piece_width(self.readings, against);
            (of(probe.width()), of(capacity::of(solver, probe, pieces)))
        };
        let solver = || Solver::new(order);
        let rehearsal: (Vec<u64>, Vec<u64>) =
            rehearsed(read).into_par_iter().map_init(solver, deficit).unzip();
        let trials: (Vec<u64>, Vec<u64>) = read.trials.par_iter().map_init(solver, deficit).unzip();
        let unit = read.tier.windows() as f64 / PARTS;
        (
            Draws::new(trials.0, unit, fixed + kept * capacities[0], &rehearsal.0),
            Draws::new(trials.1, unit, fixed + kept * capacities[against], &rehearsal.1),
        )
    }

    /// A bound on F. With each window's points sorted, all that the pilot caught of the boxes is
    /// one non-decreasing chain.
    fn most_boxed(&self, read: &ReadTier) -> f64 {
        let Readings { n, pilot, stride, tiers, .. } = self.readings;
        let mut keys: Vec<u64> = pilot.iter().map(|point| point.key).collect();
        let mut start = 0;
        while let Some(first) = pilot.get(start) {
            let end = read.tier.start(first.position / read.tier.width + 1);
            let count = pilot[start..].iter().take_while(|point| point.position < end).count();
            keys[start..start + count].sort_unstable();
            start += count;
        }
        let caught = Solver::new(Order::NonDecreasing).len(&keys) as u64;
        upper_from_strata(caught, *stride, *n, self.risk / tiers.len() as f64) as f64
    }
}

/// Rounds up to ten significant bits: bets on few distinct values are quick to settle.
fn coarse(surplus: f64) -> f64 {
    const DROPPED: u64 = (1 << 43) - 1;
    f64::from_bits((surplus.to_bits() + DROPPED) & !DROPPED)
}

/// As many of a tier's scouts as prices are chosen on.
fn rehearsed(read: &ReadTier) -> Vec<&Probe> {
    let values: u64 = read.scouts.iter().map(Probe::width).sum();
    read.scouts.iter().step_by((values / REHEARSAL_VALUES).max(1) as usize).collect()
}
