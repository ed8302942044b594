//! The paper's method beside the tuned one, and the sweep behind its default constants.

use super::report::Report;
use super::timing::{median, once};
use anyhow::{Result, ensure};
use lis_core::paper::{Algorithm, Constants, FanOut};
use lis_core::{Estimate, Estimator, Method, from_fn};
use lis_patterns::Pattern;
use rayon::prelude::*;

/// The additive error of the paper's method if it is given no λ.
const DEFAULT_ERROR: f64 = 1.0 / 32.0;

/// The share of the LIS that the method must keep where the LIS is just λn.
const PROMISED_SHARE: f64 = 0.01;

/// The families on which a setting must keep [`LEAST_SHARE`] of the LIS, in the median.
const CALIBRATION_FAMILIES: [&str; 2] = ["sorted", "planted:0.5"];
const LEAST_SHARE: f64 = 0.1;

/// Settings are compared by their expected reads on this many values.
const REFERENCE_LEN: u64 = 1 << 30;

/// One run, with its bounds as shares of the LIS.
struct Run {
    estimate: Estimate,
    lower: f64,
    upper: f64,
    upper_holds: bool,
    seconds: f64,
}

/// Fails if `lower` is above the LIS. `upper` uses up its risk, so a sweep is bound to see it miss.
fn run(estimator: &Estimator, family: &str, n: u64, seed: u64) -> Result<Run> {
    let pattern = Pattern::new(family, n, seed)?;
    let (least, most) = pattern.known_lis().map_or_else(
        || {
            let lis = lis_exact::len(&pattern.to_vec()) as u64;
            (lis, lis)
        },
        |known| known.into_inner(),
    );
    let source = from_fn(n, |i| pattern.value(i));
    let (estimate, seconds) = once(|| estimator.clone().seed(seed).estimate(&source));
    let estimate = estimate?;
    ensure!(estimate.lower <= most, "{family}: {estimate:?} is above the LIS");
    let lis = (least + most) as f64 / 2.0;
    let (lower, upper) = (estimate.lower as f64 / lis, estimate.upper as f64 / lis);
    Ok(Run { upper_holds: estimate.upper >= least, estimate, lower, upper, seconds })
}

fn with_constants(constants: Constants) -> Estimator {
    Estimator::new().method(Method::Paper).constants(constants)
}

fn planned_percent(constants: Constants, n: u64) -> Result<f64> {
    let forecast = Algorithm::new(DEFAULT_ERROR).constants(constants).forecast(n)?;
    Ok(100.0 * forecast.expected_reads as f64 / n as f64)
}

/// What the presets read and find, and whether the method keeps the promise of λ.
pub(super) fn compare(report: &mut Report, full: bool) -> Result<()> {
    planned(report)?;
    beside_tuned(report, full)?;
    promise(report, full)?;
    recursion(report, full)
}

/// The reads of a whole plan against n, and then against the additive error.
fn planned(report: &mut Report) -> Result<()> {
    let mut two_cuts = Constants::calibrated();
    two_cuts.epsilon = Some(1.0 / 3.0);
    let mut sparse = Constants::calibrated();
    sparse.sparse_depth = Some(1);
    for power in [20, 30, 40, 50, 60] {
        let mut figures = Vec::new();
        for name in Constants::PRESETS {
            figures.push((name, planned_percent(name.parse()?, 1 << power)?));
        }
        figures.push(("ε = 1/3", planned_percent(two_cuts, 1 << power)?));
        figures.push(("sparse_depth 1", planned_percent(sparse, 1 << power)?));
        report.row(format!("planned %, n = 2^{power}"), &figures);
    }
    for inverse in [32, 256, 2048] {
        let reads = Algorithm::new(1.0 / f64::from(inverse)).forecast(1 << 40)?.expected_reads;
        report.row(format!("planned, n = 2^40, error 1/{inverse}"), &[("reads", reads as f64)]);
    }
    Ok(())
}

/// The tuned method gets the reads of the calibrated preset as its budget.
fn beside_tuned(report: &mut Report, full: bool) -> Result<()> {
    let (literal, calibrated) = (Constants::literal(), Constants::calibrated());
    let mut cases = vec![("sorted", 22, true), ("planted:0.5", 22, true)];
    let families = ["sorted", "planted:0.5", "planted:0.1", "stairs:16", "runs:16", "lanes:16"];
    cases.extend(families.map(|family| (family, if full { 30 } else { 24 }, false)));
    for (family, power, with_literal) in cases {
        let n = 1 << power;
        let paper = run(&with_constants(calibrated), family, n, 1)?;
        let tuned = run(&Estimator::new().budget(paper.estimate.reads), family, n, 1)?;
        let mut runs = vec![("calibrated", paper), ("tuned", tuned)];
        if with_literal {
            runs.insert(0, ("literal", run(&with_constants(literal), family, n, 1)?));
        }
        for (name, run) in runs {
            ensure!(run.upper_holds, "{family}: {:?} is below the LIS", run.estimate);
            report.row(
                format!("{family}, n = 2^{power}, {name}"),
                &[
                    ("reads %", 100.0 * run.estimate.reads as f64 / n as f64),
                    ("lower/LIS", run.lower),
                    ("upper/LIS", run.upper),
                    ("seconds", run.seconds),
                ],
            );
        }
    }
    Ok(())
}

