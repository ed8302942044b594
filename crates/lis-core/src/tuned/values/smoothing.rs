//! From a chain of pilot points to the knots of several curves.
//!
//! No one smoothing suits every input: a rough chain wants every knot, a chain in noise wants its
//! strays removed, and a chain that is itself noisy wants averaging.

use crate::tuned::curve::{Point, Scale};

/// A longer chain is thinned to this many knots, so that each curve stays at 2 MiB.
const MOST_KNOTS: usize = 1 << 17;

/// How many consecutive points are averaged, for each averaged curve. Each step cuts the noise of
/// a knot to about a third.
const AVERAGES: [usize; 3] = [8, 64, 512];

/// How many neighbours on each side may vouch for a point. With three, a true point between two
/// strays still has a line to lie on.
const REACH: usize = 3;

/// A point is a stray if it is this many times further off a line than the first quartile. A
/// true point's distance rarely passes that, and a stray's is of the order of the whole gap.
const STRAY_FACTOR: f64 = 16.0;

pub(super) fn smoothings(chain: &[Point], scale: Scale) -> Vec<Vec<Point>> {
    let step = chain.len().div_ceil(MOST_KNOTS).max(1);
    let knots: Vec<Point> = chain.iter().copied().step_by(step).collect();
    let mut all: Vec<Vec<Point>> = (AVERAGES.iter().filter(|&&size| knots.len() >= 4 * size))
        .map(|&size| knots.chunks_exact(size).map(|group| mean(group, scale)).collect())
        .collect();
    all.extend(without_strays(&knots, scale));
    all.push(knots);
    all
}

fn mean(group: &[Point], scale: Scale) -> Point {
    let (first, last, size) = (group[0], group[group.len() - 1], group.len() as f64);
    let steps: f64 = group.iter().map(|point| (point.position - first.position) as f64).sum();
    let rise: f64 = group.iter().map(|point| scale.rise(first.key, point.key) / size).sum();
    // The mean position is rounded up, and the key moved along the chord to match.
    let offset = (steps / size).ceil();
    let slope = scale.rise(first.key, last.key) / (last.position - first.position) as f64;
    let rise = rise + (offset - steps / size) * slope;
    let rise = if let Scale::Integer = scale { rise.round() } else { rise };
    let position = last.position.min(first.position + offset as u64);
    Point { position, key: scale.shifted(first.key, rise).clamp(first.key, last.key) }
}

/// The points that lie close to a line between two of their neighbours, if any do not.
fn without_strays(knots: &[Point], scale: Scale) -> Option<Vec<Point>> {
    let off_line = |around: &[Point]| -> f64 {
        let (point, mut least) = (around[REACH], f64::MAX);
        for left in &around[..REACH] {
            let (rise, steps) = (scale.rise(left.key, point.key), point.position - left.position);
            for right in &around[REACH + 1..] {
                let share = steps as f64 / (right.position - left.position) as f64;
                let whole = scale.rise(left.key, right.key).max(f64::MIN_POSITIVE);
                least = least.min((rise / whole - share).abs());
            }
        }
        least
    };
    let errors: Vec<f64> = knots.windows(2 * REACH + 1).map(off_line).collect();
    if errors.is_empty() {
        return None;
    }
    let quartile = *errors.clone().select_nth_unstable_by(errors.len() / 4, f64::total_cmp).1;
    let limit = STRAY_FACTOR * quartile + 1e-12;
    let inner = knots[REACH..].iter().zip(&errors);
    let kept: Vec<Point> =
        inner.filter(|&(_, &error)| error <= limit).map(|(knot, _)| *knot).collect();
    (kept.len() < errors.len()).then_some(kept)
}
