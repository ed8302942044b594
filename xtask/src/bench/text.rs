//! `lis exact` on cached text beside `wc -l`, and `lis estimate` on text in little memory.

use super::binary::{Lis, number};
use super::{Report, timing};
use anyhow::{Result, ensure};
use std::io::{BufWriter, Write};
use std::process::Command;

const LIST: &str = "values.txt";
const TABLE: &str = "table.csv";
const TABLE_ROWS: u64 = 1_000_000;
const THINNED_LINES: u64 = 4_000_000;
const RUNS: usize = 3;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (lis, n) = (Lis::build()?, if full { 10_000_000 } else { 2_000_000 });
    for family in ["random", "jitter:100", "sorted"] {
        for n in [n, 10 * n] {
            let length = generate(&lis, family, n)?;
            exact(report, &lis, format!("{family}, {n} lines"), &[LIST], length)?;
        }
    }
    let length = write_table(&lis, TABLE_ROWS)?;
    for column in ["integer", "decimal", "timestamp", "text"] {
        let case = format!("{column} column of four, {TABLE_ROWS} rows");
        exact(report, &lis, case, &[TABLE, "--column", column], length)?;
    }
    ["planted:0.5", "runs:16", "lanes:16"]
        .iter()
        .try_for_each(|f| thinned(report, &lis, f, THINNED_LINES))
}

/// Writes one value per line, and returns their LIS as found without the file.
fn generate(lis: &Lis, family: &str, n: u64) -> Result<u64> {
    let n = n.to_string();
    lis.json(&["generate", family, "--n", &n, "--output", LIST])?;
    number(&lis.json(&["exact", "--pattern", family, "--n", &n])?.0, "lis")
}

/// Writes four columns that are in the same order, and returns their LIS.
fn write_table(lis: &Lis, rows: u64) -> Result<u64> {
    let values: Vec<u64> = (0..rows).map(|row| row ^ 5).collect();
    let mut file = BufWriter::new(std::fs::File::create(lis.path(TABLE))?);
    writeln!(file, "integer,decimal,timestamp,text")?;
    for value in &values {
        let (seconds, hundredths) = (value / 100, value % 100);
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        let time = format!("{hour:02}:{minute:02}:{second:02}.{hundredths:02}");
        writeln!(file, "{value},{seconds}.{hundredths:02},2024-01-31T{time}Z,item{value:08}")?;
    }
    file.flush()?;
    Ok(lis_exact::len(&values) as u64)
}

/// `input` begins with the file's name.
fn exact(report: &mut Report, lis: &Lis, case: String, input: &[&str], length: u64) -> Result<()> {
    let path = lis.path(input[0]);
    let megabytes = path.metadata()?.len() as f64 / 1e6;
    let speed = |threads: &[&str]| -> Result<f64> {
        let arguments = [&["exact"], input, threads].concat();
        let (run, seconds) = timing::best_of(RUNS, || lis.json(&arguments));
        let found = run?.0;
        ensure!(number(&found, "lis")? == length, "{case} gives {found}, not {length}");
        Ok(megabytes / seconds)
    };
    let (counted, wc_seconds) =
        timing::best_of(RUNS, || Command::new("wc").arg("-l").arg(&path).output());
    ensure!(counted?.status.success(), "wc failed");
    let figures = [
        ("MB", megabytes),
        ("MB/s", speed(&[])?),
        ("1 thread MB/s", speed(&["--threads", "1"])?),
        ("wc -l MB/s", megabytes / wc_seconds),
        ("LIS", length as f64),
        ("peak MiB", lis.peak_mebibytes(&[&["exact"], input].concat())?),
    ];
    report.row(case, &figures);
    Ok(())
}

fn thinned(report: &mut Report, lis: &Lis, family: &str, n: u64) -> Result<()> {
    let length = generate(lis, family, n)?;
    for memory in ["64KiB", "1MiB"] {
        let (found, seconds) = lis.json(&["estimate", LIST, "--max-memory", memory])?;
        let (lower, upper) = (number(&found, "lower")?, number(&found, "upper")?);
        ensure!((lower..=upper).contains(&length), "{found} misses the LIS {length} of {family}");
        let share = |bound: u64| bound as f64 / length as f64;
        report.row(
            format!("{family}, {n} lines, in {memory}"),
            &[("lower", share(lower)), ("upper", share(upper)), ("seconds", seconds)],
        );
    }
    Ok(())
}
