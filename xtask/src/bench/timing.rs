//! Wall-clock measurement.

use std::hint::black_box;
use std::time::Instant;

/// The result of `work` and the seconds it took.
pub(super) fn once<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// The result of `work` and its least time in seconds over `runs` runs.
pub(super) fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (T, f64) {
    let (result, first) = once(&mut work);
    (result, (1..runs).map(|_| once(&mut work).1).fold(first, f64::min))
}

/// The middle one of at least one figure.
pub(super) fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut figures: Vec<f64> = figures.collect();
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
