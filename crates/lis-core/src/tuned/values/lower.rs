//! The lower bound: bets on the local lengths of the trials.

use super::candidates::Candidate;
use super::readings::{Probe, Readings};
use super::search;
use super::sparse;
use super::support::Support;
use crate::confidence::{Draws, Part, least_mean};
use crate::picture::Trace;
use rayon::prelude::*;

/// A score is a count, with a noise of about its root. Below this, that is over 2% of it: too much
/// to choose between close candidates.
const TELLING_SCORE: u64 = 2000;

/// The share of a chain that a later round may leave out, for the sake of a focus.
const NEGLIGIBLE: f64 = 0.02;

/// Descents from the root get this many times the capital of all other bets. They are few, so each
/// factor of e in their capital is worth 4% of the bound, and they are only made where the pilot's
/// curves are expected to fail.
const ODDS_OF_ROOT: usize = 7;

#[derive(Default)]
pub(super) struct Found {
    pub(super) lower: u64,
    pub(super) estimate: u64,
    /// Where nearly all of the chain behind the estimate lies, if not everywhere.
    pub(super) support: Option<Support>,
    pub(super) trace: Trace,
}

/// A candidate with its local length at each trial of the tiers from `first` up.
struct Measured<'a> {
    candidate: &'a Candidate,
    first: usize,
    lengths: Vec<Vec<u64>>,
    dense: Option<Dense>,
}

/// Where a candidate finds most of its chain.
struct Dense {
    support: Support,
    /// How dense the scouts found the chain elsewhere, as a share of its density there.
    elsewhere: f64,
}

impl<'a> Measured<'a> {
    fn new(readings: &Readings<'_>, candidate: &'a Candidate, first: usize) -> Self {
        let tiers = readings.tiers[first..].iter();
        let lengths = tiers.map(|t| candidate.measure(readings, t, &t.trials)).collect();
        let findings = candidate.findings(readings);
        let support = candidate.origin.support.clone();
        let dense = support.or_else(|| Support::of_scouts(findings.clone())).map(|support| {
            let density = |inside: bool| {
                let part = findings.iter().filter(|(at, _)| support.contains(at.start) == inside);
                let (width, length) = part.fold((1, 0), |(width, length), (at, found)| {
                    (width + (at.end - at.start), length + found)
                });
                length as f64 / width as f64
            };
            let elsewhere = (density(false) / density(true).max(f64::MIN_POSITIVE)).min(1.0);
            Dense { support, elsewhere }
        });
        Self { candidate, first, lengths, dense }
    }
}

