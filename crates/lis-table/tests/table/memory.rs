//! Exact answers on many threads, and in less memory than their tails take.

use crate::fixtures::{file, in_memory, on_threads, rng};
use lis_exact::Solver;
use lis_table::{Error, Estimator, Missing, Order};
use rand::RngExt;

#[test]
fn the_exact_answer_is_the_same_at_any_thread_count_and_memory() {
    let mut rng = rng(3);
    let value = |row: i64| match rng.random_range(0..10) {
        0 => None,
        1 | 2 => Some(rng.random_range(0..1 << 20)),
        _ => Some(row / 2 * 2 + rng.random_range(0..3)),
    };
    let values: Vec<Option<i64>> = (0..1 << 20).map(value).collect();
    let present: Vec<i64> = values.iter().flatten().copied().collect();
    let missing = Missing::Counted((values.len() - present.len()) as u64);
    let table = in_memory(values);
    for order in [Order::Increasing, Order::NonDecreasing] {
        let lis = Solver::new(order).len(&present) as u64;
        assert!(lis * 8 > 2 << 20, "the tails must outgrow the smaller limit");
        for (threads, memory) in [(1, 1 << 30), (8, 1 << 30), (1, 2 << 20), (3, 2 << 20)] {
            let exact =
                on_threads(threads, || table.query().order(order).max_memory(memory).exact());
            let exact = exact.unwrap();
            assert_eq!(
                (exact.lis, exact.report.findings[0].missing),
                (lis, missing),
                "{threads} {memory}"
            );
        }
    }
}

#[test]
fn a_stream_that_outgrows_its_memory_fails_or_gives_certain_bounds() {
    let text: String = (0..50_000).map(|row| format!("{},{row}\n", row ^ 1)).collect();
    let (table, _folder) = file("a.csv", format!("v,g\n{text}"));
    let query = table.column("v").max_memory(32 << 10);
    assert!(matches!(query.exact(), Err(Error::Memory { .. })));
    assert!(matches!(query.witness(), Err(Error::TooManyRows { .. })));
    assert!(matches!(query.clone().group_by("g").exact(), Err(Error::GroupMemory { .. })));
    let found = query.estimate(&Estimator::new()).unwrap();
    assert!((found.lower..=found.upper).contains(&25_000) && found.lower > 24_000, "{found:?}");
}

#[test]
fn the_columns_of_a_wide_table_count_against_the_memory() {
    let line = |first: u64| {
        (first..first + 6000).map(|cell| cell.to_string()).collect::<Vec<_>>().join(",")
    };
    let (table, _folder) = file("a.csv", [line(1), line(2), line(0)].join("\n"));
    let refused = table.query().max_memory(2 << 20).exact_each();
    assert!(matches!(refused, Err(Error::TooManyColumns { columns: 6000, .. })));
    let report = table.query().max_memory(8 << 20).exact_each().unwrap();
    assert!(report.findings.iter().map(|finding| finding.bounds()[0].lower).eq([2; 6000]));
}
