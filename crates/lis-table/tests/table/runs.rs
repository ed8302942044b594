//! What every run has: a hook, a way to cancel it, and no memory of the one before.

use crate::fixtures::{Integers, file, in_memory, npy};
use lis_table::{Amount, Error, Estimator, Event, Order, Table};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[test]
fn a_second_question_gets_the_answer_of_the_first() {
    let (table, _folder) =
        npy("<u4", 1 << 20, (0..1u32 << 20).flat_map(|row| (row ^ 3).to_le_bytes()));
    let ask = || {
        let found =
            table.query().io_budget(Amount::share(1, 10)).estimate(&Estimator::new()).unwrap();
        (found.lower, found.upper, found.report.cost.bytes_read)
    };
    let first = ask();
    assert_eq!(table.query().exact().unwrap().lis, 1 << 18);
    assert_eq!(ask(), first);
}

#[test]
fn the_order_and_the_budget_may_come_from_the_estimator() {
    let table = in_memory((0..1 << 20).map(|row| Some(-row)));
    let estimator = Estimator::new().order(Order::Decreasing).budget(20_000);
    let found = table.query().estimate(&estimator).unwrap();
    assert!(found.lower > 1 << 19 && found.report.cost.reads <= 20_000 && !found.exact);
    assert_eq!(table.query().order(Order::Increasing).estimate(&estimator).unwrap().lower, 1);
}

#[test]
fn a_hook_sees_the_progress_and_can_end_the_run() {
    let table = Table::pattern("stairs:1024", 1 << 50, 0).unwrap();
    let (cancel, seen) = (table.cancel_flag(), Arc::new(AtomicU64::new(0)));
    let furthest = seen.clone();
    let query = table.query().monitor(move |event| {
        if let Event::Progress(progress) = event
            && furthest.fetch_max(progress.done, Relaxed) > 1 << 20
        {
            cancel.cancel();
        }
    });
    assert!(matches!(query.exact(), Err(Error::Cancelled)));
    assert!((1 << 20..1 << 24).contains(&seen.load(Relaxed)));
    assert!(matches!(query.estimate(&Estimator::new()), Err(Error::Cancelled)));
}

#[test]
fn a_readers_error_keeps_its_type() {
    let (table, _folder) = file("a.csv", "a,b\n1,2\n");
    let cause = |error: Error| format!("{:?}", error.input_cause());
    assert!(cause(table.column("c").exact().unwrap_err()).contains("UnknownColumn"));
    assert!(cause(table.query().exact().unwrap_err()).contains("SeveralColumns"));
    assert_eq!(table.query().exact_each().unwrap().findings.len(), 2);
}

#[test]
fn outliers_of_series_are_written_as_csv() {
    let at = Integers("at", vec![Some(1), None, Some(9), Some(2), Some(3), Some(0)]);
    let other = Integers("a \"b\"", vec![Some(0), Some(1), None, Some(3), Some(4), Some(5)]);
    let table = Table::from_series(vec![Arc::new(at), Arc::new(other)]).unwrap();
    let (witness, mut out) = (table.column("at").witness().unwrap(), Vec::new());
    assert!(witness.rows().eq([0, 3, 4]) && witness.outliers().eq([2, 5]));
    witness.write_outlier_rows(&mut out).unwrap();
    assert_eq!(String::from_utf8(out).unwrap(), "at,\"a \"\"b\"\"\"\n9,\n0,5\n");
}
