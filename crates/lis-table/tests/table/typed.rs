//! Floats and strings are sampled as well as integers are, and as soundly.

use crate::fixtures::{npy, rng};
use lis_exact::Solver;
use lis_table::{Amount, Estimator, Order, Table};
use rand::RngExt;

#[test]
fn sorted_floats_around_zero_get_the_lower_bound_of_integers() {
    let n = 1 << 22;
    let values = || (0..n).map(|index| index - n / 2);
    let lower = |(table, _folder): (Table, _)| {
        let query = table.query().io_budget(Amount::share(1, 100));
        (0..3).map(|seed| query.estimate(&Estimator::new().seed(seed)).unwrap().lower).sum::<u64>()
    };
    let rows = n as usize;
    let wide = lower(npy("<i8", rows, values().flat_map(|v| i64::from(v).to_le_bytes())));
    let narrow = lower(npy("<i4", rows, values().flat_map(i32::to_le_bytes)));
    let double = lower(npy("<f8", rows, values().flat_map(|v| (f64::from(v) / 7.0).to_le_bytes())));
    let single = lower(npy("<f4", rows, values().flat_map(|v| (v as f32 / 8.0).to_le_bytes())));
    assert!(narrow > 3 * n as u64 / 2, "{narrow}");
    assert!(
        double * 100 >= wide * 95 && single * 100 >= narrow * 95,
        "{wide} {double} {narrow} {single}"
    );
}

fn timestamps(seconds: impl ExactSizeIterator<Item = u32>) -> (Table, tempfile::TempDir) {
    let text = |s: u32| {
        format!(
            "2025-06-{:02}T{:02}:{:02}:{:02}",
            9 + s / 86_400,
            s / 3600 % 24,
            s / 60 % 60,
            s % 60
        )
    };
    npy("|S19", seconds.len(), seconds.flat_map(|second| text(second).into_bytes()))
}

#[test]
fn timestamps_as_strings_are_told_apart() {
    let n = 1u32 << 18;
    let estimate = |(table, _folder): (Table, _), order| {
        table
            .query()
            .order(order)
            .budget(Amount::share(2, 100))
            .estimate(&Estimator::new())
            .unwrap()
    };
    for order in [Order::Increasing, Order::NonDecreasing] {
        let sorted = estimate(timestamps(0..n), order);
        assert!(sorted.lower * 10 >= u64::from(n) * 7, "{}", sorted.lower);
        assert!(
            sorted.report.findings[0].tie_share == 0.0
                && sorted.report.cost.reads <= u64::from(n) / 50
        );
        let reversed = estimate(timestamps((0..n).rev()), order);
        assert!(reversed.estimate < 10, "{reversed:?}");
    }
    let tied = estimate(timestamps((0..n).map(|row| row / 1000)), Order::NonDecreasing);
    assert!(tied.lower * 10 >= u64::from(n) * 7, "{}", tied.lower);
}

#[test]
fn bounds_on_strings_hold_where_keys_are_shared() {
    let (n, mut rng) = (20_000, rng(5));
    // Most are short and tie truly. In the middle, long ones fall far past what a key holds.
    let mut word = |row: usize| match row {
        7000..8000 | 11_000..11_900 => {
            format!("{:03}{}{:05}", row / 1000 * 10, "~".repeat(20), n - row)
        }
        _ if rng.random_bool(0.3) => format!("{:03}", rng.random_range(0..200)),
        _ => format!("{:03}", row / 100),
    };
    let words: Vec<String> = (0..n).map(&mut word).collect();
    let (table, _folder) =
        npy("|S28", n, words.iter().flat_map(|w| format!("{w:\0<28}").into_bytes()));
    for order in Order::ALL {
        let lis = Solver::new(order).len_by(&words, Ord::cmp) as u64;
        let misses = |&seed: &u64| {
            let estimator = Estimator::new().budget(5000).confidence(0.8).seed(seed);
            let found = table.query().order(order).estimate(&estimator).unwrap();
            !(found.lower..=found.upper).contains(&lis)
        };
        assert!((0..40).filter(misses).count() <= 8, "{order}");
    }
}
