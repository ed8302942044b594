//! Types, orders, ties and missing values.

use crate::sources::{lis, pattern};
use lis_core::{Estimate, Estimator, Order, Value, from_fn};

const N: u64 = 200_003;

fn sampled<V: Value>(values: &[V], order: Order) -> Estimate {
    Estimator::new().budget(30_000).confidence(0.9999).order(order).estimate(values).unwrap()
}

fn assert_close(found: &Estimate, truth: u64) {
    assert!((found.lower..=found.upper).contains(&truth), "{found:?} misses {truth}");
    assert!(found.lower > truth * 7 / 10, "{found:?} is far below {truth}");
}

#[test]
fn every_order_on_every_kind_of_number() {
    for spec in ["planted:0.5", "batches:5", "jitter:20"] {
        for order in Order::ALL {
            let mut values = pattern(spec, N);
            if !order.is_rising() {
                values.reverse();
            }
            let truth = lis(&values, order);
            assert_close(&sampled(&values, order), truth);
            // Doubles hold the ranks exactly, where they might not hold the values.
            let mut sorted = values.clone();
            sorted.sort_unstable();
            let signed = |value| sorted.partition_point(|v| v < value) as i32 - N as i32 / 2;
            let signed: Vec<i32> = values.iter().map(signed).collect();
            assert_close(&sampled(&signed, order), truth);
            let singles: Vec<f32> = signed.iter().map(|&value| value as f32 / 8.0).collect();
            assert_close(&sampled(&singles, order), truth);
            let doubles: Vec<f64> = signed.iter().map(|&value| f64::from(value) * 1e303).collect();
            assert_close(&sampled(&doubles, order), truth);
        }
    }
}

#[test]
fn ties_count_only_where_the_order_allows_them() {
    for spec in ["constant", "few-values:6"] {
        let values = pattern(spec, N);
        for order in [Order::NonDecreasing, Order::NonIncreasing] {
            assert_close(&sampled(&values, order), lis(&values, order));
        }
        let strict = sampled(&values, Order::Increasing);
        assert_eq!(strict.lower, lis(&values, Order::Increasing));
        assert!(strict.tie_share > 0.9);
    }
    for extreme in [0, u64::MAX] {
        assert_close(&sampled(&vec![extreme; N as usize], Order::NonDecreasing), N);
    }
    let zeros: Vec<f64> = (0..N).map(|index| [0.0, -0.0][index as usize % 2]).collect();
    assert_close(&sampled(&zeros, Order::NonDecreasing), N);
    assert_eq!(sampled(&zeros, Order::Increasing).lower, 1);
    assert_eq!(sampled(&pattern("sorted", N), Order::Increasing).tie_share, 0.0);
}

#[test]
fn missing_values_count_in_n_and_join_no_chain() {
    for spec in ["sorted", "stairs:100"] {
        let values = pattern(spec, N);
        let kept = |index: usize| index % 7 < 3 && index % 50_000 > 9000;
        let options: Vec<Option<u64>> =
            values.iter().enumerate().map(|(index, &value)| kept(index).then_some(value)).collect();
        let floats: Vec<f64> = options.iter().map(|o| o.map_or(f64::NAN, |v| v as f64)).collect();
        let truth = lis(&options.iter().flatten().copied().collect::<Vec<_>>(), Order::Increasing);
        for found in [sampled(&options, Order::Increasing), sampled(&floats, Order::Increasing)] {
            assert!(found.n == N && (truth / 3..=truth).contains(&found.lower), "{found:?}");
            assert!((truth..truth + N / 10).contains(&found.upper), "{found:?}");
        }
    }
    let nothing = sampled(&vec![f64::NAN; N as usize], Order::NonDecreasing);
    assert!(nothing.lower == 0 && nothing.upper < N / 100);
}

#[test]
fn empty_and_one_value_inputs() {
    for settings in [Estimator::new(), Estimator::new().budget(1), Estimator::new().within(1.5)] {
        for n in [0, 1] {
            let found = settings.estimate(&from_fn(n, |_| 7u8)).unwrap();
            assert_eq!((found.n, found.lower, found.upper, found.exact), (n, n, n, true));
        }
    }
}

#[test]
fn tiny_inputs_under_every_budget() {
    for n in 2..40 {
        let values = pattern("jitter:3", n);
        let truth = lis(&values, Order::Increasing);
        for budget in 1..=n {
            let settings = Estimator::new().budget(budget).confidence(0.999_999);
            let found = settings.estimate(&values).unwrap();
            assert!(found.reads <= budget && (found.lower..=found.upper).contains(&truth));
            assert_eq!(found.exact, budget == n);
        }
    }
}
