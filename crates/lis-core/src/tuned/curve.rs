//! Monotone curves from positions to keys.

use crate::value::Value;
use lis_exact::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) position: u64,
    pub(super) key: u64,
}

/// Arithmetic on keys, in the units of the values behind them.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scale {
    Integer,
    /// Keys are the ordinals of floats. A mirrored one is that of the negated float, but for the
    /// last bit.
    Float,
}

impl Scale {
    pub(super) fn of<V: Value>() -> Self {
        if V::IS_FLOAT { Self::Float } else { Self::Integer }
    }

    /// How far `high` is above `low`; finite and not negative.
    pub(super) fn rise(self, low: u64, high: u64) -> f64 {
        match self {
            Self::Integer => high.saturating_sub(low) as f64,
            Self::Float => (float_of(high) - float_of(low)).clamp(0.0, f64::MAX),
        }
    }

    /// The first key at least `by` above `key`. It never falls as `by` grows.
    pub(super) fn shifted(self, key: u64, by: f64) -> u64 {
        match self {
            Self::Integer if by < 0.0 => key.saturating_sub(-by as u64),
            Self::Integer => key.saturating_add(by.ceil() as u64),
            Self::Float => (float_of(key) + by).ordinal().unwrap_or(key),
        }
    }

    /// The key `share` of the way from `low` to `high`. It never falls as `share` grows.
    pub(super) fn between(self, low: u64, high: u64, share: f64) -> u64 {
        self.shifted(low, self.rise(low, high) * share).clamp(low, high)
    }
}

/// The float behind a key; the nearest finite one for keys beyond them.
fn float_of(key: u64) -> f64 {
    f64::from_ordinal(key).clamp(f64::MIN, f64::MAX)
}

/// Straight lines between knots. Whatever the knots, it never falls, and the lower bound rests
/// on nothing else about it.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    knots: Vec<Point>,
    scale: Scale,
}

impl Curve {
    /// The curve through `knots`, continued to both ends of `0..n` at its mean slope.
    pub(super) fn new(mut knots: Vec<Point>, scale: Scale, n: u64) -> Self {
        knots.dedup_by(|next, kept| next.position <= kept.position || next.key < kept.key);
        if let [first, .., last] = knots[..] {
            let slope = scale.rise(first.key, last.key) / (last.position - first.position) as f64;
            let start = scale.shifted(first.key, -slope * first.position as f64).min(first.key);
            let end = scale.shifted(last.key, slope * (n - last.position) as f64).max(last.key);
            knots.insert(0, Point { position: 0, key: start });
            knots.push(Point { position: n, key: end });
        }
        Self { knots, scale }
    }

    /// The key just before `position`. Half a step back, rounding cannot move a value across it.
    pub(super) fn before(&self, position: u64) -> u64 {
        let next = self.knots.partition_point(|knot| knot.position < position);
        match (self.knots.get(next.wrapping_sub(1)), self.knots.get(next)) {
            (Some(left), Some(right)) => {
                let steps = (position - left.position) as f64 - 0.5;
                self.scale.between(
                    left.key,
                    right.key,
                    steps / (right.position - left.position) as f64,
                )
            }
            (Some(only), None) | (None, Some(only)) => only.key,
            (None, None) => 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn a_curve_never_falls() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let floats = [f64::NEG_INFINITY, f64::MIN, -1.0, 0.0, 5e-324, f64::MAX, f64::INFINITY];
        let edges = floats.map(|float| float.ordinal().unwrap());
        for round in 0..4000 {
            let n = [40, 1 << 62][round % 2];
            let mut knots: Vec<Point> = (0..round % 7)
                .map(|_| {
                    let keys = [0, u64::MAX, edges[rng.random_range(0..7)], rng.random(), 1 << 63];
                    Point { position: rng.random_range(0..n), key: keys[rng.random_range(0..5)] }
                })
                .collect();
            knots.sort_by_key(|knot| knot.position);
            let mut positions: Vec<u64> = (0..40).map(|_| rng.random_range(0..=n)).collect();
            positions.extend(knots.iter().flat_map(|knot| [knot.position, knot.position + 1]));
            positions.sort_unstable();
            for scale in [Scale::Integer, Scale::Float] {
                let curve = Curve::new(knots.clone(), scale, n);
                assert!(positions.iter().map(|&at| curve.before(at)).is_sorted(), "{curve:?}");
            }
        }
    }
}
