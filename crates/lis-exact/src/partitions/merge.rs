//! Merges summaries into an upper bound, the cuts that attain it, and narrower bands.
//!
//! The longest chain is the most, over cuts t₀ ≤ t₁ ≤ …, of Σ fᵢ(tᵢ, tᵢ₊₁). With each fᵢ replaced
//! by its bound Gᵢ(tᵢ) + Hᵢ(tᵢ₊₁) − Lᵢ, that is a dynamic program with one running maximum for
//! each partition. Boundary i lies before partition i, so there is one more band than summaries.
//!
//! The bands always hold the cuts of some longest chain, and neither of their ends ever falls
//! from one boundary to the next.

use super::cut::{self, Band, Cut, Extent};
use super::staircase::Staircase;
use super::summary::{Profile, Summary};
use crate::order::Order;
use alloc::vec::Vec;

/// A merged staircase is thinned when it has this many steps for each unit of detail, to about
/// half as many. It spans several partitions' heights, and its rounding errors add up.
const MOST_STEPS_PER_DETAIL: usize = 8;

/// The bands that the partitions' extents leave. No cut need be above all the heights before its
/// boundary, or lower than is needed to let in all the heights after it.
pub(super) fn first_bands(order: Order, extents: &[Option<Extent>]) -> Vec<Band> {
    let mut bands = alloc::vec![Band::only(cut::bottom(order)); extents.len() + 1];
    for (index, extent) in extents.iter().enumerate() {
        bands[index + 1] = Band::only(bands[index].high.max(extent.map(|extent| extent.greatest)));
    }
    let mut least = u64::MAX;
    for (band, extent) in bands.iter_mut().zip(extents).rev() {
        least = extent.map_or(least, |extent| extent.least.min(least));
        band.low = band.high.min(cut::highest_before(order, least));
    }
    bands
}

/// The result of the dynamic program from the first profile to the last. The profiles of one
/// partition have boundaries between them too.
#[derive(Clone, Debug)]
pub(super) struct Merged {
    pub(super) upper: u64,
    /// For each boundary, its band and the cut in it that attains `upper`.
    bands: Vec<Band>,
    cuts: Vec<Cut>,
    /// The indices of the boundaries between partitions.
    between_partitions: Vec<usize>,
    /// For each profile and exit cut b, the most over entry cuts a ≤ b of the bound on all that
    /// lies before the profile, plus G(a) − L.
    best_entries: Vec<Staircase>,
}

fn profiles(summaries: &[Summary]) -> impl DoubleEndedIterator<Item = &Profile> {
    summaries.iter().flat_map(|summary| &summary.profiles)
}

impl Merged {
    /// `outer_bands` are those of the boundaries between partitions.
    pub(super) fn new(summaries: &[Summary], outer_bands: &[Band], detail: usize) -> Self {
        let (mut bands, mut between_partitions) = (alloc::vec![outer_bands[0]], alloc::vec![0]);
        for (summary, &[entry, exit]) in summaries.iter().zip(outer_bands.array_windows()) {
            let inner = summary.profiles[1..].iter().map(|_| Band::across(entry, exit));
            bands.extend(inner.chain([exit]));
            between_partitions.push(bands.len() - 1);
        }
        let (mut before, mut best_entries) = (Staircase::default(), Vec::new());
        for (profile, &[entry, exit]) in profiles(summaries).zip(bands.array_windows()) {
            let mut best = before.plus(&profile.from_entry, -(profile.longest as i64), entry);
            best.carry_maximum_up();
            keep_small(&mut best, detail);
            before = best.plus(&profile.to_exit, 0, exit);
            best.steps.shrink_to_fit();
            best_entries.push(best);
        }
        let mut cuts: Vec<Cut> = bands.iter().map(|band| band.low).collect();
        for (index, best) in best_entries.iter().enumerate().rev() {
            if let Some(step) = best.steps_up_to(cuts[index + 1]).last() {
                cuts[index] = Some(step.at);
            }
        }
        Self { upper: before.first.max(0) as u64, bands, cuts, between_partitions, best_entries }
    }

    /// The cuts between partitions that attain the upper bound.
    pub(super) fn cuts(&self) -> Vec<Cut> {
        self.between_partitions.iter().map(|&boundary| self.cuts[boundary]).collect()
    }

    /// The bands between partitions, without the cuts at their ends which no chain of `lower`
    /// values can cross at. They keep the [`cuts`](Self::cuts).
    pub(super) fn narrowed(self, summaries: &[Summary], lower: u64, detail: usize) -> Vec<Band> {
        let (mut bands, mut after) = (self.bands, Staircase::default());
        for (index, profile) in (0..bands.len() - 1).rev().zip(profiles(summaries).rev()) {
            let (entry, exit, own) = (bands[index], bands[index + 1], self.cuts[index + 1]);
            let mut best = after.plus(&profile.to_exit, 0, exit);
            let through = best.plus(&self.best_entries[index], 0, exit);
            let open = through.reaching(lower as i64, exit).unwrap_or(exit);
            bands[index + 1] = Band { low: open.low.min(own), high: open.high.max(own) };
            best.carry_maximum_down();
            keep_small(&mut best, detail);
            after = best.plus(&profile.from_entry, -(profile.longest as i64), entry);
        }
        for index in 1..bands.len() {
            bands[index].low = bands[index].low.max(bands[index - 1].low);
        }
        for index in (1..bands.len()).rev() {
            bands[index - 1].high = bands[index - 1].high.min(bands[index].high);
        }
        self.between_partitions.iter().map(|&boundary| bands[boundary]).collect()
    }
}

fn keep_small(staircase: &mut Staircase, detail: usize) {
    if staircase.steps.len() > MOST_STEPS_PER_DETAIL * detail {
        staircase.thin(MOST_STEPS_PER_DETAIL / 2 * detail);
    }
}
