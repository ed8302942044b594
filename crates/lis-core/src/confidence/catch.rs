//! How large a fixed set of positions can be, given how little of it some drawn windows hold.
//!
//! Each draw is the window around a uniform position. Let x be the share of that window that is in
//! the set. Its mean is m, the set's share of all positions. So for any stake β in (0, 1), the
//! capital ∏ (1 − β·x) / (1 − β·m) has mean at most 1, and an m at which it reaches `1 / risk` is
//! ruled out.
//!
//! A longest chain is not known, and neither are its x. But it holds no more of a window than that
//! window's own LIS, and no more of all of them than the LIS of the windows laid end to end. The
//! bound takes the least capital that these limits allow.

use libm::{exp, log, log1p};

/// The stakes whose capitals are averaged. Each is near enough to the next that the best loses
/// little to the ideal one, which is about √(2·ln(1/risk) / (draws · variance of x)).
const STAKES: [f64; 11] = [0.99, 0.9, 0.7, 0.48, 0.31, 0.2, 0.12, 0.07, 0.04, 0.02, 0.01];

/// With x in [0, 1] and the usual risks, no stake below this over √draws is ever the best.
const LEAST_STAKE: f64 = 5.0;

/// Enough to find a share to within one of 2^62 positions.
const BISECTIONS: usize = 64;

/// A window that was drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Caught {
    pub(crate) width: f64,
    /// The most members of the set that it can hold.
    pub(crate) most: f64,
    /// How often it was drawn.
    pub(crate) times: f64,
}

/// The windows of some independent draws.
#[derive(Clone, Debug)]
pub(crate) struct Catch {
    /// Disjoint, unless `most_in_all` is infinite.
    pub(crate) windows: Vec<Caught>,
    /// The most members that the windows hold together, each window counted once.
    pub(crate) most_in_all: f64,
    /// Draws whose window was not read, and may be all members.
    pub(crate) unread: f64,
}

impl Catch {
    fn draws(&self) -> f64 {
        self.unread + self.windows.iter().map(|window| window.times).sum::<f64>()
    }

    /// A lower bound on Σ ln(1 − stake·x).
    ///
    /// The logarithm is concave, so it lies above its chord from an empty window to a full one.
    /// Under the chords each member has a fixed cost, and the worst case fills the dearest windows.
    fn least_log_product(&self, stake: f64) -> f64 {
        let chord = |window: &Caught| {
            let when_full = window.times * log1p(-stake * window.most / window.width);
            (when_full / window.most, window.most)
        };
        let mut chords: Vec<(f64, f64)> =
            self.windows.iter().filter(|window| window.most > 0.0).map(chord).collect();
        chords.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (mut sum, mut left) = (self.unread * log1p(-stake), self.most_in_all);
        for (per_member, most) in chords {
            sum += per_member * most.min(left);
            left -= most.min(left);
        }
        sum
    }
}

/// A bound on the set's share of all positions.
///
/// Each catch comes with a weight. The weights and `most_draws`, which only spares useless stakes,
/// must be fixed before anything is drawn, and the weights sum to at most 1.
pub(crate) fn greatest_share(catches: &[(f64, &Catch)], most_draws: u64, risk: f64) -> f64 {
    let least_stake = (LEAST_STAKE / (most_draws as f64).sqrt()).min(STAKES[1]);
    let stakes = &STAKES[..STAKES.partition_point(|&stake| stake >= least_stake)];
    let mut bets = Vec::new();
    for &(weight, catch) in catches {
        let (start, draws) = (log(weight / stakes.len() as f64), catch.draws());
        bets.extend(
            stakes.iter().map(|&stake| (stake, draws, start + catch.least_log_product(stake))),
        );
    }
    let capital = |share: f64| -> f64 {
        bets.iter().map(|&(stake, draws, gain)| exp(gain - draws * log1p(-stake * share))).sum()
    };
    let (mut standing, mut refuted) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let middle = (standing + refuted) / 2.0;
        if capital(middle) >= 1.0 / risk { refuted = middle } else { standing = middle }
    }
    refuted
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    #[test]
    fn no_placing_of_the_members_gives_a_smaller_product() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..2000 {
            let (mut windows, mut members, mut product) = (Vec::new(), 0, 0.0);
            let stake = STAKES[rng.random_range(0..STAKES.len())];
            for _ in 0..5 {
                let width = rng.random_range(1..30u32);
                let most = rng.random_range(0..=width);
                let held = [0, most, rng.random_range(0..=most)][rng.random_range(0..3)];
                let [width, most, times] = [width, most, rng.random_range(1..3)].map(f64::from);
                windows.push(Caught { width, most, times });
                members += held;
                product += times * (1.0 - stake * f64::from(held) / width).ln();
            }
            let catch = Catch { windows, most_in_all: members.into(), unread: 0.0 };
            assert!(catch.least_log_product(stake) <= product + 1e-9, "{catch:?}");
        }
    }

    #[test]
    fn thin_windows_give_a_tighter_bound_than_full_and_empty_ones() {
        let bound = |most: f64| {
            let windows = vec![Caught { width: 16.0, most, times: 1.0 }; 1600];
            let catch = Catch { windows, most_in_all: 1600.0, unread: 0.0 };
            16.0 * greatest_share(&[(1.0, &catch)], 1600, 0.005)
        };
        assert!((1.0..1.1).contains(&bound(1.0)) && (1.26..1.45).contains(&bound(16.0)));
    }
}
