//! How a budget is split between the pilot and the tiers of probes. Nothing here is random.

use super::aim::Aim;
use super::grid::Grid;
use std::ops::Range;

/// The share of the chain that the plan is fitted to when λ is not given.
const USUAL_LAMBDA: f64 = 1.0 / 16.0;

/// A descent starts at a node in which the pilot is expected to catch this many chain points.
const KNOTS_PER_TOP_NODE: f64 = 32.0;

/// A window is wide enough for a sparse chain when it is expected to hold this many points of it.
const POINTS_PER_WINDOW: f64 = 16.0;

/// The values of a page that guide a curve, when the page is read for one point or one cut.
const PAGE_RUN: u64 = 128;

/// The narrowest window.
const NARROWEST: u64 = 16;

/// The widest windows are as wide as they can be with between this many probes.
const WIDEST_PROBES: (u64, u64) = (16, 256);

/// Windows are widened for a sparse chain only while there are this many.
const SPARSE_PROBES: u64 = 64;

/// One probe in this many is a scout.
const PROBES_PER_SCOUT: u64 = 8;

#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// The pilot takes one position from each stretch of this many.
    pub(super) stride: u64,
    /// How many values are read around each of them.
    pub(super) pilot_run: u64,
    /// From the narrowest to the widest.
    pub(super) tiers: Vec<Tier>,
}

/// Probes of one width. The windows of a tier partition the positions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tier {
    /// Units per window.
    pub(super) width: u64,
    /// How many times a node is halved on the way down to a window; 0 for no descent.
    pub(super) depth: u32,
    /// The values read around each cut of a descent.
    pub(super) run: u64,
    pub(super) probes: u64,
}

impl Shape {
    /// A shape that reads at most `budget` units of the grid.
    pub(super) fn new(grid: &Grid, budget: u64, aim: &Aim) -> Self {
        let n = grid.n();
        let for_pilot = (budget as f64 * aim.pilot_share) as u64;
        let (stride, pilot_run) = match grid {
            // Strata of a power of two line up with windows, and with blocks in the data.
            Grid::Positions(_) => {
                let points = for_pilot.min((budget / 8).max(aim.ample_pilot)).max(1);
                (n.div_ceil(points).next_power_of_two(), 1)
            }
            Grid::Pages(_) => (n.div_ceil((for_pilot * 2 / 5).max(1)), PAGE_RUN),
        };
        let rest = budget - n.div_ceil(stride);
        let mut tiers = match grid {
            Grid::Positions(_) => position_tiers(grid, rest, stride, aim.lambda),
            Grid::Pages(_) => page_tiers(grid, rest, stride),
        };
        tiers.retain(|tier| tier.probes > 0);
        Self { stride, pilot_run, tiers }
    }
}

/// Three tiers without descent, and about half of the budget for the widest windows.
fn position_tiers(grid: &Grid, budget: u64, stride: u64, lambda: Option<f64>) -> Vec<Tier> {
    let density = lambda.unwrap_or(USUAL_LAMBDA).min(USUAL_LAMBDA);
    let top = (KNOTS_PER_TOP_NODE * stride as f64 / density) as u64;
    let descending =
        |width: u64| Tier::descending(grid, width, top, width / 8).given(grid, budget / 2);
    let wanted = (budget.isqrt() / 6).clamp(WIDEST_PROBES.0, WIDEST_PROBES.1);
    let mut widest = widen(grid, 2 * NARROWEST, u64::MAX, wanted, descending);

    let sparse_width = lambda.map_or(0, |lambda| (POINTS_PER_WINDOW / lambda) as u64);
    let (wide, mut rest) = (widest.width / 4, budget - budget / 2);
    if sparse_width > 2 * widest.width {
        // The runs of a descent would miss so sparse a chain.
        let flat = |width: u64| Tier::flat(width).given(grid, budget - budget / 8);
        (widest, rest) = (widen(grid, widest.width, sparse_width, SPARSE_PROBES, flat), budget / 8);
    }
    let narrow = NARROWEST.min(wide / 4);
    let middle = 1 << ((narrow.ilog2() + wide.ilog2()) / 2);
    let flat = |width: u64, share: u64| Tier::flat(width).given(grid, rest / share);
    vec![flat(narrow, 4), flat(middle, 4), flat(wide, 2), widest]
}

