//! `lis estimate` on files that are not in the page cache, beside `cat`.

use super::binary::{Lis, number};
use super::{Report, timing};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use lis_patterns::Pattern;
use std::fs::{self, File};
use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Command, Stdio};

/// Linux counts here what this process and its finished children have fetched from disk.
const IO_COUNTS: &str = "/proc/self/io";

/// Departure times, as 64-bit integers, under the folder that `LIS_REFERENCE_DATA` names.
const FLIGHTS: &str = "npy/flights_actual_dep_epoch.npy";

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    if !Path::new(IO_COUNTS).exists() {
        eprintln!("cold: skipped, since there is no {IO_COUNTS} to count reads by");
        return Ok(());
    }
    let (lis, power) = (Lis::build()?, if full { 30 } else { 26 });
    let n = 1u64 << power;
    for family in ["jitter:100", "planted:0.5"] {
        lis.json(&["generate", family, "--n", &n.to_string(), "--output", "values.npy"])?;
        let length = match Pattern::new(family, n, 0)?.known_lis() {
            Some(length) => length,
            None => {
                number(&lis.json(&["exact", "values.npy"])?.0, "lis").map(|exact| exact..=exact)?
            }
        };
        measure(report, &format!("{family}, 2^{power}"), &lis, &["values.npy"], length)?;
    }
    let Some(folder) = std::env::var_os("LIS_REFERENCE_DATA") else {
        eprintln!("cold: the flights are skipped, since LIS_REFERENCE_DATA is not set");
        return Ok(());
    };
    let length = lay_end_to_end(&Path::new(&folder).join(FLIGHTS), n, &lis.path("values.bin"))?;
    let input = ["values.bin", "--dtype", "i64"];
    measure(report, &format!("flights, 2^{power}"), &lis, &input, length..=length)
}

/// Reports on the file that `input` starts with, then removes it.
fn measure(
    report: &mut Report,
    case: &str,
    lis: &Lis,
    input: &[&str],
    length: RangeInclusive<u64>,
) -> Result<()> {
    let path = lis.path(input[0]);
    let size = path.metadata()?.len() as f64;
    let mut counts = Vec::new();
    let mut chill = || {
        evict(&path)?;
        counts.push(fetched()?);
        Ok(())
    };
    let estimates = lis.estimates(input, length, &mut chill)?;
    chill()?;
    let (cat, cat_seconds) =
        timing::once(|| Command::new("cat").arg(&path).stdout(Stdio::null()).status());
    ensure!(cat?.success(), "cat failed");
    let by_cat = fetched()? - counts[counts.len() - 1];
    fs::remove_file(&path)?;
    if (by_cat as f64) < 0.95 * size {
        eprintln!("cold: {case} is skipped, since this file system keeps the file in memory");
        return Ok(());
    }
    let by_estimate = counts.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
    report.row(
        case,
        &[
            ("kernel %", 100.0 * by_estimate as f64 / size),
            ("reported %", 100.0 * estimates.bytes_read as f64 / size),
            ("seconds", estimates.seconds),
            ("cat s", cat_seconds),
            ("speed-up", cat_seconds / estimates.seconds),
            ("lower", estimates.lower),
            ("upper", estimates.upper),
        ],
    );
    Ok(())
}

/// Writes the file out and drops it from the page cache.
fn evict(path: &Path) -> Result<()> {
    let flags = ["oflag=nocache", "conv=notrunc,fdatasync", "count=0"];
    workspace::output(Command::new("dd").arg(format!("of={}", path.display())).args(flags))
        .map(drop)
}

fn fetched() -> Result<u64> {
    let counts = fs::read_to_string(IO_COUNTS)?;
    let count = counts.lines().find_map(|line| line.strip_prefix("read_bytes: "));
    Ok(count.context("the kernel does not count reads")?.parse()?)
}

/// Writes copies of an array, each above the one before, until there are `n` raw values. Returns
/// their LIS, which is the sum of the copies'.
fn lay_end_to_end(array: &Path, n: u64, output: &Path) -> Result<u64> {
    let bytes = fs::read(array).with_context(|| array.display().to_string())?;
    let body =
        bytes.iter().skip(10).position(|&byte| byte == b'\n').context("no .npy header")? + 11;
    let values: Vec<i64> =
        bytes[body..].as_chunks().0.iter().map(|&b| i64::from_le_bytes(b)).collect();
    let (least, most) = values.iter().min().zip(values.iter().max()).context("no values")?;
    let mut file = File::create(output)?;
    for (copy, start) in (0..).zip((0..n).step_by(values.len())) {
        let part = &values[..values.len().min((n - start) as usize)];
        let raised: Vec<_> =
            part.iter().map(|v| (v + copy * (most - least + 1)).to_le_bytes()).collect();
        file.write_all(raised.as_flattened())?;
    }
    let (copies, rest) = (n / values.len() as u64, n % values.len() as u64);
    Ok(copies * lis_exact::len(&values) as u64 + lis_exact::len(&values[..rest as usize]) as u64)
}
