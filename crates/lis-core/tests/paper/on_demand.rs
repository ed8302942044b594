//! The tree on demand, which takes over where the whole plan does not fit in memory.

use lis_core::paper::{Algorithm, Constants};
use lis_core::{Error, Estimator, Method, from_fn};
use lis_patterns::Pattern;
use ptree::{PrecisionTree, Shape};
use std::sync::Mutex;

const N: u64 = 1 << 20;

/// What the estimator runs if it is given no λ.
fn algorithm() -> Algorithm {
    Algorithm::new(1.0 / 32.0)
}

/// An estimator whose memory is just too little for the whole plan.
fn cramped() -> Estimator {
    let memory = algorithm().forecast(N).unwrap().bytes - 1;
    Estimator::new().method(Method::Paper).constants(Constants::calibrated()).max_memory(memory)
}

#[test]
fn what_is_read_is_counted_and_among_the_leaves_that_the_seed_fixes() {
    let forecast = algorithm().forecast(N).unwrap();
    let shape = Shape::new(N, forecast.fan_outs).unwrap();
    let leaves = PrecisionTree::on_demand(&shape, forecast.precision, 5).unwrap().plan();
    for family in ["sorted", "planted:0.5", "reversed"] {
        let (pattern, read) = (Pattern::new(family, N, 0).unwrap(), Mutex::new(Vec::new()));
        let source = from_fn(N, |i| {
            read.lock().unwrap().push(i);
            pattern.value(i)
        });
        let found = cramped().seed(5).estimate(&source).unwrap();
        let read = read.into_inner().unwrap();
        assert!(found.counters.unwrap().on_demand);
        assert!(found.reads == read.len() as u64 && found.reads < leaves.reads() * 2 / 3);
        assert!(read.iter().all(|&at| leaves.spans_in(at..at + 1).next().is_some()));
    }
}

#[test]
fn both_bounds_hold_and_are_as_good_as_from_a_whole_plan() {
    for family in ["sorted", "planted:0.5", "stairs:4"] {
        let values = Pattern::new(family, N, 0).unwrap().to_vec();
        let truth = lis_exact::len(&values) as u64;
        let total = |estimator: Estimator| -> u64 {
            let lower = |seed| {
                let found =
                    estimator.clone().confidence(0.9999).seed(seed).estimate(&values).unwrap();
                assert!((found.lower..=found.upper).contains(&truth), "{family}: {found:?}");
                found.lower
            };
            (0..8).map(lower).sum()
        };
        let (on_demand, whole) = (total(cramped()), total(cramped().max_memory(u64::MAX)));
        assert!(on_demand > whole * 3 / 4 && whole > truth / 2, "{family}: {on_demand}, {whole}");
    }
}

#[test]
fn less_memory_means_fewer_parts_and_then_a_refusal() {
    let source = from_fn(N, |i| i);
    for (constants, tenths) in [(Constants::calibrated(), 3), (Constants::recursive(), 9)] {
        let algorithm = algorithm().constants(constants);
        let memory = algorithm.forecast(N).unwrap().bytes * tenths / 10;
        let outcome = algorithm.clone().max_memory(memory).lis(&source).unwrap();
        assert!(outcome.counters.on_demand && (N / 8..=N).contains(&outcome.length), "{outcome:?}");
        assert!(matches!(algorithm.max_memory(1 << 16).lis(&source), Err(Error::Memory { .. })));
    }
}

#[test]
fn only_a_run_that_can_keep_its_limits_goes_on_demand() {
    let source = from_fn(N, |i| i);
    assert!(matches!(cramped().plan(N), Err(Error::Memory { .. })));
    let in_bytes = cramped().io_budget(4 * N).estimate(&source);
    assert!(matches!(in_bytes, Err(Error::Memory { .. })));
    assert!(cramped().budget(N / 7).estimate(&source).unwrap().reads <= N / 7);
    assert!(cramped().budget(N / 20).estimate(&source).is_err());
}
