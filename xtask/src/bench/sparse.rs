//! The tuned method on a chain hidden in noise, with reads in proportion to 1/λ.

use super::{Report, timing};
use anyhow::{Context, Result, ensure};
use lis_core::{Estimate, Estimator, from_fn};
use lis_patterns::Pattern;

const N: u64 = 1 << 50;

/// The budget is this over λ.
const READS_PER_POINT: f64 = 5000.0;

pub(super) fn run(report: &mut Report, full: bool) -> Result<()> {
    let (lambdas, seeds) = if full { (&[1e-3, 1e-4][..], 5) } else { (&[1e-3][..], 3) };
    for &lambda in lambdas {
        for family in ["planted", "curved", "rough"] {
            let settings =
                Estimator::new().lambda(lambda).budget((READS_PER_POINT / lambda) as u64);
            row(report, &format!("{family}:{lambda}"), "λ given", &settings, seeds)?;
        }
    }
    // Any ratio that the upper bound of noise allows, within the reads of two or three such runs.
    let unaided = Estimator::new().within(8.0).budget(15_000_000);
    row(report, "curved:0.001", "within 8", &unaided, seeds)
}

fn row(report: &mut Report, spec: &str, how: &str, settings: &Estimator, seeds: u64) -> Result<()> {
    let pattern = Pattern::new(spec, N, 0)?;
    let lis = pattern.known_lis().context("the family has a formula")?;
    let source = from_fn(N, |index: u64| pattern.value(index));
    let mut runs: Vec<(Estimate, f64)> = Vec::new();
    for seed in 0..seeds {
        let (run, seconds) = timing::once(|| settings.clone().seed(seed).estimate(&source));
        runs.push((run?, seconds));
    }
    let misses = runs.iter().filter(|(run, _)| run.lower > *lis.end() || run.upper < *lis.start());
    ensure!(misses.count() <= 1, "estimates of {spec} miss the LIS {lis:?}");
    let median = |figure: fn(&(Estimate, f64)) -> f64| timing::median(runs.iter().map(figure));
    let figures = [
        ("lower", median(|run| run.0.lower as f64) / *lis.end() as f64),
        ("estimate", median(|run| run.0.estimate as f64) / *lis.end() as f64),
        ("upper", median(|run| run.0.upper as f64) / *lis.start() as f64),
        ("reads", median(|run| run.0.reads as f64)),
        ("seconds", median(|run| run.1)),
    ];
    report.row(format!("{spec}, 2^50, {how}"), &figures);
    Ok(())
}
