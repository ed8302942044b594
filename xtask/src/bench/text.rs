//! `lis exact` on cached text beside `wc -l` and DuckDB, and `lis estimate` on 1% of a text file or on
//! all of it in little memory.

use super::binary::{Lis, number};
use super::{Report, timing};
use crate::workspace;
use anyhow::{Context, Result, ensure};
use lis_patterns::Pattern;
use std::io::{BufWriter, Write};
use std::process::Command;

const LIST: &str = "values.txt";
const TABLE: &str = "table.csv";
const TABLE_ROWS: u64 = 1_000_000;
const THINNED_LINES: u64 = 4_000_000;
const RUNS: usize = 3;
/// Timestamps in microseconds, of which one in twenty comes late.
const EVENTS: &str = "events:0.05";
/// Prints the least time of some runs of the query, without the start of Python.
const DUCKDB: &str = "import duckdb, sys, timeit
query = lambda: duckdb.execute('select max(\"at\") from read_csv(?)', [sys.argv[1]]).fetchone()
duckdb.execute('set enable_progress_bar = false')
print(min(timeit.repeat(query, number=1, repeat=int(sys.argv[2]))))";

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
    let bytes = if full { 2_000_000_000 } else { 200_000_000 };
    events(report, &lis, "events.csv", bytes)?;
    events(report, &lis, "events.jsonl", bytes)?;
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

/// A pass over about `bytes` of events, and samples of 1% of them.
fn events(report: &mut Report, lis: &Lis, name: &str, bytes: u64) -> Result<()> {
    let (path, is_csv) = (lis.path(name), name.ends_with(".csv"));
    let times = Pattern::new(EVENTS, bytes / if is_csv { 66 } else { 113 }, 0)?.to_vec();
    let mut file = BufWriter::new(std::fs::File::create(&path)?);
    if is_csv {
        writeln!(file, "id,at,user,action,amount")?;
    }
    for (id, &time) in times.iter().enumerate() {
        let (at, user, cents) = (timestamp(time), time % 999_983, time % 49_999);
        let action = ["view", "add to cart", "search", "check out"][time as usize % 4];
        let amount = format!("{}.{:02}", cents / 100, cents % 100);
        match is_csv {
            true => writeln!(file, "{id},{at},user{user},{action},{amount}"),
            false => writeln!(
                file,
                r#"{{"id":{id},"at":"{at}","user":{{"name":"user{user}"}},"action":"{action}","amount":{amount}}}"#
            ),
        }?;
    }
    file.into_inner()?.sync_all()?;
    let (length, size) = (lis_exact::len(&times) as u64, path.metadata()?.len() as f64);
    let (input, case) = ([name, "--column", "at"], format!("{name}, {} rows", times.len()));
    let seconds = exact(report, lis, case.clone(), &input, length)?;
    if is_csv {
        let python = std::env::var_os("LIS_PYTHON").unwrap_or_else(|| "python3".into());
        match workspace::output(Command::new(&python).args(["-c", "import duckdb"])) {
            Ok(_) => {
                let mut query = Command::new(python);
                query.args(["-c", DUCKDB]).arg(&path).arg(RUNS.to_string());
                let theirs: f64 =
                    workspace::output(&mut query)?.parse().context("DuckDB's time")?;
                let figures = [
                    ("lis exact s", seconds),
                    ("DuckDB max s", theirs),
                    ("times as fast", theirs / seconds),
                ];
                report.row(case.clone(), &figures);
            }
            Err(_) => println!("DuckDB is left out: neither LIS_PYTHON nor python3 has it"),
        }
    }
    let sampled =
        lis.estimates(&[&input[..], &["--io-budget", "1%"]].concat(), length..=length, || Ok(()))?;
    let figures = [
        ("lower", sampled.lower),
        ("upper", sampled.upper),
        ("% read", 100.0 * sampled.bytes_read as f64 / size),
        ("seconds", sampled.seconds),
    ];
    report.row(format!("{case}, 1%"), &figures);
    Ok(std::fs::remove_file(path)?)
}

/// Microseconds since 1970 in ISO 8601. Every fourth year is a leap year until 2100.
fn timestamp(microseconds: u64) -> String {
    let (seconds, fraction) = (microseconds / 1_000_000, microseconds % 1_000_000);
    let days = seconds / 86_400 + 365 + 366;
    let (mut year, mut month, mut day) = (1968 + 4 * (days / 1461), 0, days % 1461);
    loop {
        let february = if year % 4 == 0 { 29 } else { 28 };
        let length = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        let Some(rest) = day.checked_sub(length) else { break };
        (day, year, month) = (rest, year + u64::from(month == 11), (month + 1) % 12);
    }
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!(
        "{year}-{:02}-{:02}T{hour:02}:{minute:02}:{second:02}.{fraction:06}Z",
        month + 1,
        day + 1
    )
}

/// Returns the seconds that all threads take. `input` begins with the file's name.
fn exact(report: &mut Report, lis: &Lis, case: String, input: &[&str], length: u64) -> Result<f64> {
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
    let all_threads = speed(&[])?;
    let figures = [
        ("MB", megabytes),
        ("MB/s", all_threads),
        ("1 thread MB/s", speed(&["--threads", "1"])?),
        ("wc -l MB/s", megabytes / wc_seconds),
        ("LIS", length as f64),
        ("peak MiB", lis.peak_mebibytes(&[&["exact"], input].concat())?),
    ];
    report.row(case, &figures);
    Ok(megabytes / all_threads)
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
