//! No estimator exceeds the exact answer more often than the confidence allows.

use crate::constants;
use lis_core::paper::{Algorithm, Decider, Outcome};
use lis_core::{Estimator, Method};
use lis_patterns::{EXAMPLES, Pattern};
use rayon::prelude::*;

const SEEDS: u64 = 200;

/// So high that one overestimate in all of these runs is a failure.
const CONFIDENCE: f64 = 1.0 - 1e-6;

/// The families for which `decider` gives a positive answer on at least a tenth of the seeds.
fn families_decided(
    n: u64,
    decider: Decider,
    truth: impl Fn(&[u64]) -> usize + Sync,
    run: impl Fn(&Vec<u64>, u64) -> Outcome + Sync,
) -> usize {
    let is_decided = |family: &&&str| {
        let values = Pattern::new(family, n, 1).unwrap().to_vec();
        let truth = truth(&values) as u64;
        let decided = (0..SEEDS).filter(|&seed| {
            let outcome = run(&values, seed);
            assert!(outcome.length <= truth, "{family}, seed {seed}: {outcome:?} over {truth}");
            outcome.decided_by == Some(decider)
        });
        decided.count() as u64 >= SEEDS / 10
    };
    EXAMPLES.par_iter().filter(is_decided).count()
}

fn is_genuine(index: usize) -> bool {
    index % 7 < 5
}

fn genuine_lis(values: &[u64]) -> usize {
    let genuine = (0..values.len()).filter(|&index| is_genuine(index)).map(|index| values[index]);
    lis_exact::len(&genuine.collect::<Vec<u64>>())
}

#[test]
fn the_main_algorithm_never_overestimates() {
    let n = 2500;
    let algorithm = Algorithm::new(0.125).confidence(CONFIDENCE);
    assert!(!algorithm.forecast(n).unwrap().whole_input);
    let run = |values: &Vec<u64>, seed| algorithm.clone().seed(seed).lis(values).unwrap();
    let families = families_decided(n, Decider::Dense, lis_exact::len, run);
    assert!(families >= 18, "{families}");
}

#[test]
fn the_dense_estimator_never_overestimates() {
    let constants = constants(|c| c.least_dense_samples = 200);
    let algorithm = Algorithm::new(0.125).constants(constants).confidence(CONFIDENCE);
    let run = |values: &Vec<u64>, seed| {
        algorithm.clone().seed(seed).genuine_lis(values, is_genuine).unwrap()
    };
    let families = families_decided(600, Decider::Dense, genuine_lis, run);
    assert!(families >= 20, "{families}");
}

#[test]
fn the_sparse_estimator_never_overestimates() {
    // Two copies that are never genuine, and the full slack, hold the dense estimator back.
    let constants = constants(|c| {
        (c.sparse_depth, c.gamma_exponent) = (Some(1), Some(0.0));
        (c.parts_factor, c.anchors, c.dense_samples) = (1.5, 0.125, 0.1);
        (c.dense_slack, c.thresholds_per_octave) = (1.0, 1);
    });
    let algorithm = Algorithm::new(1.0 / 16.0).constants(constants);
    let run = |values: &Vec<u64>, seed| {
        let blocks: Vec<[(u8, u64); 3]> =
            values.iter().map(|&v| [(2, v), (1, v), (0, v)]).collect();
        let test = |block, slot| slot == 0 && is_genuine(block);
        let outcome = algorithm.clone().seed(seed).genuine_lis_of_blocks(&blocks, test).unwrap();
        assert_eq!(outcome.counters.base_cases, outcome.counters.local_calls);
        outcome
    };
    let families = families_decided(900, Decider::Sparse, genuine_lis, run);
    assert!(families >= 8, "{families}");
}

#[test]
fn misses_stay_within_the_risk_where_a_sample_is_easily_misled() {
    // One chain, genuine in a few stretches, is sampled a dozen times with nothing trimmed away.
    let values: Vec<u32> = (0..1000).collect();
    let few = constants(|c| (c.least_dense_samples, c.dense_samples) = (12, 0.01));
    for genuine in [100, 500, 900] {
        let length = |seed| {
            let algorithm = Algorithm::new(0.5).constants(few).confidence(0.7).seed(seed);
            algorithm.genuine_lis(&values, |index| index < genuine).unwrap().length
        };
        let lengths: Vec<u64> = (0..500).map(length).collect();
        assert!(lengths.iter().filter(|&&length| length > genuine as u64).count() <= 150);
        assert!(lengths.iter().any(|&length| length > genuine as u64 / 2));
    }
}

#[test]
fn both_bounds_hold_on_parts_that_mislead() {
    let (n, part) = (2500u64, 50);
    let inputs: [(&str, &(dyn Fn(u64) -> u64 + Sync)); 4] = [
        ("one sorted part in three", &|i| if (i / part).is_multiple_of(3) { i } else { i ^ 31 }),
        ("sorted parts that overlap", &|i| i / part * 30 + i % part),
        ("sorted parts that fall", &|i| n - i / part * part + i % part),
        ("ties across parts", &|i| i / 120),
    ];
    inputs.par_iter().for_each(|(name, value)| {
        let values: Vec<u64> = (0..n).map(value).collect();
        let truth = lis_exact::len(&values) as u64;
        let estimator = Estimator::new().method(Method::Paper).lambda(0.125).confidence(0.8);
        let (mut over, mut under) = (0, 0);
        for seed in 0..SEEDS {
            let estimator = estimator.clone().constants(constants(|_| ())).seed(seed);
            let estimate = estimator.estimate(&values).unwrap();
            assert!(!estimate.exact);
            over += u64::from(estimate.lower > truth);
            under += u64::from(estimate.upper < truth);
        }
        assert!(over.max(under) <= SEEDS / 10, "{name}: {over} and {under}");
    });
}
