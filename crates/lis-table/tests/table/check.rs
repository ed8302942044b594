//! A pass or a fail.

use crate::fixtures::{brute_force, file, in_memory, npy, rng};
use lis_table::{Estimator, Order};
use rand::RngExt;

#[test]
fn small_inputs_are_judged_exactly_and_name_their_first_row_out_of_order() {
    for seed in 0..60 {
        let mut rng = rng(seed);
        let mut value = |row: i64| {
            rng.random_bool(0.9).then(|| if rng.random_bool(0.06) { row / 2 - 4 } else { row / 2 })
        };
        let values: Vec<Option<i64>> = (0..20).map(&mut value).collect();
        let present: Vec<(u64, i64)> =
            (0..).zip(&values).filter_map(|(row, v)| Some((row, (*v)?))).collect();
        let lis = brute_force(&present, Order::NonDecreasing, |a, b| a.1.cmp(&b.1));
        let first = present.windows(2).find(|pair| pair[1].1 < pair[0].1).map(|pair| pair[1].0);
        let line = |value: &Option<i64>| value.map_or("NA\n".into(), |value| format!("{value}\n"));
        let (text, _folder) =
            file("a.csv", format!("v\n{}", values.iter().map(line).collect::<String>()));
        for table in [text, in_memory(values)] {
            let check = |min| table.query().check(min, &Estimator::new()).unwrap();
            assert_eq!(
                (check(1.0).passed, check(1.0).first_out_of_order),
                (Some(first.is_none()), first)
            );
            let share = lis as f64 / present.len() as f64;
            assert_eq!(check(share).passed, Some(true));
            if first.is_some() {
                let short = check(share + 0.001);
                assert_eq!((short.passed, short.first_out_of_order), (Some(false), first));
            }
        }
    }
}

#[test]
fn a_threshold_is_settled_from_a_small_part_of_a_file() {
    let (n, mut rng) = (1i32 << 25, rng(1));
    let value = |row| if rng.random_bool(0.3) { rng.random_range(0..n) } else { row };
    let (table, _folder) = npy("<i4", n as usize, (0..n).map(value).flat_map(i32::to_le_bytes));
    for (min, passed) in [(0.5, true), (0.95, false), (1.0, false)] {
        let check = table.query().check(min, &Estimator::new()).unwrap();
        assert_eq!((check.passed, check.first_out_of_order.is_some()), (Some(passed), !passed));
        let cost = check.report.cost;
        assert!(min == 1.0 || cost.bytes_read * 20 < cost.file_size.unwrap(), "{cost:?}");
    }
}

#[test]
fn missing_values_do_not_fail_a_sampled_check() {
    let table = in_memory((0..1 << 23).map(|row| (row % 3 == 0).then_some(row)));
    assert_eq!(table.query().check(0.8, &Estimator::new()).unwrap().passed, Some(true));
}

#[test]
fn a_budget_that_cannot_settle_it_gives_no_verdict() {
    let table = in_memory((0..1 << 20).map(|row| Some(row ^ 1)));
    assert_eq!(table.query().check(0.5, &Estimator::new().budget(2000)).unwrap().passed, None);
    assert!(table.query().check(1.5, &Estimator::new()).unwrap_err().is_usage());
}
