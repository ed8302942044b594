//! The random draws of a plan.

use super::aim::Aim;
use super::shape::Shape;
use super::support::Support;
use super::tier::Tier;
use crate::tuned::stratified::spread;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// Where the pilot and the probes fall.
#[derive(Debug)]
pub(crate) struct Design {
    pub(super) n: u64,
    pub(super) stride: u64,
    /// One position per stratum, in order.
    pub(super) pilot: Vec<u64>,
    pub(super) tiers: Vec<DrawnTier>,
    /// The part of the input that the probes are drawn from, if not all of it.
    pub(super) focus: Option<Support>,
}

/// A tier and the indices of its drawn windows.
#[derive(Debug)]
pub(super) struct DrawnTier {
    pub(super) tier: Tier,
    pub(super) scouts: Vec<u64>,
    pub(super) trials: Vec<u64>,
}

impl DrawnTier {
    /// The cuts of all its descents, each once and in order.
    pub(super) fn cuts(&self) -> Vec<u64> {
        let windows = self.scouts.iter().chain(&self.trials);
        let mut cuts: Vec<u64> = windows.flat_map(|&window| self.tier.cuts(window)).collect();
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }
}

impl Design {
    pub(crate) fn draw(n: u64, budget: u64, aim: &Aim, seed: u64) -> Self {
        let Shape { stride, tiers } = Shape::new(n, budget, aim);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        // The last stratum is drawn as if it were whole, so every position has the same chance.
        let pilot = (0..n.div_ceil(stride))
            .map(|stratum| stratum * stride + rng.random_range(0..stride))
            .filter(|&position| position < n)
            .collect();
        let everywhere = Support::everywhere(n);
        let draw = |tier: Tier| {
            let windows = aim.focus.as_ref().unwrap_or(&everywhere).windows(&tier);
            let mut pick = |count: u64| windows.at_ranks(spread(&mut rng, windows.count(), count));
            let (scouts, trials) = (pick(tier.scouts()), pick(tier.probes - tier.scouts()));
            DrawnTier { tier, scouts, trials }
        };
        let tiers = tiers.into_iter().map(draw).collect();
        Self { n, stride, pilot, tiers, focus: aim.focus.clone() }
    }

    pub(crate) fn positions(&self) -> ptree::Plan {
        let mut spans: Vec<Range<u64>> = Vec::with_capacity(self.pilot.len() * 9 / 8);
        spans.extend(self.pilot.iter().map(|&position| position..position + 1));
        for drawn @ DrawnTier { tier, scouts, trials } in &self.tiers {
            spans.extend(scouts.iter().chain(trials).map(|&window| tier.span(window, 0)));
            spans.extend(drawn.cuts().into_iter().map(|cut| tier.run(cut)));
        }
        ptree::Plan::from_spans(spans)
    }
}
