//! A sum from coarse estimates of its terms: the errors in 65,536 logs of a million lines each.
//!
//! Most logs have almost none and a few have many. For each halving of the error rate, the top tree
//! counts the logs near that rate. A high rate is cheap to recognise, so many logs are checked for
//! it; a low rate needs a close look, which few logs get. One tree serves every scale.

use ptree::{PrecisionTree, Sample, Shape, Tree, TreeError, from_fn};

const LOGS: u64 = 1 << 16;
const LINES: u64 = 1 << 20;

/// Rates below 2 to minus this power are not counted.
const SCALES: i32 = 10;

/// One line in this many is an error.
fn period(log: u64) -> u64 {
    match log % 100 {
        0 => 3,
        1..10 => 23,
        _ => 701,
    }
}

/// The share of errors among the lines of one log that are sampled at `rate`.
fn error_rate(log: Tree<'_>, rate: f64, is_error: &Sample<bool>) -> Result<f64, TreeError> {
    let lines = log.sample(rate)?;
    let first = log.span().start;
    let errors = lines.iter().filter(|line| is_error.get(first + line.leaf) == Some(&true));
    Ok(errors.count() as f64 / lines.len().max(1) as f64)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = from_fn(LOGS * LINES, |i| (i % LINES).is_multiple_of(period(i / LINES)));
    let shape = Shape::new(LOGS * LINES, [LOGS, LINES])?;
    let (_, log_shape) = shape.cut(1)?;
    let tree = PrecisionTree::draw(&shape, 1 << 18, 1)?;
    let sample = tree.plan().gather(&source)?;

    let mut sum = 0.0;
    for scale in 0..SCALES {
        let most = 0.5f64.powi(scale);
        let rate = 128.0 / most / LINES as f64;
        sum += tree.root().trim(
            1,
            log_shape.precision_for_rate(rate),
            |_, log| error_rate(log, rate, &sample),
            |logs, error_rate_of| -> Result<f64, TreeError> {
                let drawn = logs.sample(logs.max_rate())?;
                let mut slice = 0.0;
                for log in &drawn {
                    slice += error_rate_of(log.leaf)??.clamp(most / 2.0, most) - most / 2.0;
                }
                Ok(slice / drawn.len().max(1) as f64 * (LOGS * LINES) as f64)
            },
        )??;
    }
    // The slices start at the lowest rate counted, which every log here exceeds.
    sum += 0.5f64.powi(SCALES) * (LOGS * LINES) as f64;

    let exact: u64 = (0..LOGS).map(|log| LINES.div_ceil(period(log))).sum();
    let share = sample.plan().reads() as f64 / (LOGS * LINES) as f64;
    println!("estimate {sum:.0}, exact {exact}, from {:.3}% of the lines", 100.0 * share);
    Ok(())
}
