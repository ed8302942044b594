//! The bounds are tight as well as true.

use crate::sources::{lis, pattern};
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
