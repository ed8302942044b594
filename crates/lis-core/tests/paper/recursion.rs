//! The counters show which branches ran.

use crate::constants;
use lis_core::paper::{Algorithm, Constants, Decider, FanOut};
use lis_core::{Estimator, Method, from_fn};

#[test]
fn the_dense_estimator_decides_where_most_is_genuine_and_the_sparse_one_where_little_is() {
    let n = 1 << 12;
    let lanes: Vec<[u64; 8]> =
        (0..n).map(|i| std::array::from_fn(|lane| (7 - lane as u64) * n + i)).collect();
    let with_sparse = constants(|c| (c.sparse_depth, c.gamma_exponent) = (Some(1), Some(0.25)));
    for seed in 0..3 {
        let algorithm = Algorithm::new(0.25).constants(with_sparse).seed(seed);
        let dense = algorithm.genuine_lis_of_blocks(&lanes, |_, _| true).unwrap();
        assert_eq!((dense.decided_by, dense.counters.sparse_calls), (Some(Decider::Dense), 0));
        assert!((n / 2..=n).contains(&dense.length));

        let sparse = algorithm.genuine_lis_of_blocks(&lanes, |_, lane| lane == 5).unwrap();
        assert_eq!(sparse.decided_by, Some(Decider::Sparse));
        assert!((n / 5..=n).contains(&sparse.length), "{sparse:?}");
        // The sparse estimator's Block-LIS was no base case: it called Genuine-LIS in its turn.
        assert!(sparse.counters.genuine_calls > 1 && sparse.counters.depth == 2);
        assert!(sparse.counters.tests < 8 * n);
    }
}

#[test]
fn the_default_tests_its_intervals_with_base_cases() {
    let outcome = Algorithm::new(1.0 / 32.0).lis(&from_fn(1 << 18, |i| i)).unwrap();
    let counters = outcome.counters;
    assert_eq!((outcome.decided_by, counters.depth), (Some(Decider::Dense), 2));
    assert!(counters.local_calls > 30 && counters.local_calls == counters.base_cases);
}

#[test]
fn the_recursive_preset_cuts_twice_and_runs_the_sparse_estimator_on_a_sample() {
    let n = 1 << 20;
    let estimator = Estimator::new().method(Method::Paper).constants("recursive".parse().unwrap());
    let found = estimator.estimate(&from_fn(n, |i| i)).unwrap();
    let counters = found.counters.as_ref().unwrap();
    assert_eq!((counters.cuts, counters.depth, counters.reads), (2, 3, found.reads));
    assert!(counters.sparse_calls > 0 && counters.local_calls > counters.base_cases);
    assert!(found.reads < n * 2 / 3 && (n / 8..=n).contains(&found.lower), "{found:?}");
}

#[test]
fn every_preset_has_a_name() {
    let presets = [Constants::default(), Constants::recursive(), Constants::literal()];
    assert_eq!(Constants::PRESETS.map(|name| name.parse::<Constants>().unwrap()), presets);
    let refusal = "fast".parse::<Constants>().unwrap_err().to_string();
    assert!(Constants::PRESETS.iter().all(|name| refusal.contains(name)));
}

#[test]
fn the_sparse_estimator_keeps_its_share_of_one_lane_however_many_there_are() {
    let n = 1 << 13;
    for lanes in [4, 16] {
        let blocks: Vec<Vec<u64>> =
            (0..n).map(|i| (0..lanes).map(|lane| (lanes - lane) * n + i).collect()).collect();
        for seed in 0..4 {
            let run = |constants| {
                let algorithm = Algorithm::new(0.25).constants(constants).seed(seed);
                algorithm.genuine_lis_of_blocks(&blocks, |_, lane| lane as u64 == seed).unwrap()
            };
            let (both, dense) = (run(Constants::recursive()), run(Constants::calibrated()));
            assert!((n * 3 / 10..=n).contains(&both.length) && dense.length <= n / lanes);
            assert_eq!((both.decided_by, both.counters.sparse_wins), (Some(Decider::Sparse), 1));
            assert!(both.counters.tests < n * lanes * 6 / 10);
        }
    }
}

#[test]
fn the_papers_fan_out_gives_a_tree_of_many_levels_on_any_length() {
    let n = 300_007;
    let narrow = constants(|c| c.fan_out = FanOut::LogN);
    let algorithm = Algorithm::new(0.125).constants(narrow);
    assert_eq!(algorithm.forecast(n).unwrap().fan_outs, [19; 5]);
    let outcome = algorithm.lis(&from_fn(n, |i| i)).unwrap();
    assert_eq!(outcome.decided_by, Some(Decider::Dense));
    assert!((n / 10..=n).contains(&outcome.length), "{outcome:?}");
}