/// Wide windows lose less of the chain at their edges, but narrow ones give more draws. So there is
/// a portfolio of bets for each tier together with all wider ones, on the candidates that those
/// tiers' scouts favour. Descents from the root, if the plan has them, get most of the capital.
pub(super) fn bound(readings: &Readings<'_>, risk: f64) -> Found {
    let n = readings.n;
    let candidates = search::candidates(readings);
    let support = readings.focus.cloned().unwrap_or_else(|| Support::everywhere(n));
    let drawn_from = Dense { support, elsewhere: 0.0 };
    let mut measured: Vec<Measured<'_>> = Vec::new();
    let mut portfolios: Vec<Vec<Draws>> = Vec::new();
    let mut sources: Vec<(usize, usize, f64)> = Vec::new();
    for first in 0..readings.tiers.len() {
        for candidate in favourites(&candidates, &measured, first) {
            let known = measured.iter().position(|m| std::ptr::eq(m.candidate, candidate));
            let index = known.unwrap_or_else(|| {
                measured.push(Measured::new(readings, candidate, first));
                measured.len() - 1
            });
            let dense = measured[index].dense.as_ref().filter(|_| readings.focus.is_none());
            for dense in [Some(&drawn_from), dense].into_iter().flatten() {
                let (portfolio, mean) = portfolio(readings, &measured[index], first, dense);
                portfolios.push(portfolio);
                sources.push((index, first, mean));
            }
        }
    }
    let bound = |portfolios: &[Vec<Draws>]| least_mean(portfolios, 0.0, n as f64, risk);
    let alone: Vec<f64> = portfolios.par_chunks(1).map(bound).collect();
    let surest = alone.iter().zip(sources).max_by(|a, b| a.0.total_cmp(b.0));
    if let Some((portfolio, mean)) = from_root(readings, &drawn_from.support) {
        let is_surest =
            surest.is_none_or(|(&best, _)| best < bound(std::slice::from_ref(&portfolio)));
        portfolios.extend(vec![portfolio; ODDS_OF_ROOT * portfolios.len().max(1)]);
        if is_surest {
            return Found {
                lower: n.min(bound(&portfolios) as u64),
                estimate: mean.round() as u64,
                ..Found::default()
            };
        }
    }
    let Some((_, (index, first, mean))) = surest else { return Found::default() };
    let dense = measured[index].dense.as_ref();
    let holds_nearly_all = |dense: &&Dense| {
        let inside = dense.support.len();
        dense.elsewhere * (n - inside) as f64 <= NEGLIGIBLE * inside as f64
    };
    Found {
        lower: n.min(bound(&portfolios) as u64),
        estimate: mean.round() as u64,
        support: dense.filter(holds_nearly_all).map(|dense| dense.support.clone()),
        trace: trace(readings, &measured[index], first),
    }
}

/// The draws of a sparse tier, whose windows were drawn from `support`, and their mean.
fn from_root(readings: &Readings<'_>, support: &Support) -> Option<(Vec<Draws>, f64)> {
    let read = readings.tiers.last().filter(|read| read.tier.is_sparse())?;
    let windows = support.windows(&read.tier).count() as f64;
    let lengths = sparse::lengths(readings, read);
    let mean = windows * lengths.iter().flatten().sum::<u64>() as f64 / read.tier.probes as f64;
    let draws = |lengths: Vec<u64>| {
        Draws::weighted(
            lengths.into_iter().map(|length| (length as f64 * windows, 1.0)),
            read.tier.probes,
        )
    };
    Some((lengths.map(draws).into(), mean))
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
    Trace::new(readings.n, measured.candidate.origin.outline.clone(), tallies)
}

/// The draws of the tiers from `first` up, and their pooled mean.
fn portfolio(
    readings: &Readings<'_>,
    measured: &Measured<'_>,
    first: usize,
    Dense { support, elsewhere }: &Dense,
) -> (Vec<Draws>, f64) {
    let (mut total, mut covered) = (0.0, 0.0);
    let mut sets = Vec::new();
    let tiers = readings.tiers[first..].iter().zip(&measured.candidate.scouted[first..]);
    for ((read, scouted), lengths) in tiers.zip(&measured.lengths[first - measured.first..]) {
        let windows = support.windows(&read.tier);
        let split = |probes: &[Probe], lengths: &[u64]| {
            windows.split(probes.iter().map(|probe| probe.window).zip(lengths.iter().copied()))
        };
        let [[dense, sparse], [dense_scouts, sparse_scouts]] =
            [split(&read.trials, lengths), split(&read.scouts, scouted)];
        let outside = (read.tier.windows() - windows.count()) as f64;
        let dense = Part { size: windows.count() as f64, draws: dense, rehearsal: dense_scouts };
        let sparse = Part { size: outside, draws: sparse, rehearsal: sparse_scouts };
        total += lengths.iter().sum::<u64>() as f64;
        covered += (dense.draws.len() as f64 + elsewhere * sparse.draws.len() as f64)
            / (dense.size + elsewhere * sparse.size).max(1.0);
        sets.push(Draws::in_two_parts(dense, sparse, *elsewhere));
    }
    (sets, if covered > 0.0 { total / covered } else { 0.0 })
}
