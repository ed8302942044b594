//! `lis estimate` with its default settings, which read 1% of the bytes, on files of raw values.

use super::Report;
use super::binary::{Lis, number};
use anyhow::Result;
use lis_patterns::EXAMPLES;

const FILE: &str = "values.npy";

/// Families whose LIS is a smaller share of n are left out: 1% of the pages cannot bound them.
const LEAST_SHARE: f64 = 0.049;

/// The families of the short run.
const FEW: &[&str] = &["planted:0.1", "runs:16", "burst:0.05", "events:0.05", "overlap:40"];

/// Each file has 1 GiB, and is removed before the next is written.
pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (lis, n) = (Lis::build()?, 1u64 << 27);
    for spec in if full { EXAMPLES } else { FEW } {
        lis.json(&["generate", spec, "--n", &n.to_string(), "--output", FILE])?;
        let (exact, exact_seconds) = lis.json(&["exact", FILE])?;
        let length = number(&exact, "lis")?;
        if length as f64 >= LEAST_SHARE * n as f64 {
            let estimates = lis.estimates(&[FILE], length..=length, || Ok(()))?;
            let size = lis.path(FILE).metadata()?.len();
            let figures = [
                ("LIS %", 100.0 * length as f64 / n as f64),
                ("lower", estimates.lower),
                ("upper", estimates.upper),
                ("read %", 100.0 * estimates.bytes_read as f64 / size as f64),
                ("speed-up", exact_seconds / estimates.seconds),
            ];
            report.row(format!("{spec}, 1 GiB"), &figures);
        }
        std::fs::remove_file(lis.path(FILE))?;
    }
    Ok(())
}
