//! The questions about tables: how soon `lis check` decides, what groups cost, and whether
//! `--max-memory` holds.

use super::binary::{Lis, number};
use super::report::Report;
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs::File;
use std::io::{BufWriter, Write};

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let lis = Lis::build()?;
    checks(report, &lis, if full { "2^26" } else { "2^25" })?;
    groups(report, &lis, if full { 1_000_000 } else { 100_000 })?;
    memory(report, &lis)
}

/// 30% of the values are displaced, so about 70% are in order.
fn checks(report: &mut Report, lis: &Lis, n: &str) -> Result<()> {
    for (pattern, name) in
        [("planted:0.7", "a.npy"), ("late:0.3", "a.npy"), ("late:0.3", "a.parquet")]
    {
        lis.json(&["generate", pattern, "--n", n, "--output", name])?;
        let size = lis.path(name).metadata()?.len() as f64;
        for (min, passes) in [("50%", true), ("95%", false)] {
            let done = lis.command(&["check", name, "--min", min]).output()?;
            let check: Value = serde_json::from_slice(&done.stdout)?;
            ensure!(check["passed"] == passes, "{pattern} at {min}: {check}");
            let read = 100.0 * number(&check, "bytes_read")? as f64 / size;
            report.row(format!("check {pattern} {name} --min {min}"), &[("% read", read)]);
        }
        std::fs::remove_file(lis.path(name))?;
    }
    Ok(())
}

/// The groups take turns. Within each, every second value is out of order.
fn groups(report: &mut Report, lis: &Lis, most: u64) -> Result<()> {
    for (count, each) in [(most / 10, 2), (most, 2), (most, 20)] {
        let line = |row: u64| format!("device-{},{}", row % count, (row / count) ^ 1);
        write_lines(lis, "groups.csv", "device,t", (0..count * each).map(line))?;
        let arguments = ["exact", "groups.csv", "--column", "t", "--group-by", "device"];
        let (found, seconds) = lis.json(&arguments)?;
        ensure!(number(&found, "lis")? == count * each / 2, "{count} groups: {found}");
        let figures = [("seconds", seconds), ("peak MiB", lis.peak_mebibytes(&arguments)?)];
        report.row(format!("{count} groups, {} rows", count * each), &figures);
    }
    Ok(())
}

fn memory(report: &mut Report, lis: &Lis) -> Result<()> {
    let wide = |cell: &dyn Fn(u64) -> String| (0..100_000).map(cell).collect::<Vec<_>>().join(",");
    let rows = (0..40).map(|row| wide(&|column| (row + column % 7).to_string()));
    write_lines(lis, "wide.csv", &wide(&|column| format!("c{column}")), rows)?;
    // Until the last row, day and month could be either way round.
    let dates =
        (0..4_000_000).map(|row| format!("{:02}/{:02}/2024", 1 + row % 12, 1 + row / 12 % 12));
    write_lines(lis, "dates.csv", "day", dates.chain(["31/12/2024".into()]))?;
    write_lines(lis, "words.csv", "word", (0..4_000_000).map(|row| format!("id-{:020}", row ^ 1)))?;
    lis.json(&["generate", "planted:0.5", "--n", "2^25", "--output", "long.npy"])?;
    let cases = [
        ("estimate", "wide.csv", 64),
        ("estimate", "wide.csv", 256),
        ("estimate", "dates.csv", 8),
        ("estimate", "words.csv", 32),
        ("exact", "long.npy", 32),
    ];
    for (command, name, limit) in cases {
        let arguments = [command, name, "--max-memory", &format!("{limit}MiB")];
        let answered = lis.command(&arguments).output()?.status.success();
        let figures = [
            ("limit MiB", f64::from(limit)),
            ("peak MiB", lis.peak_mebibytes(&arguments)?),
            ("answered", f64::from(u8::from(answered))),
        ];
        report.row(format!("{command} {name}"), &figures);
    }
    Ok(())
}

fn write_lines(
    lis: &Lis,
    name: &str,
    header: &str,
    mut lines: impl Iterator<Item = String>,
) -> Result<()> {
    let mut file = BufWriter::new(File::create(lis.path(name))?);
    writeln!(file, "{header}")?;
    lines.try_for_each(|line| writeln!(file, "{line}"))?;
    Ok(file.flush()?)
}
