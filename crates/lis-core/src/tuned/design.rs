//! The random draws of a plan.

use super::aim::Aim;
use super::grid::Grid;
use super::shape::{Shape, Tier};
use super::support::Support;
use crate::budget::Allowance;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// Where the pilot and the probes fall.
#[derive(Debug)]
pub(crate) struct Design {
    pub(super) grid: Grid,
    pub(super) stride: u64,
    pub(super) pilot_run: u64,
    /// One position per stratum, in order.
    pub(super) pilot: Vec<u64>,
    pub(super) tiers: Vec<DrawnTier>,
    /// The part of the input that the probes are drawn from, if not all of it.
    pub(super) focus: Option<Support>,
}

#[derive(Debug)]
pub(super) struct DrawnTier {
    pub(super) tier: Tier,
    pub(super) scouts: Vec<u64>,
    pub(super) trials: Vec<u64>,
}

impl Design {
    pub(crate) fn draw(n: u64, allowance: Allowance<'_>, aim: &Aim, seed: u64) -> Self {
        let (grid, budget) = match allowance {
            Allowance::Pages(pages, layout) => (Grid::Pages(layout.clone()), pages),
            _ => (Grid::Positions(n), allowance.most_reads(n)),
        };
        let Shape { stride, pilot_run, tiers } = Shape::new(&grid, budget, aim);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        // The last stratum is drawn as if it were whole, so every position has the same chance.
        let pilot = (0..n.div_ceil(stride))
            .map(|stratum| stratum * stride + rng.random_range(0..stride))
            .filter(|&position| position < n)
            .collect();
        let everywhere = Support::everywhere(n);
        let draw = |tier: Tier| {
            let windows = aim.focus.as_ref().unwrap_or(&everywhere).windows(&grid, &tier);
            let mut pick = |count: u64| windows.at_ranks(spread(&mut rng, windows.count(), count));
            let (scouts, trials) = (pick(tier.scouts()), pick(tier.probes - tier.scouts()));
            DrawnTier { tier, scouts, trials }
        };
        let tiers = tiers.into_iter().map(draw).collect();
        Self { grid, stride, pilot_run, pilot, tiers, focus: aim.focus.clone() }
    }

    pub(crate) fn positions(&self) -> ptree::Plan {
        let grid = &self.grid;
        let mut spans: Vec<Range<u64>> = Vec::with_capacity(self.pilot.len() * 9 / 8);
        spans.extend(self.pilot.iter().map(|&position| grid.around(position, self.pilot_run)));
        for DrawnTier { tier, scouts, trials } in &self.tiers {
            for &window in scouts.iter().chain(trials) {
                spans.push(tier.span(grid, window..window + 1));
                spans.extend(tier.cuts(grid, window).map(|cut| grid.around(cut, tier.run)));
            }
        }
        ptree::Plan::from_spans(spans)
    }
}

/// `count` independent draws from `0..end`, in order. Each comes from its own equal share of the
/// range, so a draw picked at random is exactly uniform.
pub(crate) fn spread(rng: &mut Xoshiro256PlusPlus, end: u64, count: u64) -> Vec<u64> {
    let draw = |index: u64| {
        let point = u128::from(index) * u128::from(end) + u128::from(rng.random_range(0..end));
        (point / u128::from(count)) as u64
    };
    (0..count).map(draw).collect()
}