/// Inputs whose LIS is just λn, and then one that needs the tree on demand.
fn promise(report: &mut Report, full: bool) -> Result<()> {
    let (power, inverse, seeds) = if full { (26, 32, 3) } else { (23, 8, 1) };
    let sparse =
        ["planted", "rough", "burst"].map(|kind| format!("{kind}:{}", 1.0 / inverse as f64));
    let even = ["stairs", "runs", "lanes"].map(|kind| format!("{kind}:{inverse}"));
    let mut cases: Vec<_> =
        sparse.into_iter().chain(even).map(|family| (family, power, inverse, seeds)).collect();
    cases.push(("sorted".into(), if full { 40 } else { 34 }, 4, 1));
    for (family, power, inverse, seeds) in cases {
        let estimator = Estimator::new().method(Method::Paper).lambda(1.0 / inverse as f64);
        let runs = (1..=seeds).map(|seed| run(&estimator, &family, 1 << power, seed));
        let runs = runs.collect::<Result<Vec<Run>>>()?;
        let least = runs.iter().map(|run| run.lower).fold(1.0, f64::min);
        report.row(
            format!("{family}, n = 2^{power}, λ = 1/{inverse}"),
            &[
                ("reads", median(runs.iter().map(|run| run.estimate.reads as f64))),
                ("lower/LIS", median(runs.iter().map(|run| run.lower))),
                ("least", least),
                ("seconds", median(runs.iter().map(|run| run.seconds))),
            ],
        );
        ensure!(least >= PROMISED_SHARE, "{family}: a seed kept only {least} of the LIS");
    }
    Ok(())
}

/// The recursive preset, with the counters that show what ran.
fn recursion(report: &mut Report, full: bool) -> Result<()> {
    let power = if full { 24 } else { 21 };
    for family in ["sorted", "stairs:4", "planted:0.5"] {
        let run = run(&with_constants(Constants::recursive()), family, 1 << power, 1)?;
        let counters = run.estimate.counters.unwrap_or_default();
        report.row(
            format!("{family}, n = 2^{power}, recursive"),
            &[
                ("reads %", 100.0 * counters.reads as f64 / f64::from(1 << power)),
                ("lower/LIS", run.lower),
                ("cuts", counters.cuts.into()),
                ("sparse calls", counters.sparse_calls as f64),
                ("sparse wins", counters.sparse_wins as f64),
                ("seconds", run.seconds),
            ],
        );
        ensure!(counters.cuts == 2 && counters.sparse_calls > 0, "{family}: {counters:?}");
    }
    Ok(())
}

/// A grid over the two sample sizes, and then each other constant moved away from the default.
pub(super) fn calibrate(report: &mut Report, full: bool) -> Result<()> {
    let (n, seeds) = if full { (1 << 22, 9) } else { (1 << 19, 3) };
    let mut measure = |name: &str, constants: Constants| -> Result<(f64, f64)> {
        let percent = planned_percent(constants, REFERENCE_LEN)?;
        let mut figures = vec![("reads % at 2^30", percent)];
        if Algorithm::new(DEFAULT_ERROR).constants(constants).forecast(n)?.whole_input {
            report.row(name, &figures);
            return Ok((percent, 0.0));
        }
        for family in CALIBRATION_FAMILIES {
            let estimator = with_constants(constants);
            let lower = |seed| Ok(run(&estimator, family, n, seed)?.lower);
            let shares = (0..seeds).into_par_iter().map(lower).collect::<Result<Vec<f64>>>()?;
            figures.push((family, median(shares.into_iter())));
        }
        report.row(name, &figures);
        Ok((percent, figures[1..].iter().map(|figure| figure.1).fold(1.0, f64::min)))
    };

    let mut passing = Vec::new();
    for anchors in [8.0, 16.0, 32.0, 64.0] {
        for tests in [16.0, 32.0, 64.0] {
            let (percent, share) =
                measure(&format!("{anchors} anchors, {tests} tests"), sized(anchors, tests))?;
            if share >= LEAST_SHARE {
                passing.push((percent, anchors, tests));
            }
        }
    }
    for (name, change) in VARIANTS {
        let mut constants = Constants::calibrated();
        change(&mut constants);
        measure(name, constants)?;
    }
    if let Some(&(percent, anchors, tests)) = passing.iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        let figures = [("anchors", anchors), ("tests", tests), ("reads % at 2^30", percent)];
        report.row("cheapest that keeps a tenth", &figures);
    }
    Ok(())
}

/// So many anchors per part and parts tested, with the τ at which both ask for the same precision.
fn sized(anchors: f64, tests: f64) -> Constants {
    let mut constants = Constants::calibrated();
    constants.anchors = anchors * DEFAULT_ERROR;
    constants.dense_samples = tests * DEFAULT_ERROR / 2.0;
    constants.least_dense_samples = tests as u32;
    constants.parts_factor = (tests / anchors).sqrt();
    constants
}

type Change = fn(&mut Constants);

const VARIANTS: [(&str, Change); 11] = [
    ("oversampling 2", |c| c.oversampling = Some(2)),
    ("fan-out log n", |c| c.fan_out = FanOut::LogN),
    ("parts_factor 2", |c| c.parts_factor = 2.0),
    ("epsilon 1/3", |c| c.epsilon = Some(1.0 / 3.0)),
    ("sparse_depth 1", |c| c.sparse_depth = Some(1)),
    ("dense_share 0.1, dense_slack 0.25", |c| (c.dense_share, c.dense_slack) = (0.1, 0.25)),
    ("threshold_share 0.5", |c| c.threshold_share = 0.5),
    ("thresholds_per_octave 1", |c| c.thresholds_per_octave = 1),
    ("thresholds_per_octave 4", |c| c.thresholds_per_octave = 4),
    ("exact_chains 0", |c| c.exact_chains = 0),
    ("exact_chains 0, losses not measured", |c| (c.exact_chains, c.measure_losses) = (0, false)),
];
