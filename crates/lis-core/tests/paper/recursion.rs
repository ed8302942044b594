//! The counters show which branches ran.

use crate::constants;
use lis_core::from_fn;
use lis_core::paper::{Algorithm, Decider, FanOut};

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
fn block_lis_recurses_through_genuine_tests_below_the_root() {
    let n = 1 << 19;
    let two_cuts = constants(|c| (c.epsilon, c.thresholds_per_octave) = (Some(1.0 / 3.0), 1));
    let outcome = Algorithm::new(1.0 / 16.0).constants(two_cuts).lis(&from_fn(n, |i| i)).unwrap();
    let counters = &outcome.counters;
    assert_eq!(counters.depth, 3);
    assert!(counters.local_calls > counters.base_cases && counters.reads < n);
    assert!((1..=n).contains(&outcome.length), "{outcome:?}");
}

#[test]
fn block_lis_recurses_through_the_sparse_estimator_below_the_root() {
    let n = 1 << 20;
    let constants = constants(|c| {
        (c.sparse_depth, c.gamma_exponent, c.thresholds_per_octave) = (Some(1), Some(0.0), 1);
        (c.anchors, c.dense_samples, c.least_dense_samples) = (0.5, 0.25, 12);
    });
    let outcome = Algorithm::new(0.25).constants(constants).lis(&from_fn(n, |i| i)).unwrap();
    let counters = &outcome.counters;
    assert!(counters.sparse_calls > 0 && counters.depth >= 3, "{outcome:?}");
    assert!(counters.reads < n && (1..=n).contains(&outcome.length), "{outcome:?}");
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
