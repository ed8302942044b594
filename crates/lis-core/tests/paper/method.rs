//! `Method::Paper`: what it reads, what it refuses and which orders it measures.

use crate::constants;
use lis_core::paper::{Algorithm, Constants, FanOut};
use lis_core::{Error, Estimator, Method, Order, from_fn};
use lis_patterns::Pattern;
use std::sync::Mutex;

fn paper() -> Estimator {
    Estimator::new().method(Method::Paper)
}

fn refusal(estimator: Estimator, n: u64) -> Error {
    estimator.estimate(&from_fn(n, |_| -> u64 { panic!("nothing may be read") })).unwrap_err()
}

#[test]
fn the_same_positions_are_read_once_whatever_the_input() {
    let n = 5_000_000;
    let estimator = paper().seed(3);
    let planned: Vec<u64> = estimator.plan(n).unwrap().spans().flatten().collect();
    for (family, least_share) in [("sorted", 3), ("planted:0.5", 20)] {
        let (pattern, read) = (Pattern::new(family, n, 0).unwrap(), Mutex::new(Vec::new()));
        let source = from_fn(n, |i| {
            read.lock().unwrap().push(i);
            pattern.value(i)
        });
        let estimate = estimator.estimate(&source).unwrap();
        let mut read = read.into_inner().unwrap();
        read.sort_unstable();
        assert!(read == planned && estimate.reads == read.len() as u64);

        let (least, most) = pattern.known_lis().unwrap().into_inner();
        assert!((most / least_share..=least).contains(&estimate.lower), "{estimate:?}");
        assert!((least..=most + most / 10).contains(&estimate.upper), "{estimate:?}");
        let main = Algorithm::new(1.0 / 32.0).confidence(0.995).seed(3);
        assert_eq!(estimate.lower, main.lis(&from_fn(n, |i| pattern.value(i))).unwrap().length);
    }
}

#[test]
fn the_planned_share_falls_as_the_input_grows() {
    let share = |power: u32| {
        let forecast = Algorithm::new(1.0 / 32.0).forecast(1 << power).unwrap();
        forecast.expected_reads as f64 / (1u64 << power) as f64
    };
    assert!(share(30) < 0.01);
    assert!((20..=62).map(share).is_sorted_by(|a, b| a > b));
}

#[test]
fn limits_are_reported_before_anything_is_read() {
    let (n, fixed) = (1 << 30, || paper().lambda(1.0 / 32.0));
    let expected = Algorithm::new(1.0 / 32.0).forecast(n).unwrap().expected_reads;
    let error = refusal(fixed().budget(1000), n);
    assert!(matches!(error, Error::Budget { needed, .. } if needed == expected));
    let error = refusal(fixed().max_memory(1 << 20), n);
    assert!(matches!(error, Error::Memory { reads, .. } if reads == expected));
    assert!(matches!(refusal(fixed(), 1 << 60), Error::Memory { .. }));
    assert!(matches!(refusal(fixed().io_budget(1 << 20), 1 << 23), Error::IoBudget { .. }));
    let error = refusal(fixed().request_budget(1000), 1 << 23);
    assert!(matches!(error, Error::RequestBudget { budget: 1000, .. }));
    assert!(matches!(refusal(fixed().within(2.0), n), Error::Adaptive(_)));
    for whole in [fixed().constants(Constants::literal()), paper().lambda(1e-9)] {
        assert!(matches!(refusal(whole, n), Error::WholeInput(reads) if reads == n));
    }
}

#[test]
fn a_tree_that_happens_to_exceed_the_budget_is_refused() {
    let n = 1 << 16;
    let budget = Algorithm::new(0.125).forecast(n).unwrap().expected_reads;
    let plans = (0..40).map(|seed| paper().lambda(0.125).budget(budget).seed(seed).plan(n));
    let reads: Vec<u64> = plans.filter_map(|plan| Some(plan.ok()?.reads())).collect();
    assert!((5..35).contains(&reads.len()) && reads.iter().all(|&reads| reads <= budget));
}

