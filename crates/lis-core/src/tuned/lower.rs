//! The lower bound: bets on the local lengths of the trials.

use super::candidates::{self, Candidate};
use super::readings::{Probe, Readings};
use super::support::Support;
use crate::confidence::{Draws, least_mean};

pub(super) struct Found {
    pub(super) lower: u64,
    pub(super) estimate: u64,
}

/// Wider windows lose less at their edges, and narrower ones are more. So there is a portfolio for
/// each tier together with all wider ones, on the candidate that those tiers' scouts favour.
pub(super) fn bound(readings: &Readings<'_>, risk: f64) -> Found {
    let n = readings.grid.n();
    let candidates = candidates::search(readings);
    let everywhere = Support::everywhere(n);
    let mut portfolios: Vec<Vec<Draws>> = Vec::new();
    let mut means: Vec<f64> = Vec::new();
    let mut measured: Option<(&Candidate, Vec<Vec<u64>>)> = None;
    for first in 0..readings.tiers.len() {
        // Ties go to the candidate already measured.
        let rivals = candidates.iter().chain(measured.as_ref().map(|m| m.0));
        let Some(best) = rivals.max_by_key(|candidate| candidate.score(first)) else { break };
        let lengths = match measured.take() {
            Some((last, mut lengths)) if std::ptr::eq(last, best) => lengths.split_off(1),
            _ => (readings.tiers[first..].iter())
                .map(|read| best.measure(readings, &read.tier, &read.trials))
                .collect(),
        };
        for support in best.support.as_deref().into_iter().chain([&everywhere]) {
            let (portfolio, mean) = portfolio(readings, best, first, &lengths, support);
            portfolios.push(portfolio);
            means.push(mean);
        }
        measured = Some((best, lengths));
    }
    let solo = |index: usize| least_mean(&portfolios[index..=index], 0.0, n as f64, risk);
    let surest = (0..portfolios.len()).map(|index| (solo(index), means[index]));
    let estimate = surest.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, mean)| mean);
    let lower = least_mean(&portfolios, 0.0, n as f64, risk);
    Found { lower: n.min(lower as u64), estimate: estimate.round() as u64 }
}

/// The draws of the tiers from `first` up within the support, and their pooled mean.
fn portfolio(
    readings: &Readings<'_>,
    candidate: &Candidate,
    first: usize,
    lengths: &[Vec<u64>],
    support: &Support,
) -> (Vec<Draws>, f64) {
    let (mut total, mut covered) = (0.0, 0.0);
    let mut sets = Vec::new();
    let tiers = readings.tiers[first..].iter().zip(&candidate.scouted[first..]);
    for ((read, scouted), lengths) in tiers.zip(lengths) {
        let windows = support.windows(readings.grid, &read.tier);
        let inside = |probes: &[Probe], lengths: &[u64]| {
            windows.filter(probes.iter().map(|probe| probe.window).zip(lengths.iter().copied()))
        };
        let trials = inside(&read.trials, lengths);
        total += trials.iter().sum::<u64>() as f64;
        covered += trials.len() as f64 / windows.count().max(1) as f64;
        sets.push(Draws::new(trials, windows.count() as f64, 0.0, &inside(&read.scouts, scouted)));
    }
    (sets, if covered > 0.0 { total / covered } else { 0.0 })
}
