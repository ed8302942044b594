//! An accuracy, and the search for the fewest reads that reach it.

use super::number;
use super::trial::{Method, Run, Trial};
use anyhow::Result;
use std::fmt;
use std::str::FromStr;

/// Where a search gives up if the grid has no budget.
const DEFAULT_MOST_READS: u64 = 1 << 22;

/// Budgets are tried on a ladder with this many rungs for each doubling.
const RUNGS_PER_OCTAVE: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Goal {
    /// The lower bound is at least this share of the LIS.
    Lower(f64),
    /// The upper bound is at most this many times the lower.
    Ratio(f64),
}

impl Goal {
    /// A method without bounds is let off with an estimate that is as close, either way.
    pub(super) fn is_met_by(self, run: &Run) -> bool {
        let guess = run.share(run.answer.estimate);
        match (self, run.answer.bounds) {
            (Self::Lower(share), Some((lower, _))) => run.share(lower) >= share,
            (Self::Ratio(ratio), Some((lower, upper))) => upper as f64 <= ratio * lower as f64,
            (Self::Lower(share), None) => guess.min(guess.recip()) >= share,
            (Self::Ratio(ratio), None) => guess.max(guess.recip()) <= ratio,
        }
    }

    /// What the goal asks of `method`, for a legend.
    pub(super) fn in_words(self, method: Method) -> String {
        match (self, matches!(method, Method::Uniform | Method::Sqrt)) {
            (Self::Lower(share), false) => format!("lower ≥ {share} LIS"),
            (Self::Ratio(ratio), false) => format!("upper ≤ {ratio} lower"),
            (Self::Lower(share), true) => {
                format!("estimate within {:.3}×", share.recip()).replace(".000", "")
            }
            (Self::Ratio(ratio), true) => format!("estimate within {ratio}×"),
        }
    }
}

/// The cheapest form of `trial` that `suffices`. The paper's method pays by halving λ, which fixes
/// its reads, and the others by a larger budget.
pub(super) fn cheapest(
    trial: &Trial,
    mut suffices: impl FnMut(&Trial) -> Result<bool>,
) -> Result<Option<Trial>> {
    let most = trial.budget.unwrap_or(DEFAULT_MOST_READS).min(trial.n);
    let with_budget = |rung: u32| {
        let budget = (f64::from(rung) / f64::from(RUNGS_PER_OCTAVE)).exp2().round() as u64;
        Trial { budget: Some(budget.min(most)), ..trial.clone() }
    };
    let with_lambda = |halvings: u32| Trial {
        lambda: Some(0.5f64.powi(halvings as i32)),
        budget: Some(most),
        ..trial.clone()
    };
    let octaves = most.next_power_of_two().ilog2();
    let coarse: Vec<Trial> = match trial.method {
        Method::Exact => vec![trial.clone()],
        Method::Paper => (1..=octaves).map(with_lambda).collect(),
        _ => (0..=octaves).map(|octave| with_budget(octave * RUNGS_PER_OCTAVE)).collect(),
    };
    for (octave, mut best) in (0..).zip(coarse) {
        if !suffices(&best)? {
            continue;
        }
        if octave > 0 && !matches!(trial.method, Method::Exact | Method::Paper) {
            let mut rung = octave * RUNGS_PER_OCTAVE;
            for step in (0..RUNGS_PER_OCTAVE.ilog2()).rev().map(|power| 1 << power) {
                let cheaper = with_budget(rung - step);
                if suffices(&cheaper)? {
                    (best, rung) = (cheaper, rung - step);
                }
            }
        }
        return Ok(Some(best));
    }
    Ok(None)
}

impl FromStr for Goal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once(':') {
            Some(("lower", share)) => number::share(share).map(Self::Lower),
            Some(("ratio", ratio)) => match number::real(ratio)? {
                ratio @ 1.0.. => Ok(Self::Ratio(ratio)),
                _ => Err("a ratio is at least 1".into()),
            },
            _ => Err("expected lower:SHARE or ratio:RATIO".into()),
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lower(share) => write!(f, "lower:{share}"),
            Self::Ratio(ratio) => write!(f, "ratio:{ratio}"),
        }
    }
}
