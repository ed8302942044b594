//! The tuned method: its accuracy, its cost on a huge input, and adaptive rounds beside `exact`.

use super::binary::{Lis, number};
use super::{Report, timing};
use anyhow::{Result, ensure};
use lis_core::{Estimate, Estimator, from_fn};
use lis_patterns::{EXAMPLES, Pattern};
use std::ops::RangeInclusive;

/// Settings at which the LIS is only a few percent of the input, or sparser still.
const HARD: &[&str] = &[
    "stairs:100",
    "batches:90",
    "burst:0.01",
    "decoys:32",
    "jitter:1000",
    "jitter:10000",
    "xor:0x555",
    "rough:0.01",
    "handover:32",
    "walk:0.01",
];

const HUGE: u64 = 1_000_000_000_000;

/// Accuracy at a budget of 1%, and on `random` with λ given and 2%.
pub(super) fn accuracy(report: &mut Report, full: bool) -> Result<()> {
    let (power, seeds, hard) = if full { (27, 9, HARD) } else { (24, 3, &[][..]) };
    let binary = Lis::build()?;
    for spec in EXAMPLES.iter().chain(hard) {
        row(report, &binary, spec, power, seeds, |n, _| Estimator::new().budget(n / 100))?;
    }
    let sparse = |n: u64, lis: u64| Estimator::new().budget(n / 50).lambda(lis as f64 / n as f64);
    row(report, &binary, "random", power + 3, seeds, sparse)
}

/// `settings` takes n and the LIS.
fn row(
    report: &mut Report,
    binary: &Lis,
    spec: &str,
    power: u32,
    seeds: u64,
    settings: impl Fn(u64, u64) -> Estimator,
) -> Result<()> {
    let n = 1u64 << power;
    let pattern = Pattern::new(spec, n, 0)?;
    let source = from_fn(n, |index: u64| pattern.value(index));
    let lis = number(&binary.json(&["exact", "--pattern", spec, "--n", &n.to_string()])?.0, "lis")?;
    let mut runs: Vec<(Estimate, f64)> = Vec::new();
    for seed in 0..seeds {
        let (run, seconds) = timing::once(|| settings(n, lis).seed(seed).estimate(&source));
        runs.push((run?, seconds));
    }
    let misses = runs.iter().filter(|(run, _)| !(run.lower..=run.upper).contains(&lis)).count();
    ensure!(misses <= 1, "{misses} of {seeds} estimates of {spec} miss the LIS {lis}");
    let median = |figure: fn(&(Estimate, f64)) -> f64| timing::median(runs.iter().map(figure));
    let figures = [
        ("LIS %", 100.0 * lis as f64 / n as f64),
        ("lower", median(|run| run.0.lower as f64) / lis as f64),
        ("estimate", median(|run| run.0.estimate as f64) / lis as f64),
        ("upper", median(|run| run.0.upper as f64) / lis as f64),
        ("reads %", 100.0 * median(|run| run.0.reads as f64) / n as f64),
        ("seconds", median(|run| run.1)),
    ];
    report.row(format!("{spec}, 2^{power}"), &figures);
    Ok(())
}

/// `lis estimate` on 10^12 values with its default budget.
pub(super) fn huge(report: &mut Report, _full: bool) -> Result<()> {
    let (lis, n) = (Lis::build()?, HUGE.to_string());
    for spec in ["sorted", "planted:0.1", "stairs:16", "jitter:100"] {
        let length = huge_lis(spec)?;
        let input = ["--pattern", spec, "--n", &n];
        let estimates = lis.estimates(&input, length, || Ok(()))?;
        let arguments = [&["estimate"], &input[..]].concat();
        let figures = [
            ("lower", estimates.lower),
            ("upper", estimates.upper),
            ("reads", number(&lis.json(&arguments)?.0, "reads")? as f64),
            ("seconds", estimates.seconds),
            ("peak MiB", lis.peak_mebibytes(&arguments)?),
        ];
        report.row(format!("{spec}, 10^12"), &figures);
    }
    Ok(())
}

/// Without a formula, the LIS is scaled up from that of 2^24 values, and is good to about 0.1%.
fn huge_lis(spec: &str) -> Result<RangeInclusive<u64>> {
    if let Some(known) = Pattern::new(spec, HUGE, 0)?.known_lis() {
        return Ok(known);
    }
    let scaled = lis_exact::len(&Pattern::new(spec, 1 << 24, 0)?.to_vec()) as u64 * (HUGE >> 24);
    Ok(scaled - scaled / 1000..=scaled + scaled / 1000)
}

/// `lis estimate --within 1.1` beside `lis exact`.
pub(super) fn within(report: &mut Report, full: bool) -> Result<()> {
    let few = ["planted:0.1", "burst:0.05", "runs:16", "jitter:100", "reversed", "random"];
    let (lis, specs) = (Lis::build()?, if full { EXAMPLES } else { &few[..] });
    for spec in specs {
        let input = ["--pattern", spec, "--n", "2^27"];
        let (exact, exact_seconds) = lis.json(&[&["exact"], &input[..]].concat())?;
        let (found, seconds) =
            lis.json(&[&["estimate", "--within", "1.1"], &input[..]].concat())?;
        let (lower, upper) = (number(&found, "lower")?, number(&found, "upper")?);
        ensure!((lower..=upper).contains(&number(&exact, "lis")?), "{found} misses {exact}");
        let figures = [
            ("ratio", upper as f64 / lower as f64),
            ("reads %", 100.0 * number(&found, "reads")? as f64 / number(&found, "n")? as f64),
            ("exact s", exact_seconds),
            ("time / exact", seconds / exact_seconds),
        ];
        report.row(format!("{spec}, 2^27"), &figures);
    }
    Ok(())
}
