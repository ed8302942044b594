//! What there is to draw, in the column's own values.

use lis_core::Picture;
use lis_io::Values;
use std::ops::Range;

pub(crate) struct Scene {
    /// The rows of the points, and then those of the chain.
    pub(super) rows: Vec<u64>,
    /// One for each of the rows.
    pub(super) values: Values,
    /// Where the chain starts among them.
    pub(super) chain_start: usize,
    /// Stretches of rows, each with the share of it that is on the chain.
    pub(super) profile: Vec<(Range<u64>, f64)>,
    pub(super) basis: Basis,
}

/// The rows that the chain was looked for in.
#[derive(Clone, Copy)]
pub(super) enum Basis {
    Sample,
    /// This many rows of a full pass.
    Excerpt(u64),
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
}
