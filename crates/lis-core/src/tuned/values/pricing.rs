//! The most that any chain in a window can earn, when its range of keys has a price.
//!
//! A chain earns 1 per value. It pays `per_value` for each of the window's values within its range
//! of keys, and `per_height` for each unit of height that the range spans.

use crate::tuned::curve::{Point, Scale};

/// Heights are measured against this many quantiles of the pilot, which fit the first-level cache.
const QUANTILES: usize = 4096;

/// The values of θ that are tried. The bound is flat near its best prices, so coarse grids will do.
const PER_VALUE: [f64; 8] = [0.0, 0.0625, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75];

/// The values of μ that are tried, as shares of the bound without prices.
const PER_HEIGHT: [f64; 9] = [0.0, 0.0005, 0.004, 0.016, 0.06, 0.125, 0.25, 0.35, 0.5];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Prices {
    /// θ, from 0 to 1.
    pub(super) per_value: f64,
    /// μ.
    pub(super) per_height: f64,
}

/// The prices with the least forecast, found one price at a time, and that forecast.
/// θ stays 0 unless `by_value`.
pub(super) fn cheapest(
    ceiling: f64,
    by_value: bool,
    forecast: impl Fn(Prices) -> f64,
) -> (Prices, f64) {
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
    if by_value {
        try_all(&mut best, &values(PER_HEIGHT[1] * scale)[1..]);
    }
    if best.0.per_value > 0.0 {
        let options = heights(best.0.per_value);
        try_all(&mut best, &options);
    }
    best
}

/// A map from keys to [0, 1] that never falls: roughly, the share of the input below a key.
pub(super) struct Heights {
    quantiles: Vec<u64>,
    scale: Scale,
}

impl Heights {
    pub(super) fn new(pilot: &[Point], scale: Scale) -> Self {
        let step = pilot.len().div_ceil(4 * QUANTILES).max(1);
        let mut keys: Vec<u64> = pilot.iter().step_by(step).map(|point| point.key).collect();
        keys.sort_unstable();
        let step = keys.len().div_ceil(QUANTILES).max(1);
        Self { quantiles: keys.into_iter().step_by(step).collect(), scale }
    }

    fn of(&self, key: u64) -> f64 {
        let above = self.quantiles.partition_point(|&quantile| quantile <= key);
        let part = match (self.quantiles.get(above.wrapping_sub(1)), self.quantiles.get(above)) {
            (Some(&low), Some(&high)) => {
                self.scale.rise(low, key) / self.scale.rise(low, high).max(f64::MIN_POSITIVE)
            }
            _ => 0.0,
        };
        (above as f64 + part) / self.quantiles.len().max(1) as f64
    }
}

/// A window's keys, ranked so that they can be priced many times.
pub(super) struct Ranked {
    /// For each value in order of position, the rank of its key among the distinct ones.
    ranks: Vec<u32>,
    /// For each distinct key, how many values have it and its height above the one before.
    levels: Vec<(f64, f64)>,
}

impl Ranked {
    /// There are fewer than 2^32 keys.
    pub(super) fn new(keys: &[u64], heights: &Heights) -> Self {
        let mut sorted: Vec<(u64, u32)> = keys.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by_key(|&(key, _)| key);
        let (mut ranks, mut levels) = (vec![0; keys.len()], Vec::with_capacity(keys.len()));
        let mut last_height = None;
        for ties in sorted.chunk_by(|a, b| a.0 == b.0) {
            for &(_, index) in ties {
                ranks[index as usize] = levels.len() as u32;
            }
            let height = heights.of(ties[0].0);
            levels
                .push((ties.len() as f64, height - last_height.replace(height).unwrap_or(height)));
        }
        Self { ranks, levels }
    }

    /// The best earnings of a chain, the empty one included, plus the most that rounding can lose.
    pub(super) fn surplus(&self, prices: Prices, strict: bool) -> f64 {
        // What it costs to span all the keys below each level, and through it. No chain can afford
        // a step that costs more than the window holds, so the cap changes nothing but keeps the
        // sums small enough to be exact to a tiny fraction of one value.
        let cap = self.ranks.len() as f64;
        let mut total = 0.0;
        let toll = |&(count, rise): &(f64, f64)| {
            let below = total + (prices.per_height * rise).min(cap);
            total = below + prices.per_value * count;
            (below, total)
        };
        let tolls: Vec<(f64, f64)> = self.levels.iter().map(toll).collect();
        // A Fenwick tree of the best length plus toll below its start, over chains by last level.
        let mut best = vec![0.0f64; tolls.len() + 1];
        let mut surplus = 0.0f64;
        for &rank in &self.ranks {
            let (below, through) = tolls[rank as usize];
            let (mut value, mut node) = (below, rank as usize + usize::from(!strict));
            while node > 0 {
                value = if best[node] > value { best[node] } else { value };
                node &= node - 1;
            }
            value += 1.0;
            surplus = surplus.max(value - through);
            node = rank as usize + 1;
            while node < best.len() && best[node] < value {
                best[node] = value;
                node += node & node.wrapping_neg();
            }
        }
        surplus + 4.0 * cap * total * f64::EPSILON
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use lis_exact::{Order, Solver};
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn the_surplus_is_the_best_over_all_boxes() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        for round in 0..600 {
            let pilot: Vec<Point> = (0..round % 9)
                .map(|position| Point { position, key: rng.random_range(0..30) })
                .collect();
            let heights = Heights::new(&pilot, Scale::Integer);
            assert!((0..40).map(|key| heights.of(key)).is_sorted() && heights.of(40) <= 1.0);
            let keys: Vec<u64> = (0..round % 25).map(|_| rng.random_range(0..30)).collect();
            let prices =
                Prices { per_value: rng.random(), per_height: rng.random_range(0.0..40.0) };
            for order in [Order::Increasing, Order::NonDecreasing] {
                let mut expected = 0.0f64;
                for (&low, &high) in keys.iter().flat_map(|a| keys.iter().map(move |b| (a, b))) {
                    let inside: Vec<u64> =
                        keys.iter().copied().filter(|k| (low..=high).contains(k)).collect();
                    let cost = prices.per_value * inside.len() as f64
                        + prices.per_height * (heights.of(high) - heights.of(low)).abs();
                    expected = expected.max(Solver::new(order).len(&inside) as f64 - cost);
                }
                let found = Ranked::new(&keys, &heights).surplus(prices, order.is_strict());
                assert!((-1e-13..1e-9).contains(&(found - expected)), "{keys:?} {prices:?}");
            }
        }
    }
}
