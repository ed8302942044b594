//! Where a guide expects the chain: a weight for each position, constant on stretches.
//!
//! Weights are whole numbers, so that a draw by weight has exactly the probability that it is
//! scaled by.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::Range;

/// The greatest weight. Rounding to so many levels adds no variance worth the name.
const TOP: u64 = 1 << 10;

/// A density is forecast from the mean of this many surveyed windows on each side, whichever does
/// best: few follow a chain that comes and goes, and many average out chance.
const REACHES: [usize; 6] = [usize::MAX, 64, 16, 4, 2, 1];

/// A shorter reach must cut the squared error to this share. It risks more on a chance gap.
const CLEAR_GAIN: f64 = 0.9;

/// Fewer windows than this say too little about where the chain is not.
const LEAST_WINDOWS: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Weights {
    /// The start of each stretch, and then the length of the input.
    edges: Vec<u64>,
    /// The prefix sums of the weights, at each edge.
    sums: Vec<u128>,
}

impl Weights {
    pub(super) fn even(n: u64) -> Self {
        Self { edges: vec![0, n], sums: vec![0, u128::from(n) * u128::from(TOP)] }
    }

    /// Weights in proportion to a density for each stretch between the sorted `edges`.
    pub(super) fn new(n: u64, edges: &[u64], densities: &[f64]) -> Self {
        let top = densities.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let mut weights = Self { edges: vec![0], sums: vec![0] };
        let (mut start, mut sum) = (0, 0);
        for (&end, density) in edges.iter().chain([&n]).zip(densities) {
            if start < end {
                let level = ((density / top * TOP as f64).round() as u64).min(TOP);
                sum += u128::from(end - start) * u128::from(level);
                weights.edges.push(end);
                weights.sums.push(sum);
                start = end;
            }
        }
        if sum == 0 { Self::even(n) } else { weights }
    }

    /// Weights for the gaps around the `centres` of some windows, from the chain's density in each.
    /// The chain is known to skip the sorted `hops`, and to run right up to their ends.
    pub(super) fn smoothed(
        n: u64,
        centres: &[u64],
        densities: &[f64],
        hops: &[Range<u64>],
    ) -> Self {
        if densities.len() < LEAST_WINDOWS {
            return Self::even(n);
        }
        let gaps = Self::gap_densities(densities);
        let top = gaps.iter().copied().fold(0.0, f64::max);
        let mut edges: Vec<u64> = hops
            .iter()
            .flat_map(|hop| [hop.start, hop.end])
            .chain(centres.iter().copied())
            .collect();
        edges.sort_unstable();
        let density = |(&start, &end): (&u64, &u64)| {
            let gap = gaps[centres.partition_point(|&centre| centre <= start)];
            match hops.get(hops.partition_point(|hop| hop.end < start)) {
                Some(hop) if hop.contains(&start) => 0.0,
                // The gap's mean was halved by its window that is off the chain.
                Some(hop) if hop.end == start || hop.start == end => top.min(2.0 * gap),
                _ => gap,
            }
        };
        let stretches = [0].iter().chain(&edges).zip(edges.iter().chain([&n]));
        Self::new(n, &edges, &stretches.map(density).collect::<Vec<f64>>())
    }

    /// The density in each gap before, between and after the windows.
    fn gap_densities(densities: &[f64]) -> Vec<f64> {
        let count = densities.len();
        let mut sums = vec![0.0];
        for (index, density) in densities.iter().enumerate() {
            sums.push(sums[index] + density);
        }
        // The sum and the number of the densities from `reach` before `gap` to as far after `end`.
        let around = |gap: usize, end: usize, reach: usize| {
            let (first, last) = (gap.saturating_sub(reach), end.saturating_add(reach).min(count));
            (sums[last] - sums[first], (last - first) as f64)
        };
        let leave_one_out_error = |reach: usize| -> f64 {
            let error = |(index, density): (usize, &f64)| {
                let (sum, terms) = around(index, index + 1, reach);
                let off = (sum - density) / (terms - 1.0) - density;
                off * off
            };
            densities.iter().enumerate().map(error).sum()
        };
        let mut best = (f64::INFINITY, usize::MAX);
        for reach in REACHES {
            let error = leave_one_out_error(reach);
            if error < CLEAR_GAIN * best.0 {
                best = (error, reach);
            }
        }
        (0..=count).map(|gap| around(gap, gap, best.1)).map(|(sum, terms)| sum / terms).collect()
    }

    /// The summed weight of `span`, where the greatest weight of a position is 1.
    pub(super) fn of(&self, span: &Range<u64>) -> f64 {
        (self.before(span.end) - self.before(span.start)) as f64 / TOP as f64
    }

    pub(super) fn total(&self) -> f64 {
        self.sums[self.sums.len() - 1] as f64 / TOP as f64
    }

    /// A position, with probability in proportion to its weight.
    pub(super) fn draw(&self, rng: &mut Xoshiro256PlusPlus) -> u64 {
        let point = rng.random_range(0..self.sums[self.sums.len() - 1]);
        let stretch = self.sums.partition_point(|&sum| sum <= point) - 1;
        self.edges[stretch] + ((point - self.sums[stretch]) / self.level(stretch)) as u64
    }

    fn before(&self, position: u64) -> u128 {
        let stretch = self.edges.partition_point(|&edge| edge < position).saturating_sub(1);
        self.sums[stretch] + u128::from(position - self.edges[stretch]) * self.level(stretch)
    }

    fn level(&self, stretch: usize) -> u128 {
        (self.sums[stretch + 1] - self.sums[stretch])
            / u128::from(self.edges[stretch + 1] - self.edges[stretch])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn positions_are_drawn_as_they_are_weighted() {
        let weights = Weights::new(8, &[0, 2, 5, 5, 7], &[3.0, 1.0, 0.0, 2.0, 4.0, 0.0]);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut counts = [0.0; 8];
        (0..40_000).for_each(|_| counts[weights.draw(&mut rng) as usize] += 1.0 / 40_000.0);
        for (at, expected) in (0..).zip([0.1, 0.1, 0.0, 0.0, 0.0, 0.4, 0.4, 0.0]) {
            assert!((weights.of(&(at..at + 1)) / weights.total() - expected).abs() < 1e-12);
            assert!((counts[at as usize] - expected).abs() <= expected / 20.0);
        }
    }
}
