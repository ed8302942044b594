//! A lower bound on a mean of non-negative draws, by betting against it (Waudby-Smith and Ramdas,
//! *Estimating means of bounded random variables by betting*).
//!
//! Stake a share `b` of your capital on each draw `y` at the price `m`: the capital is multiplied
//! by `1 + b (y / m − g)`, where the draw's weight `g` is at most 1. If the draws are independent
//! and `y / m − g` has mean at most 0 on average over them, the final capital has mean at most 1. So
//! it reaches `1 / risk` with probability at most `risk`, and so does any average of such capitals.

use libm::{exp, log};

/// Bets are sized for relative errors of 2 to each of these powers, and their capitals averaged.
const ERROR_SCALES: std::ops::Range<i32> = -10..3;

/// The forecast of variance over squared mean where there is no rehearsal. With the scales above,
/// it gives bets from 1.5% to 98.5% of the capital.
const USUAL_SPREAD: f64 = 1.0 / 16.0;

/// However few the draws, this scale is bet on, so that one or two zeros do not ruin every bet.
const CAUTIOUS_SCALE: i32 = -3;

/// Enough to narrow any range of 64-bit counts down to one.
const BISECTIONS: usize = 64;

/// The share of a portfolio's capital that distrusts the forecasts, and bets on every set as on
/// the most variable one.
const WARY_SHARE: f64 = 0.25;

/// Independent non-negative draws whose means add up to at most their summed weights times a price,
/// which is `offset` plus the unknown.
#[derive(Clone, Debug)]
pub(crate) struct Draws {
    tally: Vec<Drawn>,
    offset: f64,
    /// A forecast of variance over squared mean. It sizes the bets, and cannot make them unsound.
    spread: f64,
    /// The least of the `ERROR_SCALES` that is worth a bet.
    least_scale: i32,
}

#[derive(Clone, Copy, Debug)]
struct Drawn {
    value: f64,
    weight: f64,
    times: f64,
}

/// The draws that fell in one part of a population, and other draws from it that are independent
/// of them.
pub(crate) struct Part {
    pub(crate) size: f64,
    pub(crate) draws: Vec<u64>,
    pub(crate) rehearsal: Vec<u64>,
}

impl Draws {
    /// Draws of weight 1, in units of `unit`. `rehearsal` are other draws of the same kind,
    /// independent of them.
    pub(crate) fn new(values: Vec<u64>, unit: f64, offset: f64, rehearsal: &[u64]) -> Self {
        let spread = spread(rehearsal, &[], 0.0);
        Self { tally: tally(values, unit, 1.0), offset, spread, least_scale: ERROR_SCALES.start }
    }

    /// Uniform draws from a population whose total is the unknown. A draw from the sparse part
    /// costs `weight`, from 0 to 1, so that it does not matter how many fell there.
    pub(crate) fn in_two_parts(dense: Part, sparse: Part, weight: f64) -> Self {
        let unit = dense.size + weight * sparse.size;
        let spread = spread(&dense.rehearsal, &sparse.rehearsal, weight);
        let tally = [tally(dense.draws, unit, 1.0), tally(sparse.draws, unit, weight)].concat();
        Self { tally, offset: 0.0, spread, least_scale: ERROR_SCALES.start }
    }

    /// Draws that each come with their value and their weight, from 0 to 1.
    ///
    /// `most_draws` is a forecast for the whole portfolio, made before any draw. From k draws no
    /// bound comes within 4/k of the mean, so no capital is spent on bets that aim at less.
    pub(crate) fn weighted(draws: impl Iterator<Item = (f64, f64)>, most_draws: u64) -> Self {
        let tally = draws.map(|(value, weight)| Drawn { value, weight, times: 1.0 }).collect();
        let least_scale = (2 - most_draws.max(4).ilog2() as i32).max(ERROR_SCALES.start);
        Self {
            tally,
            offset: 0.0,
            spread: USUAL_SPREAD,
            least_scale: least_scale.min(CAUTIOUS_SCALE),
        }
    }

    /// Draws of weight 1, as each value and how often it was drawn.
    pub(crate) fn tallied(draws: impl Iterator<Item = (f64, f64)>) -> Self {
        let tally = draws.map(|(value, times)| Drawn { value, weight: 1.0, times }).collect();
        Self { tally, offset: 0.0, spread: USUAL_SPREAD, least_scale: ERROR_SCALES.start }
    }

    fn log_capital(&self, unknown: f64, bet: f64) -> f64 {
        let price = (self.offset + unknown).max(1e-9);
        // Multiplying is far quicker than a logarithm for each draw. The product is folded into
        // the sum long before it could overflow.
        let (mut sum, mut product) = (0.0, 1.0);
        for drawn in &self.tally {
            let factor = 1.0 - bet * drawn.weight + bet * drawn.value / price;
            if drawn.times == 1.0 {
                product *= factor
            } else {
                sum += drawn.times * log(factor)
            }
            if !(1e-100..1e100).contains(&product) {
                (sum, product) = (sum + log(product), 1.0);
            }
        }
        sum + log(product)
    }
}

fn tally(mut values: Vec<u64>, unit: f64, weight: f64) -> Vec<Drawn> {
    values.sort_unstable();
    let drawn =
        |run: &[u64]| Drawn { value: run[0] as f64 * unit, weight, times: run.len() as f64 };
    values.chunk_by(u64::eq).map(drawn).collect()
}

