//! `Estimator::genuine`.

use crate::sources::{lis, pattern};
use lis_core::{Estimator, Order};
use std::sync::Mutex;

fn genuine_lis(values: &[u64], is_genuine: impl Fn(usize) -> bool) -> u64 {
    let passed = (0..values.len()).filter(|&index| is_genuine(index)).map(|index| values[index]);
    lis(&passed.collect::<Vec<u64>>(), Order::Increasing)
}

#[test]
fn tests_are_counted_made_once_and_kept_within_the_budget() {
    let values = pattern("lanes:4", 50_000);
    let truth = genuine_lis(&values, |index| index % 3 > 0);
    for budget in [1, 2, 5, 40, 1000, 20_000, 49_999, 50_000] {
        let plain = Estimator::new().budget(budget).confidence(0.9999);
        for settings in [plain.clone(), plain.within(1.01)] {
            let tested = Mutex::new(std::collections::BTreeSet::new());
            let test = |index| {
                assert!(tested.lock().unwrap().insert(index), "{index} was tested twice");
                index % 3 > 0
            };
            let found = settings.genuine(&values, test).unwrap();
            assert_eq!(found.reads, tested.lock().unwrap().len() as u64);
            assert!(found.reads <= budget && (found.lower..=found.upper).contains(&truth));
            assert_eq!(found.exact, budget == 50_000);
        }
    }
}

#[test]
fn the_genuine_chain_is_found_where_it_hides_or_moves() {
    let n = 400_000;
    let coin = pattern("few-values:2", n);
    let hides = |index: usize| index % 32 == 20 && coin[index] == 0;
    let moves = |index: usize| index % 32 == index * 32 / n as usize;
    let half = |index: usize| coin[index] == 0;
    let cases: [(&str, &(dyn Fn(usize) -> bool + Sync)); 4] =
        [("lanes:32", &hides), ("lanes:32", &moves), ("planted:0.02", &half), ("jitter:20", &half)];
    for (spec, is_genuine) in cases {
        let values = pattern(spec, n);
        let truth = genuine_lis(&values, is_genuine);
        let found = Estimator::new().budget(n / 20).genuine(&values, is_genuine).unwrap();
        assert!((truth * 3 / 4..=truth).contains(&found.lower), "{spec}: {found:?}, {truth}");
        assert!((truth..truth * 2).contains(&found.upper), "{spec}: {found:?}, {truth}");
    }
}

#[test]
fn nothing_to_test_and_nothing_that_passes() {
    assert_eq!(Estimator::new().genuine::<u8>(&[], |_| true).unwrap().upper, 0);
    let settings = Estimator::new().budget(500);
    let missing = settings.genuine(&[f32::NAN; 5000], |_| true).unwrap();
    assert_eq!((missing.upper, missing.reads), (0, 0));
    let failing = settings.genuine(&pattern("sorted", 5000), |_| false).unwrap();
    assert!(failing.lower == 0 && failing.upper < 500);
}
