//! The search for curves worth trying.

use super::candidates::{Candidate, from_chain, longest_chain};
use super::readings::{Probe, Readings};
use super::stitch;
use super::support::Support;
use crate::tuned::curve::Point;
use dynlis::Splitter;

/// The most chains taken from the pilot after its longest. Each costs a pass over the scouts.
const MORE_CHAINS: usize = 8;

/// Each of them is at least 1 / (1 + this) of the longest one left. A curve needs no more, and slack
/// makes the split quick.
const CHAIN_SLACK: f64 = 0.25;

/// No other chain is worth a look if the longest has this many times as many points as it leaves.
const RIVAL_SHARE: usize = 64;

/// The search ends once a curve delivers this share of what another chain could. The rest is within
/// the noise of the scouts.
const GOOD_ENOUGH: f64 = 0.9;

/// Curves through the pilot's longest chain. If the scouts do not bear it out, also through further
/// chains of the pilot and a stitched one.
pub(super) fn candidates(readings: &Readings<'_>) -> Vec<Candidate> {
    let pilot = &readings.pilot;
    let longest = longest_chain(pilot, readings.order);
    let mut found = from_chain(readings, &longest, false);
    let promise = |points: usize| GOOD_ENOUGH * points as f64 * readings.pilot_weight;
    let has_rivals = (pilot.len() - longest.len()) * RIVAL_SHARE > longest.len();
    if !has_rivals || delivered(readings, &found) >= promise(longest.len()) {
        return found;
    }

    let mut taken = longest.iter().peekable();
    let rest: Vec<Point> =
        pilot.iter().copied().filter(|p| taken.next_if_eq(&p).is_none()).collect();
    let keys: Vec<u64> = rest.iter().map(|point| point.key).collect();
    let chains = Splitter::new(CHAIN_SLACK).order(readings.order).chains(&keys);
    for chain in chains.expect("the slack is a valid epsilon").take(MORE_CHAINS) {
        if delivered(readings, &found) >= promise(chain.len()) {
            break;
        }
        let chain: Vec<Point> = chain.iter().map(|&index| rest[index]).collect();
        found.extend(from_chain(readings, &chain, false));
    }
    let stitched = stitch::chain(readings, &found);
    found.extend(from_chain(readings, &stitched, true));
    found
}

/// The best estimate of the LIS that any candidate gives on the scouts of any tier.
fn delivered(readings: &Readings<'_>, candidates: &[Candidate]) -> f64 {
    let mut best = 0.0f64;
    for first in 0..readings.tiers.len() {
        let scouts = readings.tiers[first..].iter().flat_map(|tier| &tier.scouts);
        let covered: u64 = scouts.map(Probe::width).sum();
        let score = candidates.iter().map(|candidate| candidate.score(first)).max().unwrap_or(0);
        best = best.max(score as f64 / covered.max(1) as f64);
    }
    best * readings.focus.map_or(readings.n, Support::len) as f64
}
