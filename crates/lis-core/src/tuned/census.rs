//! Bounds on a count that every window shows for itself: the values present, or the rows.

use crate::bounds::Bounds;
use crate::confidence::{Catch, Caught, Draws, greatest_share, least_mean};
use std::collections::BTreeMap;

/// A census of the values that are present, and one of the rows.
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    /// The positions that were drawn from.
    n: u64,
    pub(super) present: Census,
    pub(super) rows: Census,
}

impl Counts {
    pub(super) fn new(n: u64) -> Self {
        Self { n, present: Census::default(), rows: Census::default() }
    }

    pub(crate) fn present(&self, risk: f64) -> Bounds {
        self.present.bounds(self.n, 1, risk)
    }

    pub(crate) fn rows(&self, most_per_position: u64, risk: f64) -> Bounds {
        self.rows.bounds(self.n, most_per_position, risk)
    }
}

/// The counts in the windows around independent, uniform positions.
#[derive(Clone, Debug, Default)]
pub(super) struct Census {
    /// How often each width and count was seen.
    seen: BTreeMap<(u64, u64), u64>,
    unknown: u64,
}

impl Census {
    /// Adds a draw so many times: the width of its window and the count in it, if that is known.
    pub(super) fn add(&mut self, draw: Option<(u64, u64)>, times: u64) {
        match draw {
            Some(seen) => *self.seen.entry(seen).or_default() += times,
            None => self.unknown += times,
        }
    }

    /// Bounds on the count over `n` positions, each of which counts for at most `cap`. Each side
    /// fails with probability at most `risk`, however often it is asked for as draws are added.
    fn bounds(&self, n: u64, cap: u64, risk: f64) -> Bounds {
        let most = n as f64 * cap as f64;
        let windows: Vec<Caught> = (self.seen.iter())
            .map(|(&(width, count), &times)| {
                let width = width as f64 * cap.max(1) as f64;
                Caught { width, most: width.min(count as f64), times: times as f64 }
            })
            .collect();
        let scaled = windows.iter().map(|window| (most * window.most / window.width, window.times));
        let known: f64 = windows.iter().map(|window| window.times).sum();
        let mean = scaled.clone().map(|(value, times)| value * times).sum::<f64>() / known.max(1.0);
        let draws = Draws::tallied(scaled.chain([(0.0, self.unknown as f64)]));
        let lower = least_mean(&[vec![draws]], 0.0, most, risk);
        let catch = Catch { windows, most_in_all: f64::INFINITY, unread: self.unknown as f64 };
        let upper =
            share_as_count(greatest_share(&[(1.0, &catch)], u64::MAX, risk), n.saturating_mul(cap));
        Bounds::new(lower as u64, mean.round() as u64, upper)
    }
}

/// `share` of `n`, rounded up by more than floats can lose.
pub(super) fn share_as_count(share: f64, n: u64) -> u64 {
    n.min((share * n as f64 * (1.0 + 1e-12)).ceil() as u64)
}
