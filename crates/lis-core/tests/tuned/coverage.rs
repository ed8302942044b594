//! At 80% confidence, each bound may miss the exact answer for a tenth of the seeds.

use crate::sources::{Logged, Stored, lis, pattern};
use lis_core::{Bounds, Estimate, Estimator, Order, Source};
use lis_patterns::EXAMPLES;
use rayon::prelude::*;

/// The main kinds of plan run every family with many seeds.
const SEEDS: u64 = 200;

/// Their variants run these, whose bounds come closest to the truth or vary most, with fewer.
const TELLING: &[&str] =
    &["sorted", "planted:0.5", "runs:4", "island:0.3", "patchy:0.25", "events:0.2", "overlap:6"];
const FEWER_SEEDS: u64 = 100;

/// Whether the lower bound, and the upper one, miss too often after each is tightened by `cheat`.
fn failures(runs: &[Bounds], truth: u64, cheat: [f64; 2]) -> [bool; 2] {
    let too_high = runs.iter().filter(|run| run.lower as f64 * (1.0 + cheat[0]) > truth as f64);
    let too_low = runs.iter().filter(|run| (run.upper as f64) * (1.0 - cheat[1]) < truth as f64);
    [too_high.count(), too_low.count()].map(|misses| misses > runs.len() / 10)
}

/// Checks the runs of each input, and that for two inputs the same check would catch bounds that
/// were tightened by `cheat`.
fn check_runs(inputs: impl Iterator<Item = (String, u64, Vec<Estimate>)>, cheat: [f64; 2]) {
    let mut caught = [0, 0];
    for (name, truth, runs) in inputs {
        assert!(runs.iter().all(|run| !run.exact), "{name} was read whole");
        assert!(runs.iter().all(|run| run.lower <= run.estimate && run.estimate <= run.upper));
        let bounds: Vec<Bounds> = runs.iter().map(Estimate::bounds).collect();
        assert_eq!(failures(&bounds, truth, [0.0; 2]), [false; 2], "{name}");
        for (caught, fails) in caught.iter_mut().zip(failures(&bounds, truth, cheat)) {
            *caught += usize::from(fails);
        }
    }
    assert!(caught.iter().all(|&inputs| inputs >= 2), "cheating showed in only {caught:?}");
}

fn runs(seeds: u64, order: Order, run: impl Fn(Estimator) -> Estimate + Sync) -> Vec<Estimate> {
    let settings = Estimator::new().confidence(0.8).order(order);
    (0..seeds).into_par_iter().map(|seed| run(settings.clone().seed(seed))).collect()
}

/// Every family; a lower bound raised by 3%, or an upper one cut by 10%, would be caught.
fn check(n: u64, order: Order, run: impl Fn(Estimator, &[u64]) -> Estimate + Sync) {
    let input = |spec: &&str| {
        let values = pattern(spec, n);
        let runs = runs(SEEDS, order, |settings| run(settings, &values));
        assert!(runs.iter().all(|run| run.reads < n));
        (spec.to_string(), lis(&values, order), runs)
    };
    check_runs(EXAMPLES.iter().map(input), [0.03, 0.1]);
}

/// The telling families, as the source that `store` makes of their values. Those are reversed for
/// a falling order. Bounds that were tightened by `cheat` would be caught.
fn check_stored<S: Sync>(
    n: u64,
    order: Order,
    cheat: [f64; 2],
    store: impl Fn(&[u64]) -> S,
    run: impl Fn(Estimator, &S) -> Estimate + Sync,
) {
    let input = |spec: &&str| {
        let mut values = pattern(spec, n);
        if !order.is_rising() {
            values.reverse();
        }
        let source = store(&values);
        (
            spec.to_string(),
            lis(&values, order),
            runs(FEWER_SEEDS, order, |settings| run(settings, &source)),
        )
    };
    check_runs(TELLING.iter().map(input), cheat);
}

