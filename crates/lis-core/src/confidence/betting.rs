//! A lower bound on a mean of non-negative draws, by betting against it (Waudby-Smith and Ramdas,
//! *Estimating means of bounded random variables by betting*).
//!
//! Stake a share `b` of your capital on each draw `y` at the price `m`: the capital is multiplied
//! by `1 + b (y / m − 1)`. If the draws are independent and their means average at most `m`, the
//! final capital has mean at most 1, so it reaches `1 / risk` with probability at most `risk`.
//! The same holds for any average of such capitals.

use libm::{exp, log};

/// Bets are sized for relative errors of 2 to each of these powers, and their capitals averaged.
const ERROR_SCALES: std::ops::Range<i32> = -10..3;

const BISECTIONS: usize = 64;

/// Independent non-negative draws whose means average at most `offset` plus the unknown.
#[derive(Clone, Debug)]
pub(crate) struct Draws {
    /// Each distinct value with the number of times it was drawn.
    tally: Vec<(f64, f64)>,
    offset: f64,
    /// A forecast of variance over squared mean. It sizes the bets, and cannot make them unsound.
    spread: f64,
}

impl Draws {
    /// `values` are in units of `unit`. `rehearsal` are other draws of the same kind, independent
    /// of them.
    pub(crate) fn new(mut values: Vec<u64>, unit: f64, offset: f64, rehearsal: &[u64]) -> Self {
        values.sort_unstable();
        let tally = values.chunk_by(u64::eq).map(|run| (run[0] as f64 * unit, run.len() as f64));
        Self { tally: tally.collect(), offset, spread: spread(rehearsal) }
    }

    fn log_capital(&self, unknown: f64, error: f64) -> f64 {
        let bet = error / (error + self.spread);
        let price = (self.offset + unknown).max(1e-9);
        self.tally.iter().map(|&(value, times)| times * log(1.0 - bet + bet * value / price)).sum()
    }
}

/// The relative variance of the draws, with room for a surprise that so few might have missed.
fn spread(draws: &[u64]) -> f64 {
    let count = draws.len() as f64;
    let mean = draws.iter().map(|&draw| draw as f64).sum::<f64>() / count;
    let squares: f64 = draws.iter().map(|&draw| (draw as f64 - mean) * (draw as f64 - mean)).sum();
    if mean > 0.0 { (squares / (mean * mean) + 0.25) / count } else { count.max(1.0) }
}

/// A bound from below on an unknown that is certain to lie from `least` to `most`.
///
/// Each portfolio is a list of mutually independent sets of draws, whose capitals multiply.
/// Portfolios may depend on each other in any way, and their capitals are averaged.
pub(crate) fn least_mean(portfolios: &[Vec<Draws>], least: f64, most: f64, risk: f64) -> f64 {
    let capital = |unknown: f64| -> f64 {
        let at_scale = |scale: i32| -> f64 {
            let error = libm::ldexp(1.0, scale);
            let of =
                |sets: &Vec<Draws>| exp(sets.iter().map(|d| d.log_capital(unknown, error)).sum());
            portfolios.iter().map(of).sum()
        };
        ERROR_SCALES.map(at_scale).sum::<f64>() / (ERROR_SCALES.len() * portfolios.len()) as f64
    };
    let (mut refuted, mut standing) = (least, most);
    for _ in 0..BISECTIONS {
        let middle = (refuted + standing) / 2.0;
        if standing - refuted <= (middle.abs() * 1e-6).max(0.01) {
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
            assert!(bounds.iter().sum::<f64>() / 1000.0 > hit_rate - 3.0 * standard_error);
        }
    }

    #[test]
    fn no_draws_prove_nothing() {
        assert_eq!(least_mean(&[], 0.0, 9.0, 0.5), 0.0);
        assert_eq!(least_mean(&[vec![Draws::new(vec![], 1.0, 0.0, &[])]], 0.0, 9.0, 0.5), 0.0);
    }
}
