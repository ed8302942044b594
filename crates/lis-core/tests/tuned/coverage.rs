//! At 80% confidence, each bound may miss the exact answer for a tenth of the seeds.

use crate::sources::{Logged, lis, pattern};
use lis_core::{Estimate, Estimator, Order};
use lis_patterns::EXAMPLES;
use rayon::prelude::*;

const SEEDS: u64 = 200;
const ALLOWED: usize = SEEDS as usize / 10;

/// The misses of the lower and the upper bound, after each is tightened by `cheat`.
fn misses(runs: &[Estimate], truth: u64, cheat: [f64; 2]) -> [usize; 2] {
    let too_high = runs.iter().filter(|run| run.lower as f64 * (1.0 + cheat[0]) > truth as f64);
    let too_low = runs.iter().filter(|run| (run.upper as f64) * (1.0 - cheat[1]) < truth as f64);
    [too_high.count(), too_low.count()]
}

/// Checks every family, and that the same check would catch a lower bound raised by 3% or an upper
/// one cut by 10%.
fn check(n: u64, order: Order, run: impl Fn(Estimator, &[u64]) -> Estimate + Sync) {
    let mut caught = [0, 0];
    for spec in EXAMPLES {
        let values = pattern(spec, n);
        let truth = lis(&values, order);
        let settings = Estimator::new().confidence(0.8).order(order);
        let runs: Vec<Estimate> = (0..SEEDS)
            .into_par_iter()
            .map(|seed| run(settings.clone().seed(seed), &values))
            .collect();
        assert!(runs.iter().all(|run| !run.exact && run.reads < n), "{spec} was read whole");
        assert!(runs.iter().all(|run| run.lower <= run.estimate && run.estimate <= run.upper));
        let found = misses(&runs, truth, [0.0; 2]);
        assert!(found.iter().all(|&count| count <= ALLOWED), "{spec} missed {found:?} times");
        for (caught, count) in caught.iter_mut().zip(misses(&runs, truth, [0.03, 0.1])) {
            *caught += usize::from(count > ALLOWED);
        }
    }
    assert!(caught.iter().all(|&families| families >= 2), "cheating showed in only {caught:?}");
}

#[test]
fn plans_of_values() {
    check(50_021, Order::Increasing, |e, values| e.budget(5000).estimate(values).unwrap());
}

#[test]
fn plans_of_values_with_ties_allowed() {
    check(1 << 15, Order::NonDecreasing, |e, values| e.budget(4000).estimate(values).unwrap());
}

#[test]
fn plans_of_pages() {
    check(60_013, Order::Increasing, |estimator, values| {
        estimator.io_budget(500 * 12).estimate(&Logged::paged(values, 12)).unwrap()
    });
}

#[test]
fn adaptive_rounds() {
    check(10_007, Order::Increasing, |estimator, values| {
        estimator.within(1.05).budget(7000).estimate(values).unwrap()
    });
}

#[test]
fn callers_own_tests() {
    // Each value is followed by a sorted lure that fails the test.
    check(5003, Order::Increasing, |estimator, values| {
        let lured = |(index, &value)| [value, index as u64];
        let padded: Vec<u64> = values.iter().enumerate().flat_map(lured).collect();
        estimator.budget(3000).genuine(&padded, |at| at % 2 == 0).unwrap()
    });
}
