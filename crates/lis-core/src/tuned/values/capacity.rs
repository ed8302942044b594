//! A window's *capacity*: the most that a chain can take from it, going by narrower windows.
//!
//! A few wide probes cannot rule out that one wide window in fifty is sorted. Many narrow probes
//! can. So a wide window's capacity is the summed LIS of the next narrower tier's windows inside it,
//! its *pieces*, and the narrower tiers bound the total capacity.

use super::readings::{Probe, ReadTier, Readings};
use crate::confidence::{Draws, least_mean};
use lis_exact::Solver;
use rayon::prelude::*;

/// The width of the pieces that make up the capacity of a tier's windows, if it is above 1.
pub(super) fn piece_width(readings: &Readings<'_>, tier: usize) -> Option<u64> {
    Some(readings.tiers[tier.checked_sub(1)?].tier.width)
}

/// The summed LIS of the probe's pieces; with no pieces, its width.
pub(super) fn of(solver: &mut Solver, probe: &Probe, piece_width: Option<u64>) -> u64 {
    piece_width.map_or(probe.width(), |width| {
        probe.pieces(width).map(|piece| solver.len(piece) as u64).sum()
    })
}

/// For each tier up to `last`, a bound on the summed capacity of all its windows. They hold together
/// but for `risk`.
pub(super) fn totals(readings: &Readings<'_>, last: usize, risk: f64) -> Vec<f64> {
    let capacities = |probes: &[Probe], tier: usize| -> Vec<u64> {
        let capacity =
            |solver: &mut Solver, probe: &Probe| of(solver, probe, piece_width(readings, tier));
        probes.par_iter().map_init(|| Solver::new(readings.order), capacity).collect()
    };
    // Joining pieces into wider ones never adds capacity, and every wider probe shows how much is lost.
    let mut losses: Vec<Vec<Draws>> = vec![Vec::new(); last];
    for (index, ReadTier { tier, scouts, trials, .. }) in readings.tiers.iter().enumerate() {
        let mut before = [scouts, trials].map(|probes| capacities(probes, 0));
        for (step, sets) in losses.iter_mut().enumerate().take(index + 1) {
            let after = [scouts, trials].map(|probes| capacities(probes, step + 1));
            let lost =
                |side: usize| before[side].iter().zip(&after[side]).map(|(b, a)| b - a).collect();
            let (rehearsal, draws): (Vec<u64>, Vec<u64>) = (lost(0), lost(1));
            sets.push(Draws::new(draws, tier.windows() as f64, 0.0, &rehearsal));
            before = after;
        }
    }
    let n = readings.n as f64;
    let mut totals = vec![n];
    for (step, sets) in losses.into_iter().enumerate() {
        totals.push(totals[step] - least_mean(&[sets], 0.0, totals[step], risk / last as f64));
    }
    totals
}
