//! `lis estimate` on objects behind a delay, beside the time to download them.
//!
//! The server runs in this process, on the loopback interface, so bandwidth is far above a real
//! store's and a download is flattered.

use super::binary::{Lis, number};
use super::report::Report;
use super::timing;
use anyhow::{Result, ensure};
use lis_io::WriteOptions;
use lis_loopback::{Fault, Server, s3_settings};
use lis_patterns::Pattern;
use rayon::prelude::*;
use serde_json::Value;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(30);
/// The share of the events that are late.
const LATE: f64 = 0.05;
/// 1 TiB of 64-bit values.
const RAW_ROWS: u64 = 1 << 37;
const SHARDS: u64 = 1000;
/// A download gets as many connections as `lis` uses.
const CONNECTIONS: usize = 128;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let store =
        Store { lis: Lis::build()?, server: Server::start()?, seeds: if full { 9 } else { 3 } };
    store.server.set_delay(DELAY);
    raw(report, &store)?;
    shards(report, &store, if full { 20 } else { 17 })
}

/// An object that is computed as it is asked for, with no faults and then with some.
fn raw(report: &mut Report, store: &Store) -> Result<()> {
    let pattern = events(RAW_ROWS)?;
    let lis = reference(&pattern);
    store.server.put_computed("lake/events.bin", 8 * RAW_ROWS, move |range| {
        let mut values = Vec::new();
        pattern.append(range.start / 8..range.end.div_ceil(8), &mut values);
        let bytes: Vec<u8> = values.into_iter().flat_map(u64::to_le_bytes).collect();
        bytes[(range.start % 8) as usize..][..(range.end - range.start) as usize].to_vec()
    });
    let input = ["s3://lake/events.bin", "--dtype", "u64"];
    let clean = store.estimate(report, "1 TiB of raw values, computed", &input, &lis)?;
    store.server.set_faults(|request| {
        let faults =
            [Fault::Refuse(503, "SlowDown"), Fault::Refuse(500, "InternalError"), Fault::Cut];
        request.number.is_multiple_of(20).then(|| faults[request.number % faults.len()].clone())
    });
    let faulty = store.estimate(report, "the same, 1 reply in 20 failing", &input, &lis)?;
    store.server.set_faults(|_| None);
    ensure!(faulty == clean, "faults changed the bounds from {clean:?} to {faulty:?}");
    Ok(())
}

fn events(rows: u64) -> Result<Pattern> {
    Ok(Pattern::new(&format!("events:{LATE}"), rows, 0)?)
}

/// A range for the LIS of events too many to solve. Those on time are a chain, and no chain has more
/// of a window than its own LIS, whose mean over evenly spaced windows is measured.
fn reference(pattern: &Pattern) -> RangeInclusive<u64> {
    const WINDOWS: u64 = 256;
    const WINDOW_ROWS: u64 = 1 << 14;
    let solve = |window: u64| {
        let (start, mut values) = (window * (pattern.len() / WINDOWS), Vec::new());
        pattern.append(start..start + WINDOW_ROWS, &mut values);
        lis_exact::len(&values) as u64
    };
    let in_windows: u64 = (0..WINDOWS).map(solve).sum();
    ((1.0 - LATE) * pattern.len() as f64) as u64
        ..=in_windows * (pattern.len() / WINDOWS / WINDOW_ROWS)
}

