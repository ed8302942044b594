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

/// `cases.tsv`, in the folder that `LIS_REFERENCE_CASES` names, has a header, then on each line a
/// file, the arguments after `lis exact FILE`, and the length: a number, `error`, or `N or told`.
#[cfg(unix)]
#[test]
fn every_reference_case_in_two_gibibytes() {
    let Some(folder) = std::env::var_os("LIS_REFERENCE_CASES").map(PathBuf::from) else {
        return writeln!(std::io::stderr(), "skipped: LIS_REFERENCE_CASES is not set").unwrap();
    };
    let table = std::fs::read_to_string(folder.join("cases.tsv")).unwrap();
    assert!(table.lines().count() > 1, "the table has no rows");
    let wrong = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let mut command = Command::new("sh");
        command.args(["-c", "ulimit -v 2097152 && exec \"$@\"", "sh", LIS, "exact", "--json"]);
        let run = Run::of(command.arg(folder.join(cells[0])).args(cells[1].split_whitespace()));
        let is_refused = run.code == Some(1) && run.stderr.starts_with("error: ");
        let is_noted = run.code == Some(0) && run.stderr.contains("note: ");
        let found = serde_json::from_str(&run.stdout)
            .map(|json: serde_json::Value| json["lis"].to_string());
        let gives = |length: &str| found.as_deref().is_ok_and(|found| found == length);
        let is_right = match cells[2].strip_suffix(" or told") {
            Some(length) => gives(length) || is_refused || is_noted,
            None => gives(cells[2]) || (cells[2] == "error" && is_refused),
        };
        (!is_right).then(|| format!("{line}: {run:?}"))
    };
    let wrong: Vec<String> = table.lines().skip(1).filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
