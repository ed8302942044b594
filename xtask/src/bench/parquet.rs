//! `lis estimate` beside `lis exact` on cached Parquet files with a page index.

use super::Report;
use super::binary::{Lis, number};
use anyhow::{Result, ensure};

const FAMILY: &str = "jitter:100";
const FILE: &str = "values.parquet";

/// The default of `lis generate`, and that of the `parquet` crate.
const PAGE_ROWS: [&str; 2] = ["2048", "20000"];

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (lis, n) = (Lis::build()?, if full { "1e8" } else { "3e7" });
    let length = number(&lis.json(&["exact", "--pattern", FAMILY, "--n", n])?.0, "lis")?;
    for page_rows in PAGE_ROWS {
        lis.json(&["generate", FAMILY, "--n", n, "--page-rows", page_rows, "--output", FILE])?;
        let mut exact_seconds = f64::INFINITY;
        for _ in 0..3 {
            let (exact, seconds) = lis.json(&["exact", FILE])?;
            ensure!(number(&exact, "lis")? == length, "the file gives {exact}, not {length}");
            exact_seconds = exact_seconds.min(seconds);
        }
        let estimates = lis.estimates(&[FILE], length..=length, || Ok(()))?;
        let size = lis.path(FILE).metadata()?.len();
        report.row(
            format!("{FAMILY}, {n} rows, pages of {page_rows}"),
            &[
                ("read %", 100.0 * estimates.bytes_read as f64 / size as f64),
                ("seconds", estimates.seconds),
                ("exact s", exact_seconds),
                ("speed-up", exact_seconds / estimates.seconds),
                ("lower", estimates.lower),
                ("upper", estimates.upper),
            ],
        );
    }
    Ok(())
}
