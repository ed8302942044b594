//! The LIS of a uniform sample, scaled up to the whole input.
//!
//! It errs high, and by any factor: a sample does not see disorder finer than its own spacing.

use super::sampling::{choose, scaled};
use crate::sweep::answer::Answer;
use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// A sample this large takes about 2 GiB.
const MOST_READS: u64 = 1 << 26;

pub(crate) fn run(n: u64, value: impl Fn(u64) -> u64, budget: u64, seed: u64) -> Result<Answer> {
    let reads = budget.min(n);
    ensure!(reads <= MOST_READS, "a uniform sample has at most 2^{} values", MOST_READS.ilog2());
    let positions = choose(&mut Xoshiro256PlusPlus::seed_from_u64(seed), n, reads);
    let sample: Vec<u64> = positions.into_iter().map(value).collect();
    Ok(Answer { reads, estimate: scaled(lis_exact::len(&sample) as u64, reads, n), bounds: None })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sees_coarse_disorder_and_misses_fine() {
        let n = 1 << 30;
        let estimate =
            |mask: u64| run(n, |i| i ^ mask, 2000, 1).unwrap().estimate as f64 / n as f64;
        // Either input has an LIS of n / 2.
        assert!((0.5..0.55).contains(&estimate(n / 2)));
        assert!(estimate(1) > 0.99);
    }

    #[test]
    fn a_budget_that_covers_the_input_is_exact() {
        let answer = run(1000, |i| i ^ 3, 5000, 1).unwrap();
        assert_eq!((answer.reads, answer.estimate), (1000, 250));
    }
}
