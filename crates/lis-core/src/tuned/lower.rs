//! The lower bound: bets on the local lengths of the trials.

use super::candidates::{self, Candidate};
use super::readings::{Probe, Readings};
use super::support::Support;
use crate::confidence::{Draws, least_mean};
use crate::picture::Trace;
use rayon::prelude::*;

/// Scores below this are too noisy to choose between close candidates.
const TELLING_SCORE: u64 = 2000;

#[derive(Default)]
pub(super) struct Found {
    pub(super) lower: u64,
    pub(super) estimate: u64,
    /// Where the chain behind the estimate is dense, if not everywhere.
    pub(super) support: Option<Support>,
    pub(super) trace: Trace,
}

/// A candidate with its local length at each trial of the tiers from `first` up.
struct Measured<'a> {
    candidate: &'a Candidate,
    first: usize,
    lengths: Vec<Vec<u64>>,
}

/// Wider windows lose less at their edges, and narrower ones are more. So there is a portfolio for
/// each tier together with all wider ones, on the candidates that those tiers' scouts favour.
pub(super) fn bound(readings: &Readings<'_>, risk: f64) -> Found {
    let n = readings.grid.n();
    let candidates = candidates::search(readings);
    let everywhere = Support::everywhere(n);
    let mut measured: Vec<Measured<'_>> = Vec::new();
    let mut portfolios: Vec<Vec<Draws>> = Vec::new();
    let mut sources: Vec<(usize, usize, f64)> = Vec::new();
    for first in 0..readings.tiers.len() {
        for candidate in favourites(&candidates, &measured, first) {
            let known = measured.iter().position(|m| std::ptr::eq(m.candidate, candidate));
            let index = known.unwrap_or_else(|| {
                let tiers = readings.tiers[first..].iter();
                let lengths = tiers.map(|t| candidate.measure(readings, &t.tier, &t.trials));
                measured.push(Measured { candidate, first, lengths: lengths.collect() });
                measured.len() - 1
            });
            let supports = match readings.focus {
                Some(focus) => [Some(focus), None],
                None => [Some(&everywhere), candidate.origin.support.as_ref()],
            };
            for support in supports.into_iter().flatten() {
                let (portfolio, mean) = portfolio(readings, &measured[index], first, support);
                portfolios.push(portfolio);
                sources.push((index, first, mean));
            }
        }
    }
    let bound = |portfolios: &[Vec<Draws>]| least_mean(portfolios, 0.0, n as f64, risk);
    let alone: Vec<f64> = portfolios.par_chunks(1).map(bound).collect();
    let surest = alone.iter().zip(sources).max_by(|a, b| a.0.total_cmp(b.0));
    let Some((_, (index, first, mean))) = surest else { return Found::default() };
    Found {
        lower: n.min(bound(&portfolios) as u64),
        estimate: mean.round() as u64,
        support: measured[index].candidate.origin.support.clone(),
        trace: trace(readings, &measured[index], first),
    }
}

/// The best candidate that was found without the scouts, and a stitched one if it scores higher.
/// If the scouts saw too little to tell, also the first, and so smoothest, that is nearly as good.
fn favourites<'a>(
    candidates: &'a [Candidate],
    measured: &[Measured<'a>],
    first: usize,
) -> Vec<&'a Candidate> {
    // Ties go to a candidate that has been measured.
    let rivals = || candidates.iter().chain(measured.iter().map(|m| m.candidate));
    let best = |stitched: bool| {
        rivals().filter(|c| c.origin.stitched == stitched).max_by_key(|c| c.score(first))
    };
    let Some(plain) = best(false) else { return Vec::new() };
    let score = plain.score(first);
    let stitched = best(true).filter(|candidate| candidate.score(first) > score);
    let near = |candidate: &&Candidate| candidate.score(first) + 2 * score.isqrt() >= score;
    let hedge = candidates.iter().find(near).filter(|_| score < TELLING_SCORE);
    let hedge = hedge.filter(|&hedge| !std::ptr::eq(hedge, plain));
    [Some(plain), stitched, hedge].into_iter().flatten().collect()
}

fn trace(readings: &Readings<'_>, measured: &Measured<'_>, first: usize) -> Trace {
    let tiers = readings.tiers[first..].iter().zip(&measured.lengths[first - measured.first..]);
    let probes = tiers.flat_map(|(read, lengths)| read.trials.iter().zip(lengths));
    let tallies = probes.map(|(probe, &length)| (probe.span.start, probe.width(), length));
    Trace::new(readings.grid.n(), measured.candidate.origin.outline.clone(), tallies)
}

/// The draws of the tiers from `first` up within the support, and their pooled mean.
fn portfolio(
    readings: &Readings<'_>,
    measured: &Measured<'_>,
    first: usize,
    support: &Support,
) -> (Vec<Draws>, f64) {
    let (mut total, mut covered) = (0.0, 0.0);
    let mut sets = Vec::new();
    let tiers = readings.tiers[first..].iter().zip(&measured.candidate.scouted[first..]);
    for ((read, scouted), lengths) in tiers.zip(&measured.lengths[first - measured.first..]) {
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
