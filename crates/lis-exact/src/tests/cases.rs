//! Inputs with known answers.

use crate::{Order, Solver, indices, len};
use std::prelude::rust_2024::*;

#[test]
fn the_witness_is_a_subsequence_and_not_the_tails() {
    let mut solver = Solver::default();
    assert_eq!(solver.values(&[7, 8, 1, 2, 3]), [1, 2, 3]);
    assert_eq!(solver.values(&[2, 3, 1]), [2, 3]);
    assert_eq!(solver.values(&[9, 8, 1, 2, 10]), [1, 2, 10]);
    assert_eq!(indices(&[1, 4, 2, 5, 3, 6]), [0, 2, 4, 5]);
}

#[test]
fn nothing_and_one_value() {
    assert_eq!((len::<u8>(&[]), indices::<u8>(&[]).len()), (0, 0));
    assert_eq!((len(&[7]), indices(&[7])), (1, [0].into()));
}

/// The length of `values`, which is the same through the short path and through the kernels.
fn len_both_ways<T: crate::Key>(order: Order, values: &[T]) -> usize {
    let mut stream = crate::Stream::new(order);
    stream.extend(values);
    assert_eq!(Solver::new(order).len(values), stream.len());
    stream.len()
}

#[test]
fn extreme_values_are_not_padding() {
    assert_eq!(len_both_ways(Order::Increasing, &[i32::MIN, 0, i32::MAX]), 3);
    assert_eq!(len_both_ways(Order::Increasing, &[i64::MIN, 0, i64::MAX]), 3);
    assert_eq!(len_both_ways(Order::NonDecreasing, &[u64::MAX, 0, u64::MAX, u64::MAX]), 3);
    assert_eq!(len_both_ways(Order::Increasing, &[1u64 << 53, (1 << 53) + 1]), 2);
}

#[test]
fn ties_and_signed_zeros() {
    assert_eq!(Order::ALL.map(|order| len_both_ways(order, &[3, 3, 2, 3, 1])), [2, 3, 3, 4]);
    assert_eq!(Order::ALL.map(|order| len_both_ways(order, &[-0.0, 0.0])), [1, 2, 1, 2]);
    assert_eq!(Order::ALL.map(|order| len_both_ways(order, &[0.0f32, -0.0])), [1, 2, 1, 2]);
}

#[test]
fn nan_joins_no_chain_and_keeps_its_index() {
    assert_eq!(len_both_ways(Order::Increasing, &[2.0, f64::NAN, 1.0]), 1);
    assert_eq!(indices(&[f64::NAN, 4.0]), [1]);
    for order in Order::ALL {
        assert_eq!(Solver::new(order).indices(&[f32::NAN; 1000]), []);
    }
    let mut rising: Vec<f64> = (0..1000).map(f64::from).collect();
    rising[999] = f64::NAN;
    assert!(indices(&rising).into_iter().eq(0..999));
}

#[test]
fn sorted_reversed_and_rotated_on_one_thread_and_two() {
    let n = 1 << 18;
    let mut solver = Solver::default();
    let mut check = |value: &dyn Fn(usize) -> usize, length: usize| {
        let values: Vec<usize> = (0..n).map(value).collect();
        assert_eq!((solver.len(&values), solver.par_len(&values)), (length, length));
        for chain in [solver.indices(&values), solver.par_indices(&values)] {
            assert!(chain.len() == length && super::is_chain(Order::Increasing, &values, &chain));
        }
    };
    check(&|i| i, n);
    check(&|i| n - i, 1);
    check(&|i| (i + n / 2) % n, n / 2);
    check(&|i| i.min(n / 2), n / 2 + 1);
    check(&|i| i.max(n / 2), n / 2);
}

/// OEIS A047874, row 8.
#[test]
fn permutations_of_eight_have_the_published_counts() {
    let mut counts = [0; 8];
    for mut code in 0..40_320 {
        let mut permutation = Vec::new();
        for value in 0..8 {
            permutation.insert(code % (value + 1), value);
            code /= value + 1;
        }
        counts[len_both_ways(Order::Increasing, &permutation) - 1] += 1;
    }
    assert_eq!(counts, [1, 1429, 14337, 17557, 6105, 841, 49, 1]);
}

#[test]
fn the_witness_takes_four_bytes_a_value_at_most() {
    let n = 1 << 20;
    let footprint = |value: fn(u32) -> u32| {
        let mut solver = Solver::default();
        solver.indices(&(0..n as u32).map(value).collect::<Vec<_>>());
        solver.log.footprint()
    };
    let (allocated, written) = footprint(|i| if i % 2 == 0 { i } else { 0 });
    assert!(3 * n < written && written <= allocated && allocated <= n * 405 / 100);
    assert!(footprint(|i| i ^ 15).1 <= n * 105 / 100);
}

#[test]
fn orders_are_read_as_they_are_written() {
    for order in Order::ALL {
        assert_eq!(order.to_string().parse(), Ok(order));
    }
    let directions = ["asc", "ascending", "desc", "descending"].map(|name| name.parse().unwrap());
    assert_eq!(directions.map(Order::is_strict), [false; 4]);
    assert_eq!(directions.map(Order::is_rising), [true, true, false, false]);
    assert!("up".parse::<Order>().unwrap_err().to_string().contains("non-decreasing"));
}

#[test]
fn from_ordinal_inverts_ordinal_and_never_falls() {
    fn check<T: super::inputs::Number>() {
        for value in super::inputs::stretches::<T>(1, 300, true).iter().chain(T::EDGES) {
            assert!(value.ordinal().is_none_or(|ordinal| T::from_ordinal(ordinal) == *value));
        }
        let ordinals = (0..=255).map(|step| u64::MAX / 255 * step);
        assert!(ordinals.map(T::from_ordinal).is_sorted_by(|a, b| a <= b));
    }
    let checks =
        [check::<u8>, check::<u64>, check::<i16>, check::<i64>, check::<f32>, check::<f64>];
    checks.iter().for_each(|check| check());
}
