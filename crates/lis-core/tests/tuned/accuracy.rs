//! The bounds are tight as well as true.

use crate::sources::{Logged, lis, pattern};
use lis_core::{Estimator, Order, from_fn};
use lis_patterns::{EXAMPLES, Pattern};

#[test]
fn every_long_chain_is_found_and_bounded() {
    let n = 3_000_017;
    for spec in EXAMPLES {
        let values = pattern(spec, n);
        let truth = lis(&values, Order::Increasing) as f64;
        if truth >= n as f64 / 50.0 {
            let found = Estimator::new().budget(n / 8).estimate(&values).unwrap();
            let [lower, upper] = [found.lower, found.upper].map(|bound| bound as f64 / truth);
            assert!(lower > 0.75 && upper < 1.9, "{spec}: {lower} to {upper}");
        }
    }
}

#[test]
fn the_length_of_the_input_does_not_matter() {
    for n in [1_000_000_000_000, 1 << 62] {
        for spec in ["sorted", "planted:0.1", "stairs:16", "runs:4"] {
            let pattern = Pattern::new(spec, n, 0).unwrap();
            let source = from_fn(n, |index| pattern.value(index));
            let found = Estimator::new().budget(500_000).estimate(&source).unwrap();
            let truth = pattern.known_lis().unwrap();
            assert!(found.lower <= *truth.end() && *truth.start() <= found.upper, "{spec}");
            assert!(found.ratio() < 1.25, "{spec} at {n}: {found:?}");
        }
    }
}

#[test]
fn lambda_fits_the_plan_to_a_sparse_chain() {
    let values = pattern("random", 1 << 24);
    let truth = lis(&values, Order::Increasing);
    let settings = Estimator::new().budget(2_700_000);
    let found = settings.lambda(truth as f64 / values.len() as f64).estimate(&values).unwrap();
    assert!((truth / 2..=truth).contains(&found.lower), "{found:?} for {truth}");
}

#[test]
fn true_claims_let_a_few_pages_follow_a_bent_chain_and_false_ones_prove_nothing() {
    let n = 400_000;
    for order in [Order::Increasing, Order::Decreasing] {
        let mut bent = pattern("rough:1", n);
        let mut scrambled: Vec<u64> =
            (0..bent.len()).map(|i| bent[(i ^ 512).min(399_999)]).collect();
        if !order.is_rising() {
            bent.reverse();
            scrambled.reverse();
        }
        let settings = Estimator::new().io_budget(64 * 200).order(order);
        let lower = |source: Logged| settings.estimate(&source).unwrap().lower;
        assert!(lower(Logged::paged(&bent, 200)) < n / 2);
        assert!(lower(Logged::paged(&bent, 200).claiming(&bent)) > n * 4 / 5);
        assert!(lower(Logged::paged(&scrambled, 200).claiming(&bent)) <= lis(&scrambled, order));
    }
}

#[test]
fn a_chain_hidden_in_noise_is_followed_with_reads_in_proportion_to_its_sparseness() {
    let (n, lambda) = (1 << 50, 1.0 / 256.0);
    for family in ["planted", "curved", "rough"] {
        let pattern = Pattern::new(&format!("{family}:{lambda}"), n, 0).unwrap();
        let source = from_fn(n, |index| pattern.value(index));
        let found = Estimator::new().lambda(lambda).budget(5000 * 256).estimate(&source).unwrap();
        assert!(found.lower as f64 > 0.4 * lambda * n as f64, "{family}: {found:?}");
    }
}

#[test]
fn rounds_find_a_sparse_chain_without_being_told_of_it() {
    let pattern = Pattern::new("curved:0.002", 1 << 50, 0).unwrap();
    let source = from_fn(1 << 50, |index| pattern.value(index));
    let found = Estimator::new().within(8.0).budget(6_000_000).estimate(&source).unwrap();
    assert!(found.ratio() <= 8.0, "{found:?}");
}