/// The relative variance per unit of weight, with room for a surprise that so few draws might have
/// missed.
fn spread(dense: &[u64], sparse: &[u64], weight: f64) -> f64 {
    let count = dense.len() as f64 + weight * sparse.len() as f64;
    let mean = dense.iter().chain(sparse).map(|&draw| draw as f64).sum::<f64>() / count;
    let squares = |draws: &[u64], weight: f64| -> f64 {
        draws.iter().map(|&draw| draw as f64 / mean - weight).map(|off| off * off).sum()
    };
    let spread = (squares(dense, 1.0) + squares(sparse, weight) + 0.25) / count;
    if mean > 0.0 && count > 0.0 { spread } else { count.max(1.0) }
}

/// The mean capital over the bets, if the unknown were as given.
fn capital(sets: &[Draws], unknown: f64) -> f64 {
    let least_scale = sets.iter().map(|set| set.least_scale).min().unwrap_or(0);
    let scales = least_scale..ERROR_SCALES.end;
    let with_least_spread = |least: f64| -> f64 {
        let at_scale = |scale: i32| -> f64 {
            let error = libm::ldexp(1.0, scale);
            let bet = |set: &Draws| error / (error + set.spread.max(least));
            exp(sets.iter().map(|set| set.log_capital(unknown, bet(set))).sum())
        };
        scales.clone().map(at_scale).sum::<f64>() / scales.len() as f64
    };
    let widest = sets.iter().map(|set| set.spread).fold(0.0, f64::max);
    if sets.iter().all(|set| 2.0 * set.spread > widest) {
        return with_least_spread(0.0);
    }
    (1.0 - WARY_SHARE) * with_least_spread(0.0) + WARY_SHARE * with_least_spread(widest)
}

/// A bound from below on an unknown that is certain to lie from `least` to `most`.
///
/// Each portfolio is a list of mutually independent sets of draws, whose capitals multiply.
/// Portfolios may depend on each other in any way, and their capitals are averaged.
pub(crate) fn least_mean(portfolios: &[Vec<Draws>], least: f64, most: f64, risk: f64) -> f64 {
    let capital = |unknown: f64| -> f64 {
        portfolios.iter().map(|sets| capital(sets, unknown)).sum::<f64>() / portfolios.len() as f64
    };
    let (mut refuted, mut standing) = (least, most);
    for _ in 0..BISECTIONS {
        let middle = (refuted + standing) / 2.0;
        if standing - refuted <= (middle.abs() * 1e-5).max(0.01) {
            break;
        }
        if capital(middle) >= 1.0 / risk { refuted = middle } else { standing = middle }
    }
    refuted
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn misses_stay_within_the_risk_for_skewed_draws() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for hit_rate in [0.01, 0.5, 0.98] {
            let mut draw =
                |count| (0..count).map(|_| u64::from(rng.random_bool(hit_rate))).collect();
            let bounds: Vec<f64> = (0..1000)
                .map(|_| {
                    let rehearsal: Vec<u64> = draw(50);
                    let draws = Draws::new(draw(400), 1e6, 0.0, &rehearsal);
                    least_mean(&[vec![draws]], 0.0, 1e6, 0.2) / 1e6
                })
                .collect();
            assert!(bounds.iter().filter(|&&bound| bound > hit_rate).count() <= 200);
            let standard_error = (hit_rate * (1.0 - hit_rate) / 400.0_f64).sqrt();
            assert!(bounds.iter().sum::<f64>() / 1000.0 > hit_rate - 4.0 * standard_error);
        }
    }

    #[test]
    fn misses_stay_within_the_risk_whatever_the_weight_of_the_sparse_part() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        // Of 1,000 members, 50 are worth 16 and 190 others 1.
        let worth =
            |member: u64| if member < 50 { 16 } else { u64::from(member.is_multiple_of(5)) };
        for (weight, least_mean_bound) in [(0.0, 600.0), (0.0125, 850.0), (1.0, 600.0)] {
            let mut bound = || {
                let mut draw = |count| (0..count).map(|_| rng.random_range(0..1000)).collect();
                let members: [Vec<u64>; 2] = [draw(800), draw(200)];
                let part = |range: std::ops::Range<u64>| {
                    let [draws, rehearsal] = members.clone().map(|drawn| {
                        drawn.into_iter().filter(|m| range.contains(m)).map(worth).collect()
                    });
                    Part { size: (range.end - range.start) as f64, draws, rehearsal }
                };
                let draws = Draws::in_two_parts(part(0..50), part(50..1000), weight);
                least_mean(&[vec![draws]], 0.0, 1e6, 0.2)
            };
            let bounds: Vec<f64> = (0..500).map(|_| bound()).collect();
            assert!(bounds.iter().filter(|&&bound| bound > 990.0).count() <= 100);
            assert!(bounds.iter().sum::<f64>() / 500.0 > least_mean_bound);
        }
    }

    #[test]
    fn no_draws_prove_nothing() {
        assert_eq!(least_mean(&[], 0.0, 9.0, 0.5), 0.0);
        assert_eq!(least_mean(&[vec![Draws::new(vec![], 1.0, 0.0, &[])]], 0.0, 9.0, 0.5), 0.0);
    }
}
