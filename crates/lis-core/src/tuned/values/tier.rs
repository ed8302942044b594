//! A tier: the probes of one width, and the tree of nodes above their windows.

use std::ops::Range;

/// One probe in this many is a scout.
const PROBES_PER_SCOUT: u64 = 8;

/// The windows of a tier partition the positions `0..n`. A node at height h is an aligned block of
/// 2^h windows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tier {
    pub(super) n: u64,
    pub(super) width: u64,
    /// The height of the node that a descent starts from; 0 for no descent.
    pub(super) depth: u32,
    pub(super) runs: Runs,
    pub(super) probes: u64,
}

/// How many values are read around each cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Runs {
    Fixed(u64),
    /// Enough to meet a chain of this share, λ, that is hidden in noise.
    Sparse(f64),
}

/// The points of a sparse chain that a run is expected to hold.
///
/// At the top of the tree the noise is thickest, and a wrong cut spoils many probes, which also
/// share its cost. Below that, two or three points must stand out from the noise. Once a box is
/// too low to hold noise one point will do, and is missed with probability e^−4.
const POINTS_AT_TOP: f64 = 12.0;
const POINTS_IN_NOISE: f64 = 5.0;
const POINTS_ALONE: f64 = 4.0;

/// The top of the tree is the heights with at most this many nodes.
const TOP_NODES: u64 = 16;

/// A node that spans this share of λn has about as many points of noise in its box per point of the
/// chain, which is too few to mislead.
const QUIET_NODE: f64 = 1.0 / 16.0;

impl Tier {
    pub(super) fn flat(n: u64, width: u64) -> Self {
        Self { n, width, depth: 0, runs: Runs::Fixed(0), probes: 0 }
    }

    /// Windows reached from nodes of at least `top` positions.
    pub(super) fn descending(n: u64, width: u64, top: u64, runs: Runs) -> Self {
        let depth = top.min(n).div_ceil(width).next_power_of_two().ilog2();
        Self { n, width, depth, runs, probes: 0 }
    }

    /// The tier with as many probes as `budget` reads pay for.
    pub(super) fn given(self, budget: u64) -> Self {
        let (mut affordable, mut too_many) = (0, budget + 1);
        while too_many - affordable > 1 {
            let probes = affordable.midpoint(too_many);
            if self.cost(probes) <= budget { affordable = probes } else { too_many = probes }
        }
        Self { probes: affordable, ..self }
    }

    /// The most that so many probes read. Near the top, descents share their cuts.
    fn cost(&self, probes: u64) -> u64 {
        let cuts =
            |height: u32| probes.min(self.nodes(height)).saturating_mul(self.run_len(height));
        (1..=self.depth).map(cuts).fold(probes.saturating_mul(self.width), u64::saturating_add)
    }

    pub(super) fn scouts(&self) -> u64 {
        self.probes.div_ceil(PROBES_PER_SCOUT).min(self.probes / 2)
    }

    pub(super) fn is_sparse(&self) -> bool {
        matches!(self.runs, Runs::Sparse(_))
    }

    pub(super) fn windows(&self) -> u64 {
        self.n.div_ceil(self.width)
    }

    fn nodes(&self, height: u32) -> u64 {
        self.windows().div_ceil(1 << height)
    }

    /// The positions of the node at `height` above `window`; at height 0, of the window.
    pub(super) fn span(&self, window: u64, height: u32) -> Range<u64> {
        let first = window >> height << height;
        self.start(first)..self.start(first + (1 << height))
    }

    /// The cuts above `window` from the top, each named by the window that starts at it.
    pub(super) fn cuts(&self, window: u64) -> impl Iterator<Item = u64> {
        (0..self.depth).rev().map(move |below| ((window >> below) | 1) << below)
    }

    /// The position where a window starts.
    pub(super) fn start(&self, window: u64) -> u64 {
        window.saturating_mul(self.width).min(self.n)
    }

    /// The positions that are read around a cut.
    pub(super) fn run(&self, cut: u64) -> Range<u64> {
        let len = self.run_len(cut.trailing_zeros() + 1);
        let start = self.start(cut).saturating_sub(len / 2);
        start..self.n.min(start.saturating_add(len))
    }

    fn run_len(&self, height: u32) -> u64 {
        match self.runs {
            Runs::Fixed(len) => len,
            Runs::Sparse(lambda) => {
                let points = match self.nodes(height) {
                    ..=TOP_NODES => POINTS_AT_TOP,
                    nodes if 1.0 / nodes as f64 > QUIET_NODE * lambda => POINTS_IN_NOISE,
                    _ => POINTS_ALONE,
                };
                (points / lambda) as u64
            }
        }
    }
}