/// Floats of both signs that compare as the values do.
fn floats(values: &[u64]) -> Vec<f64> {
    values.iter().map(|&value| (value as f64 - values[values.len() / 2] as f64) / 4.0).collect()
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

#[test]
fn falling_floats_with_lambda_given() {
    check_stored(20_011, Order::Decreasing, [0.15; 2], floats, |estimator, values| {
        estimator.lambda(0.1).budget(3000).estimate(values).unwrap()
    });
}

#[test]
fn one_plan_and_rounds_on_very_uneven_pages_with_claims() {
    for (rounds, order) in
        [(1, Order::Increasing), (2, Order::NonIncreasing), (3, Order::Decreasing)]
    {
        let store = |values: &[u64]| Stored::uneven(floats(values));
        check_stored(60_013, order, [0.15; 2], store, |estimator, file| {
            estimator.rounds(rounds).io_budget(15_000).estimate(file).unwrap()
        });
    }
}

#[test]
fn rounds_on_remote_pages() {
    let store = |values: &[u64]| {
        let mut object = Stored::fixed(values.to_vec(), 512);
        object.layout.set_request_bytes(16 << 10);
        object
    };
    check_stored(60_013, Order::NonDecreasing, [0.15; 2], store, |estimator, object| {
        estimator.rounds(3).budget(6000).request_budget(300).estimate(object).unwrap()
    });
}

#[test]
fn pooled_rounds_that_stop_as_soon_as_they_can() {
    let store = |values: &[u64]| Stored::fixed(values.to_vec(), 256);
    check_stored(60_013, Order::Increasing, [0.15; 2], store, |estimator, file| {
        estimator.within(1.1).decide(0.5).io_budget(500 * 4096).estimate(file).unwrap()
    });
}

#[test]
fn text_with_very_uneven_rows() {
    // One page holds eight times the rows of another, so the bounds are wide.
    for rounds in [1, 3] {
        check_stored(20_000, Order::Increasing, [0.8, 0.3], Stored::text, |estimator, text| {
            estimator.rounds(rounds).io_budget(300 * 4096).estimate(text).unwrap()
        });
    }
}

#[test]
fn counts_of_values_and_rows() {
    let text = Stored::text(&pattern("sorted", 20_000));
    let budgets: [fn(Estimator) -> Estimator; 2] =
        [|e| e.rounds(3).io_budget(300 * 4096), |e| e.budget(3000)];
    for budget in budgets {
        let runs =
            runs(SEEDS, Order::Increasing, |settings| budget(settings).estimate(&text).unwrap());
        assert!(runs.iter().all(|run| run.reads < text.len() / 2));
        let counts: [Vec<Bounds>; 2] = runs
            .iter()
            .map(|run| (run.present.unwrap(), run.rows.unwrap()))
            .unzip::<_, _, Vec<_>, Vec<_>>()
            .into();
        for (bounds, truth) in counts.iter().zip([20_000, 24_000]) {
            assert_eq!(failures(bounds, truth, [0.0; 2]), [false; 2]);
            assert_eq!(failures(bounds, truth, [0.4, 0.4]), [true; 2]);
        }
    }
}

#[test]
fn descents_from_the_root_in_plain_noise_and_in_tight_rising_clusters() {
    let (n, lambda) = (300_000, 1.0 / 16.0);
    let (plain, noise) = (pattern("planted:0.0625", n), pattern("random", n));
    // Each stretch of six positions has its noise packed into one rising cluster.
    let cluster = |(at, &value): (usize, &u64)| {
        if value == at as u64 { value } else { noise[at / 6] + at as u64 % 6 }
    };
    let clustered: Vec<u64> = plain.iter().enumerate().map(cluster).collect();
    let lures: Vec<u64> = (0..n as usize).map(|at| noise[at / 6] + at as u64 % 6).collect();
    let inputs = [plain, clustered, lures, pattern("rough:0.0625", n), pattern("sorted", n)];
    let input = |(index, values): (usize, &Vec<u64>)| {
        let run =
            |settings: Estimator| settings.lambda(lambda).budget(23_000).estimate(values).unwrap();
        (
            format!("input {index}"),
            lis(values, Order::Increasing),
            runs(FEWER_SEEDS, Order::Increasing, run),
        )
    };
    check_runs(inputs.iter().enumerate().map(input), [0.3, 0.3]);
}