#[test]
fn lambda_is_rounded_down_to_a_power_of_two() {
    let spans = |estimator: Estimator| estimator.plan(1 << 23).unwrap().spans().collect::<Vec<_>>();
    assert!(spans(paper().lambda(0.24)) == spans(paper().lambda(0.125)));
    assert!(spans(paper().lambda(0.24)).len() > spans(paper().lambda(0.25)).len());
}

#[test]
fn small_inputs_are_the_base_case() {
    for n in [0, 1, 2, 3, 17, 100] {
        let values: Vec<u64> = (0..n).map(|i| i * 7 % 11).collect();
        let truth = lis_exact::len(&values) as u64;
        for estimator in [paper(), paper().budget(1000), paper().constants(Constants::literal())] {
            let estimate = estimator.estimate(&values).unwrap();
            assert_eq!((estimate.lower, estimate.upper, estimate.exact), (truth, truth, true));
        }
        assert_eq!(Algorithm::new(0.01).lis(&values).unwrap().length, truth);
    }
    assert!(matches!(refusal(paper().budget(99), 100), Error::WholeInput(100)));
}

#[test]
fn every_order_and_missing_values_are_respected() {
    let n = 70_001;
    let falling_in_fours = from_fn(n, |i| if i % 5 == 0 { f64::NAN } else { -((i / 5) as f64) });
    let extremes = from_fn(n, |i| if i < n / 2 { 0 } else { u64::MAX });
    let estimator = |order| paper().constants(Constants::calibrated()).order(order);
    for (order, falling, rising) in [
        (Order::Increasing, 1, 2),
        (Order::NonDecreasing, 4, n),
        (Order::Decreasing, n / 5, 1),
        (Order::NonIncreasing, n / 5 * 4, n / 2 + 1),
    ] {
        let first = estimator(order).estimate(&falling_in_fours).unwrap();
        let second = estimator(order).estimate(&extremes).unwrap();
        for (estimate, truth) in [(first, falling), (second, rising)] {
            assert!((truth / 8..=truth).contains(&estimate.lower), "{estimate:?}");
            assert!(estimate.upper >= truth && !estimate.exact, "{estimate:?}");
        }
    }
}

#[test]
fn bad_settings_are_named_and_extreme_ones_stay_sound() {
    let bad = [
        constants(|c| c.oversampling = Some(0)),
        constants(|c| c.fan_out = FanOut::Fixed(1)),
        constants(|c| c.epsilon = Some(0.0)),
        constants(|c| c.anchors = f64::NAN),
        constants(|c| c.threshold_share = 1.5),
        constants(|c| c.thresholds_per_octave = 0),
        constants(|c| c.first_cut = Some(1)),
    ];
    for constants in bad {
        assert!(matches!(refusal(paper().constants(constants), 1000), Error::Constant(_)));
    }
    assert!(matches!(Algorithm::new(f64::NAN).forecast(9), Err(Error::Lambda(_))));
    let error = Algorithm::new(0.5).block_lis(&[[1u64], [2]], 1..3, ..).unwrap_err();
    assert!(matches!(error, Error::Blocks { .. }));

    let extreme = [
        constants(|c| c.oversampling = Some(u32::MAX)),
        constants(|c| (c.fan_out, c.sparse_depth) = (FanOut::Fixed(2), Some(u32::MAX))),
        constants(|c| (c.epsilon, c.sparse_depth) = (Some(0.05), None)),
        constants(|c| c.parts_factor = 1e300),
        constants(|c| c.first_cut = Some(u64::MAX)),
        constants(|c| (c.first_cut, c.sparse_depth) = (Some(2), Some(u32::MAX))),
        constants(|c| (c.parts_factor, c.exact_chains) = (1e-300, u32::MAX)),
        constants(|c| (c.anchors, c.dense_samples, c.least_dense_samples) = (1e-300, 1e-300, 0)),
    ];
    for constants in extreme {
        let algorithm = Algorithm::new(0.25).constants(constants);
        assert!(algorithm.lis(&from_fn(3000, |i| i / 2)).unwrap().length <= 1500);
        assert!(algorithm.forecast(1 << 62).unwrap().expected_reads > 0);
    }
}
