//! Real files with known answers, in the folder that `LIS_REFERENCE_DATA` names.
//!
//! Its `expected.tsv` has a header, then on each line a file, a column (`-` for the only one), the
//! values present, and the strict and the non-decreasing length.

use crate::harness::{LIS, Run, assert_brackets, number};
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

#[test]
fn every_row_of_the_reference_table() {
    let Some(folder) = std::env::var_os("LIS_REFERENCE_DATA").map(PathBuf::from) else {
        // Straight to the stream, which the test runner does not capture.
        return writeln!(std::io::stderr(), "skipped: LIS_REFERENCE_DATA is not set").unwrap();
    };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1, "the table has no rows");
    for line in table.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let (file, column) = (cells[0], cells[1]);
        let [present, strict, weak] = [2, 3, 4].map(|cell| cells[cell].parse::<u64>().unwrap());
        for (order, lis) in [("increasing", strict), ("non-decreasing", weak)] {
            let run = |words: &[&str]| {
                let mut command = Command::new(LIS);
                command.args(words).arg(folder.join(file)).args(["--order", order, "--json"]);
                Run::of(
                    command.args((column != "-").then_some(["--column", column]).iter().flatten()),
                )
                .json()
            };
            let exact = run(&["exact"]);
            let found = (number(&exact, "n") - number(&exact, "missing"), number(&exact, "lis"));
            assert_eq!(found, (present, lis), "{file}, {column}, {order}");
            let whole = run(&["estimate"]);
            assert_eq!(["lower", "upper"].map(|bound| number(&whole, bound)), [lis; 2], "{file}");
            if present >= 20 && [".npy", ".parquet"].iter().any(|end| file.ends_with(end)) {
                assert_brackets(&run(&["estimate", "--budget", "5%"]), lis);
            }
        }
    }
}
