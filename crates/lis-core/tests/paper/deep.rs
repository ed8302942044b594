//! Recursion below the first cut, against the exact answer from both sides.

use crate::constants;
use lis_core::paper::{Algorithm, Constants, Counters};
use rayon::prelude::*;

const SEEDS: u64 = 20;

type ValueAt<'a> = &'a (dyn Fn(u64) -> u64 + Sync);

/// No seed may pass the LIS, on inputs where it is long or only looks so at one of the scales. Where
/// it is long, the median seed must find `floor` of it and every seed a quarter of that.
fn check(algorithm: Algorithm, n: u64, floor: f64, ran: impl Fn(&Counters) -> bool + Sync) {
    // These runs are small, and a low confidence lets their answers come nearer to the truth.
    let algorithm = algorithm.confidence(0.8);
    let forecast = algorithm.forecast(n).unwrap();
    assert!(!forecast.whole_input);
    let leaf = *forecast.fan_outs.last().unwrap();
    let part = n / forecast.fan_outs[0];
    let inputs: [(&str, f64, ValueAt<'_>); 5] = [
        ("sorted", floor, &|i| i),
        ("swapped pairs", floor, &|i| i ^ 1),
        ("falling within the last parts", 0.0, &|i| i / leaf * leaf + leaf - i % leaf),
        ("last parts that fall", 0.0, &|i| {
            i / part * 2 * part + part - i % part / leaf * leaf + i % leaf
        }),
        ("first parts that fall", 0.0, &|i| n - i / part * part + i % part),
    ];
    for (name, floor, value) in inputs {
        let values: Vec<u64> = (0..n).map(value).collect();
        let truth = lis_exact::len(&values) as u64;
        let share = |seed| {
            let outcome = algorithm.clone().seed(seed).lis(&values).unwrap();
            assert!(outcome.length <= truth, "{name}, seed {seed}: {outcome:?} over {truth}");
            assert!(floor == 0.0 || ran(&outcome.counters), "{name}, seed {seed}: {outcome:?}");
            outcome.length as f64 / truth as f64
        };
        let mut shares: Vec<f64> = (0..SEEDS).into_par_iter().map(share).collect();
        shares.sort_by(f64::total_cmp);
        assert!(
            shares[shares.len() / 2] >= floor && shares[0] >= floor / 4.0,
            "{name}: {shares:?}"
        );
    }
}

#[test]
fn a_first_cut_with_the_sparse_estimator_above_a_sampled_one() {
    let mut constants = Constants::recursive();
    (constants.first_cut, constants.thresholds_per_octave) = (Some(4), 1);
    let algorithm = Algorithm::new(1.0 / 16.0).constants(constants);
    check(algorithm, 1 << 14, 0.12, |ran| ran.cuts == 2 && ran.sparse_calls > 0);
}

#[test]
fn two_cuts_that_both_sample() {
    let constants = constants(|c| {
        (c.epsilon, c.thresholds_per_octave, c.least_dense_samples) = (Some(1.0 / 3.0), 1, 20);
    });
    check(Algorithm::new(0.125).constants(constants), 1 << 16, 0.015, |ran| ran.cuts == 2);
}

#[test]
fn a_sparse_estimator_that_samples_the_parts() {
    let constants = constants(|c| {
        (c.sparse_depth, c.gamma_exponent, c.thresholds_per_octave) = (Some(1), Some(0.0), 1);
        (c.anchors, c.dense_samples, c.least_dense_samples) = (0.5, 0.25, 12);
    });
    let algorithm = Algorithm::new(0.25).constants(constants);
    check(algorithm, 1 << 20, 0.05, |ran| ran.cuts == 2 && ran.sparse_calls > 0);
}
