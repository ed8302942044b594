//! `RangeLis`: building it and asking it, beside a plain pass over the same values.

use super::exact::plain_loop;
use super::report::Report;
use super::timing;
use anyhow::{Result, ensure};
use lis_exact::{Order, RangeLis};
use lis_patterns::{EXAMPLES, Pattern};
use std::ops::Range;

const QUERIES: u64 = 100_000;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    EXAMPLES.iter().try_for_each(|family| measure(report, family, 5))?;
    for family in ["random", "jitter:100", "planted:0.5"] {
        (6..=if full { 7 } else { 6 }).try_for_each(|power| measure(report, family, power))?;
    }
    Ok(())
}

pub(super) fn measure(report: &mut Report, family: &str, power: u32) -> Result<()> {
    let n = 10u64.pow(power);
    let values = Pattern::new(family, n, 0)?.to_vec();
    let ends = Pattern::new(&format!("few-values:{}", n + 1), 2 * QUERIES, 1)?.to_vec();
    let range = |&[a, b]: &[u64; 2]| a.min(b) as usize..a.max(b) as usize;
    let ranges: Vec<Range<usize>> = ends.as_chunks().0.iter().map(range).collect();

    let runs = if power <= 5 { 3 } else { 1 };
    let (_, pass) = timing::best_of(3, || plain_loop(&values));
    let before = reset_peak().and(resident_bytes("VmRSS:"));
    let (index, build) = timing::best_of(runs, || RangeLis::new(&values, Order::Increasing));
    let peak =
        resident_bytes("VmHWM:").zip(before).map_or(f64::NAN, |(peak, before)| peak - before);
    let (lengths, queries): (Vec<usize>, _) =
        timing::best_of(runs, || ranges.iter().map(|range| index.len(range.clone())).collect());
    let (windows, sliding) = timing::best_of(runs, || index.windows(values.len() / 10));

    let last_window = (values.len() - values.len() / 10..values.len(), windows[windows.len() - 1]);
    for (range, length) in ranges.into_iter().zip(lengths).take(10).chain([last_window]) {
        ensure!(lis_exact::len(&values[range]) == length, "a wrong length on {family}");
    }
    let figures = [
        ("plain pass ms", pass * 1e3),
        ("build ms", build * 1e3),
        ("build ns/(n log² n)", build * 1e9 / n as f64 / (n as f64).log2().powi(2)),
        ("peak B/value", peak / n as f64),
        ("kept B/value", index.heap_bytes() as f64 / n as f64),
        ("query ns", queries * 1e9 / QUERIES as f64),
        ("windows ms", sliding * 1e3),
        ("build + queries, passes", (build + queries) / pass),
    ];
    report.row(format!("n=10^{power} {family}"), &figures);
    Ok(())
}

/// Has Linux measure the process's peak memory afresh. Memory that the allocator already holds
/// does not show in the rise, so only the figures of the large sizes are reliable.
fn reset_peak() -> Option<()> {
    std::fs::write("/proc/self/clear_refs", "5").ok()
}

fn resident_bytes(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once(field)?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0)
}
