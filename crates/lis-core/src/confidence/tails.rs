//! How large a fixed set can be, given that a sample caught few of its members.

use libm::{log, log1p};

/// A bound on the size of a set of at most `n` positions, of which a stratified sample caught at
/// most `hits`. The sample takes one uniform position from each stretch of `stride`.
///
/// The catch is a sum of independent Bernoulli trials. Below its mean less one, its lower tail is
/// at most that of the binomial with the same mean (Hoeffding, 1956).
pub(crate) fn upper_from_strata(hits: u64, stride: u64, n: u64, risk: f64) -> u64 {
    let strata = n.div_ceil(stride) as f64;
    largest_plausible(n, risk, |size| {
        log_lower_tail(hits as f64, strata, size as f64 / stride as f64 / strata)
    })
}

/// A bound on the size of a set of at most `n` positions, of which a sample caught at most `hits`.
/// The sample takes each position independently with probability `rate`.
pub(crate) fn upper_from_rate(hits: u64, rate: f64, n: u64, risk: f64) -> u64 {
    largest_plausible(n, risk, |size| log_lower_tail(hits as f64, size as f64, rate))
}

/// The largest size up to `n` for which the log-probability of the catch is above that of `risk`.
fn largest_plausible(n: u64, risk: f64, log_tail: impl Fn(u64) -> f64) -> u64 {
    let (mut plausible, mut ruled_out) = (0, n + 1);
    while ruled_out - plausible > 1 {
        let size = plausible + (ruled_out - plausible) / 2;
        if log_tail(size) <= log(risk) { ruled_out = size } else { plausible = size }
    }
    plausible
}

/// An upper bound on ln P(Binomial(trials, p) ≤ hits); 0 unless `hits` is at most the mean less 1.
///
/// It is Chernoff's bound, improved where it can be by Stirling's bound on the last term and a
/// geometric series for those before it.
fn log_lower_tail(hits: f64, trials: f64, p: f64) -> f64 {
    if hits > trials * p - 1.0 {
        return 0.0;
    }
    if p >= 1.0 {
        return f64::NEG_INFINITY;
    }
    if hits == 0.0 {
        return trials * log1p(-p);
    }
    let share = hits / trials;
    let chernoff = hits * log(p / share) + (trials - hits) * log1p((share - p) / (1.0 - share));
    let ratio = hits * (1.0 - p) / ((trials - hits + 1.0) * p);
    let refinement = -0.5 * log(std::f64::consts::TAU * hits * (1.0 - share)) - log1p(-ratio);
    chernoff + refinement.min(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn binomial_tail(hits: u64, trials: u64, p: f64) -> f64 {
        let mut log_term = trials as f64 * (1.0 - p).ln();
        let mut sum = log_term.exp();
        for k in 1..=hits {
            log_term += ((trials - k + 1) as f64 / k as f64 * p / (1.0 - p)).ln();
            sum += log_term.exp();
        }
        sum
    }

    #[test]
    fn the_tail_bound_is_above_the_tail_and_close_to_it() {
        for (trials, p) in [(10, 0.5), (200, 0.03), (1000, 0.5), (3000, 0.99), (5000, 0.1)] {
            for hits in 0..trials {
                let exact = binomial_tail(hits, trials, p);
                let bound = log_lower_tail(hits as f64, trials as f64, p).exp();
                assert!(bound >= exact * (1.0 - 1e-9), "{hits} of {trials} at {p}");
                assert!(!(1e-12..0.01).contains(&exact) || bound < 1.3 * exact);
            }
        }
    }

    #[test]
    fn the_next_size_up_is_ruled_out() {
        for hits in [0, 1, 30, 400] {
            let bound = upper_from_rate(hits, 0.01, 1 << 40, 0.005);
            assert!(binomial_tail(hits, bound + 1, 0.01) <= 0.005);
            assert!(binomial_tail(hits, bound * 98 / 100, 0.01) > 0.005);
        }
        assert_eq!(upper_from_strata(1 << 20, 1 << 42, 1 << 62, 0.01), 1 << 62);
    }
}
