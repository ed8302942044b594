//! `lis estimate` beside `lis exact` on cached Parquet files, as this project and others write them.
//!
//! The other writers need a Python with NumPy, pyarrow, polars and DuckDB: `LIS_PYTHON`, or else
//! `python3`.

use super::Report;
use super::binary::{Lis, number};
use crate::workspace;
use anyhow::{Result, ensure};
use std::process::Command;

const FILE: &str = "values.parquet";
const VALUES: &str = "values.npy";

/// The default of `lis generate`, and that of the `parquet` crate.
const PAGE_ROWS: [&str; 2] = ["2048", "20000"];

/// Makes a `table` of timestamps from the array in the first argument. The second is the `path`.
const LOAD: &str = "
import sys, duckdb, numpy, polars, pyarrow, pyarrow.parquet as pq
table = pyarrow.table({'at': numpy.load(sys.argv[1], mmap_mode='r').view('datetime64[us]')})
path = sys.argv[2]
";

/// Each writer with its defaults, and then as `lis` advises.
const WRITERS: [(&str, &str); 4] = [
    ("pyarrow", "pq.write_table(table, path)"),
    ("polars", "polars.from_arrow(table).write_parquet(path)"),
    ("DuckDB", "duckdb.from_arrow(table).write_parquet(path)"),
    (
        "pyarrow, as advised",
        "pq.write_table(table, path, write_page_index=True, max_rows_per_page=2048, \
         use_dictionary=False)",
    ),
];

/// Large row groups and then far more tiny ones, as a writer that flushes often leaves them.
const UNEVEN_ROWS: u64 = 250 * 16_384 + 4000 * 8;
const UNEVEN: &str = "
with pq.ParquetWriter(path, table.schema) as writer:
    writer.write_table(table[:250 * 16384], 16384)
    writer.write_table(table[250 * 16384:], 8)
";

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (lis, n) = (Lis::build()?, if full { "1e8" } else { "3e7" });
    let length = pattern_length(&lis, "jitter:100", n)?;
    for page_rows in PAGE_ROWS {
        lis.json(&[
            "generate",
            "jitter:100",
            "--n",
            n,
            "--page-rows",
            page_rows,
            "--output",
            FILE,
        ])?;
        measure(report, &lis, &format!("jitter:100, {n} rows, pages of {page_rows}"), length, &[])?;
    }
    if workspace::output(&mut python("import duckdb, numpy, polars, pyarrow")).is_err() {
        println!("Other writers are left out: neither LIS_PYTHON nor python3 has them all");
        return Ok(());
    }
    let write = |code: &str| {
        workspace::output(
            python(&format!("{LOAD}{code}")).args([VALUES, FILE].map(|f| lis.path(f))),
        )
    };
    let (family, n) = ("events:0.05", if full { "3e8" } else { "3e7" });
    let length = pattern_length(&lis, family, n)?;
    lis.json(&["generate", family, "--n", n, "--output", VALUES])?;
    for (writer, code) in WRITERS {
        write(code)?;
        measure(report, &lis, &format!("{family}, {n} rows, {writer}"), length, &[])?;
    }
    lis.json(&["generate", "sorted", "--n", &UNEVEN_ROWS.to_string(), "--output", VALUES])?;
    write(UNEVEN)?;
    measure(report, &lis, "sorted, uneven row groups, 10%", UNEVEN_ROWS, &["--io-budget", "10%"])
}

fn python(code: &str) -> Command {
    let mut command = Command::new(std::env::var_os("LIS_PYTHON").unwrap_or("python3".into()));
    command.args(["-c", code]);
    command
}

fn pattern_length(lis: &Lis, family: &str, n: &str) -> Result<u64> {
    number(&lis.json(&["exact", "--pattern", family, "--n", n])?.0, "lis")
}

/// Adds a row for the file, whose LIS is `length`. The estimates take the `flags`.
fn measure(report: &mut Report, lis: &Lis, case: &str, length: u64, flags: &[&str]) -> Result<()> {
    let mut exact_seconds = f64::INFINITY;
    for _ in 0..3 {
        let (exact, seconds) = lis.json(&["exact", FILE])?;
        ensure!(number(&exact, "lis")? == length, "the file gives {exact}, not {length}");
        exact_seconds = exact_seconds.min(seconds);
    }
    let estimates = lis.estimates(&[&[FILE], flags].concat(), length..=length, || Ok(()))?;
    let size = lis.path(FILE).metadata()?.len();
    report.row(
        case,
        &[
            ("read %", 100.0 * estimates.bytes_read as f64 / size as f64),
            ("seconds", estimates.seconds),
            ("exact s", exact_seconds),
            ("speed-up", exact_seconds / estimates.seconds),
            ("lower", estimates.lower),
            ("upper", estimates.upper),
        ],
    );
    Ok(())
}
