//! How a budget is split between the pilot and the tiers of probes. Nothing here is random.

use super::aim::Aim;
use super::tier::{Runs, Tier};

/// The share of the chain that the plan is fitted to when λ is not given.
const USUAL_LAMBDA: f64 = 1.0 / 16.0;

/// A descent starts at a node in which the pilot is expected to catch this many chain points, so
/// that the curve's error at the node's ends is a few percent of it.
const KNOTS_PER_TOP_NODE: f64 = 32.0;

/// A window is wide enough for a sparse chain when it is expected to hold this many points of it.
const POINTS_PER_WINDOW: f64 = 16.0;

/// The narrowest window. It sees the commonest disorder, that among neighbours.
const NARROWEST: u64 = 16;

/// The widest windows are as wide as they can be with between this many probes. From k probes, a
/// lower bound loses about 6/k.
const WIDEST_PROBES: (u64, u64) = (16, 256);

/// Windows without a descent are widened for a sparse chain only while there are this many.
const SPARSE_PROBES: u64 = 64;

/// Of p points, noise gives a chain of 2√p and a true chain has λp. Below this value of p·λ², the
/// true one leads by too little to be traced.
const STANDS_OUT: f64 = 32.0;

/// Descents from the root are made only if the budget pays for this many.
const LEAST_SPARSE_DESCENTS: u64 = 16;

/// With λ = this over the budget, it pays for about 25 at n = 2^50.
const READS_PER_SPARSE_POINT: f64 = 5000.0;

#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// The pilot takes one position from each stretch of this many.
    pub(super) stride: u64,
    /// From the narrowest to the widest. Each width divides the next.
    pub(super) tiers: Vec<Tier>,
}

impl Shape {
    /// A shape that reads at most `budget` of `n` values.
    pub(super) fn new(n: u64, budget: u64, aim: &Aim) -> Self {
        let for_pilot = (budget as f64 * aim.pilot_share) as u64;
        let points = for_pilot.min((budget / 8).max(aim.ample_pilot)).max(1);
        // Strata of a power of two line up with windows, and with blocks in the data.
        let stride = n.div_ceil(points).next_power_of_two();
        let sparsest = Some(READS_PER_SPARSE_POINT / budget as f64).filter(|_| aim.seeks_sparse);
        let mut tiers = tiers(n, budget - n.div_ceil(stride), stride, aim.lambda.or(sparsest));
        tiers.retain(|tier| tier.probes > 0);
        Self { stride, tiers }
    }
}

/// Three tiers without descent, and half of the budget or more for the widest windows.
fn tiers(n: u64, budget: u64, stride: u64, lambda: Option<f64>) -> Vec<Tier> {
    let density = lambda.unwrap_or(USUAL_LAMBDA).min(USUAL_LAMBDA);
    let top = (KNOTS_PER_TOP_NODE * stride as f64 / density) as u64;
    let descending =
        |width: u64| Tier::descending(n, width, top, Runs::Fixed(width / 8)).given(budget / 2);
    let wanted = (budget.isqrt() / 6).clamp(WIDEST_PROBES.0, WIDEST_PROBES.1);
    let mut widest = widen(2 * NARROWEST, n, wanted, descending);

    let (wide, mut rest) = (widest.width / 4, budget - budget / 2);
    let sparse_width = lambda.map_or(0, |lambda| (POINTS_PER_WINDOW / lambda) as u64);
    // A chain that does not stand out even in the whole input is noise, and has no clusters.
    let stands_out = |points: u64, lambda: f64| points as f64 * lambda * lambda >= STANDS_OUT;
    let from_root = lambda
        .filter(|&lambda| !stands_out(n.div_ceil(stride), lambda) && stands_out(n, lambda))
        .map(|lambda| {
            // A power of two lines the cuts up with blocks in the data.
            let width = sparse_width.min(n).next_power_of_two();
            Tier::descending(n, width, n, Runs::Sparse(lambda)).given(budget - budget / 32)
        });
    if let Some(tier) =
        from_root.filter(|tier| tier.probes >= LEAST_SPARSE_DESCENTS && tier.width > wide)
    {
        (widest, rest) = (tier, budget / 32);
    } else if sparse_width > 2 * widest.width {
        // The runs of a descent would miss so sparse a chain.
        let flat = |width: u64| Tier::flat(n, width).given(budget - budget / 8);
        (widest, rest) =
            (widen(widest.width, sparse_width.min(n), SPARSE_PROBES, flat), budget / 8);
    }
    let narrow = NARROWEST.min(wide / 4);
    let middle = 1 << ((narrow.ilog2() + wide.ilog2()) / 2);
    let flat = |width: u64, share: u64| Tier::flat(n, width).given(rest / share);
    vec![flat(narrow, 4), flat(middle, 4), flat(wide, 2), widest]
}

/// Doubles `width` while it is below `most` and the tier keeps `probes` probes.
fn widen(mut width: u64, most: u64, probes: u64, tier: impl Fn(u64) -> Tier) -> Tier {
    while width < most && tier(2 * width).probes >= probes {
        width *= 2;
    }
    tier(width)
}
