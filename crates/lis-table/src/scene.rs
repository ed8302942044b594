//! What there is to draw of a run, in the column's own values.

use lis_core::Picture;
use lis_io::Values;
use std::ops::Range;

/// Some of the values that a run read, and the chain that it found. It carries no guarantee.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// The rows of the points, and then those of the chain.
    pub rows: Vec<u64>,
    /// One for each of the rows.
    pub values: Values,
    /// Where the chain starts among them.
    pub chain_start: usize,
    /// Stretches of rows, each with the share of it that is on the chain.
    pub profile: Vec<(Range<u64>, f64)>,
    /// The rows that the chain was looked for in.
    pub basis: Basis,
}

/// The rows that a [`Scene`]'s chain was looked for in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The sample.
    Sample,
    /// This many rows of a full pass.
    Excerpt(u64),
    /// All of them.
    Whole,
}

impl Scene {
    /// The picture of a sample. `values` tells what its points stand for.
    pub(crate) fn new<V>(picture: Picture<V>, values: impl FnOnce(&[(u64, V)]) -> Values) -> Self {
        let Picture { mut points, chain, profile, .. } = picture;
        let chain_start = points.len();
        points.extend(chain);
        let rows = points.iter().map(|point| point.0).collect();
        Self { rows, values: values(&points), chain_start, profile, basis: Basis::Sample }
    }

    /// For sampled text, whose `positions` are stretches of bytes: places each point at the row that
    /// it would be in if the `rows` were equally long. Only `values / positions` of a stretch's
    /// positions hold a value, so its share on the chain grows by the inverse.
    pub(crate) fn spread_over_rows(&mut self, positions: u64, rows: u64) {
        let row = |at: u64| (u128::from(at) * u128::from(rows) / u128::from(positions)) as u64;
        self.rows.iter_mut().for_each(|at| *at = row(*at));
        for (stretch, share) in &mut self.profile {
            *stretch = row(stretch.start)..row(stretch.end);
            *share = (*share * positions as f64 / rows.max(1) as f64).min(1.0);
        }
    }
}