/// A prefix of Parquet files of 2^`power` rows each.
fn shards(report: &mut Report, store: &Store, power: u32) -> Result<()> {
    let (rows, folder) = (1 << power, store.lis.path("shards"));
    let pattern = events(SHARDS * rows)?;
    std::fs::create_dir(&folder)?;
    let write = |shard: u64| -> Result<String> {
        let name = format!("part-{shard}.parquet");
        let (path, key) = (folder.join(&name), format!("lake/shards/{name}"));
        lis_io::write(&path, rows, &WriteOptions::default(), |range| {
            let mut values = Vec::new();
            pattern.append(shard * rows + range.start..shard * rows + range.end, &mut values);
            values
        })?;
        store.server.put_computed(&key, path.metadata()?.len(), move |range| {
            read_range(File::open(&path), range).expect("the shard was just written")
        });
        Ok(key)
    };
    let keys: Vec<String> = (0..SHARDS).into_par_iter().map(write).collect::<Result<_>>()?;
    let input = ["s3://lake/shards/"];
    let (exact, exact_seconds) = store.json(&["exact", input[0]])?;
    let lis = number(&exact, "lis")?;
    let on_disk = number(&store.lis.json(&["exact", "shards"])?.0, "lis")?;
    ensure!(lis == on_disk, "the LIS is {lis} in the store and {on_disk} on disk");
    let case = format!("1,000 Parquet shards of 2^{power} rows");
    store.estimate(report, &case, &input, &(lis..=lis))?;
    let (bytes, download_seconds) = timing::once(|| store.server.download(&keys, CONNECTIONS));
    report.row(
        case,
        &[
            ("size MB", bytes? as f64 / 1e6),
            ("download s", download_seconds),
            ("exact s", exact_seconds),
            ("exact requests", number(&exact, "requests")? as f64),
        ],
    );
    Ok(())
}

fn read_range(file: std::io::Result<File>, range: Range<u64>) -> std::io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (file?, vec![0; (range.end - range.start) as usize]);
    file.seek(SeekFrom::Start(range.start))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// The command, pointed at the server.
struct Store {
    lis: Lis,
    server: Server,
    seeds: u64,
}

impl Store {
    fn json(&self, arguments: &[&str]) -> Result<(Value, f64)> {
        let mut command = self.lis.command(arguments);
        command.envs(s3_settings(&self.server.endpoint()));
        let (done, seconds) = timing::once(|| command.output());
        let done = done?;
        ensure!(done.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&done.stderr));
        Ok((serde_json::from_slice(&done.stdout)?, seconds))
    }

    /// Reports the worst of each figure over the seeds, with requests and bytes as the server counts
    /// them. Returns each seed's bounds.
    fn estimate(
        &self,
        report: &mut Report,
        case: &str,
        input: &[&str],
        lis: &RangeInclusive<u64>,
    ) -> Result<Vec<[u64; 2]>> {
        let (mut bounds, mut runs) = (Vec::new(), Vec::new());
        for seed in 0..self.seeds {
            let before = (self.server.requests().len(), self.server.bytes_sent());
            let (run, seconds) =
                self.json(&[&["estimate", "--seed", &seed.to_string()], input].concat())?;
            let requests = (self.server.requests().len() - before.0) as u64;
            ensure!(
                requests == number(&run, "requests")?,
                "the server saw {requests} requests: {run}"
            );
            bounds.push([number(&run, "lower")?, number(&run, "upper")?]);
            runs.push([
                requests as f64,
                (self.server.bytes_sent() - before.1) as f64 / 1e6,
                seconds,
            ]);
        }
        let most = |figure: usize| runs.iter().map(|run| run[figure]).fold(0.0, f64::max);
        let lower = bounds.iter().map(|[lower, _]| *lower).min().unwrap_or(0);
        let upper = bounds.iter().map(|[_, upper]| *upper).max().unwrap_or(0);
        let misses =
            bounds.iter().filter(|[lower, upper]| lower > lis.end() || upper < lis.start());
        ensure!(misses.count() <= 1, "the bounds {bounds:?} miss the LIS {lis:?}");
        report.row(
            case,
            &[
                ("requests", most(0)),
                ("MB", most(1)),
                ("seconds", most(2)),
                ("lower", lower as f64 / *lis.end() as f64),
                ("upper", upper as f64 / *lis.start() as f64),
            ],
        );
        Ok(bounds)
    }
}
