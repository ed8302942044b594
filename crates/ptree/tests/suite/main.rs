//! The tests of the crate, in one binary.

mod gather;
mod on_demand;
mod preprocess;
mod simulate;
mod sods;
mod trim;

/// Checks a count of successes against its binomial law, to five standard deviations.
#[track_caller]
fn assert_rate(count: u64, trials: u64, rate: f64) {
    let mean = trials as f64 * rate;
    let allowed = 5.0 * (mean * (1.0 - rate)).sqrt() + 1.0;
    assert!((count as f64 - mean).abs() <= allowed, "{count} of {trials} at rate {rate}");
}