/// Single pages, and descents if there is room for enough of them.
fn page_tiers(grid: &Grid, budget: u64, stride: u64) -> Vec<Tier> {
    let top = (KNOTS_PER_TOP_NODE as u64).saturating_mul(grid.unit_of(stride).max(1));
    let descents = |share: u64| {
        let tier = |width: u64| Tier::descending(grid, width, top, PAGE_RUN).given(grid, share);
        (widen(grid, 1, u64::MAX, WIDEST_PROBES.1, tier), share)
    };
    // Only descents follow a chain that bends, as real ones do, so they come first when few.
    let (widest, share) = Some(descents(budget * 3 / 5))
        .filter(|(tier, _)| tier.probes >= WIDEST_PROBES.1 / 2)
        .unwrap_or_else(|| descents(budget * 5 / 6));
    if widest.probes < WIDEST_PROBES.0 {
        return vec![Tier::flat(1).given(grid, budget)];
    }
    vec![Tier::flat(1).given(grid, budget - share), widest]
}

/// Doubles `width` while it is below `most` and the tier keeps `probes` probes.
fn widen(grid: &Grid, mut width: u64, most: u64, probes: u64, tier: impl Fn(u64) -> Tier) -> Tier {
    while width < most.min(grid.units()) && tier(2 * width).probes >= probes {
        width *= 2;
    }
    tier(width)
}

impl Tier {
    fn flat(width: u64) -> Self {
        Self { width, depth: 0, run: 0, probes: 0 }
    }

    /// Windows reached from nodes of at least `top` units.
    fn descending(grid: &Grid, width: u64, top: u64, run: u64) -> Self {
        let depth = top.min(grid.units()).div_ceil(width).next_power_of_two().ilog2();
        Self { width, depth, run, probes: 0 }
    }

    /// The tier with as many probes as `budget` units pay for.
    fn given(self, grid: &Grid, budget: u64) -> Self {
        let (mut affordable, mut too_many) = (0, budget + 1);
        while too_many - affordable > 1 {
            let probes = affordable.midpoint(too_many);
            if self.cost(grid, probes) <= budget { affordable = probes } else { too_many = probes }
        }
        Self { probes: affordable, ..self }
    }

    /// The most units that so many probes read. Near the top, descents share their cuts.
    fn cost(&self, grid: &Grid, probes: u64) -> u64 {
        // A window that starts mid-page touches one page more, which is that of its last cut.
        let per_cut = if let Grid::Pages(_) = grid { 1 } else { self.run };
        let nodes = |height: u32| self.windows(grid).div_ceil(1 << height);
        let cuts =
            (2..=self.depth).map(|height| probes.min(nodes(height))).fold(0, u64::saturating_add);
        let cuts = cuts.saturating_add(if self.depth > 0 { probes } else { 0 });
        probes.saturating_mul(self.width).saturating_add(cuts.saturating_mul(per_cut))
    }

    pub(super) fn scouts(&self) -> u64 {
        self.probes.div_ceil(PROBES_PER_SCOUT).min(self.probes / 2)
    }

    pub(super) fn windows(&self, grid: &Grid) -> u64 {
        grid.units().div_ceil(self.width)
    }

    /// The position where a window starts. With a descent that is the middle of a page, so that one
    /// page shows both sides of a cut.
    pub(super) fn edge(&self, grid: &Grid, window: u64) -> u64 {
        let unit = grid.unit(window * self.width);
        if self.depth > 0 && window > 0 { unit.start.midpoint(unit.end) } else { unit.start }
    }

    pub(super) fn span(&self, grid: &Grid, windows: Range<u64>) -> Range<u64> {
        self.edge(grid, windows.start)..self.edge(grid, windows.end)
    }

    pub(super) fn window_of(&self, grid: &Grid, position: u64) -> u64 {
        let window = grid.unit_of(position) / self.width;
        window - u64::from(position < self.edge(grid, window))
    }

    /// The windows under the node that is `height` halvings above `window`.
    pub(super) fn node(window: u64, height: u32) -> Range<u64> {
        let first = window >> height << height;
        first..first + (1 << height)
    }

    /// The positions at which the nodes above `window` are halved, from the top.
    pub(super) fn cuts(&self, grid: &Grid, window: u64) -> impl Iterator<Item = u64> {
        (0..self.depth).rev().map(move |below| self.edge(grid, ((window >> below) | 1) << below))
    }
}
