//! Every constant of the paper, and the presets.

use crate::error::Error;
use libm::{log2, sqrt};
use std::str::FromStr;

/// The fan-out β of the precision tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FanOut {
    /// log₂ n at every level, as in the paper. τ is rounded to a power of it.
    LogN,
    /// This at every level. τ is rounded to a power of it.
    Fixed(u64),
    /// One level for each cut of the recursion, as wide as the cut. It reads the least.
    PerCut,
}

/// The constants of the paper's algorithms. Start from a preset and set any field.
///
/// They trade reads and time for accuracy. No setting makes an answer too large more often than the
/// confidence allows, because the dense estimator is capped by a confidence bound.
///
/// ```
/// let mut constants = lis_core::paper::Constants::calibrated();
/// constants.anchors *= 2.0;
/// let estimator = lis_core::Estimator::new().method(lis_core::Method::Paper).constants(constants);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constants {
    /// ζ: the factor by which every sample is enlarged, and the number of its heaviest blocks that
    /// are then dropped. `None` is the paper's log₂ n.
    pub oversampling: Option<u32>,
    /// β.
    pub fan_out: FanOut,
    /// ε, from 0.05 to 0.5. The input is cut ⌈1/ε⌉ − 1 times before the base case. `None` is the
    /// paper's 1 / log log (1/λ), within the same limits.
    pub epsilon: Option<f64>,
    /// Each cut makes τ = `parts_factor` · n^ε parts.
    pub parts_factor: f64,
    /// The sparse estimator runs where under 1/γ of the elements test genuine, for γ = (k/λ) to
    /// this power, which is from 0 to 1. `None` is the paper's √ε.
    pub gamma_exponent: Option<f64>,
    /// How deep sparse estimators nest before γ is set to its maximum, which leaves the dense one
    /// alone. `None` is the paper's ⌈log₂(1/ε) / √ε⌉. At any depth, the sparse estimator still runs
    /// where the dense one tests every block, since it then costs nothing.
    pub sparse_depth: Option<u32>,
    /// A part gets `anchors` / λ pivots, out of ζ times as many sampled blocks.
    pub anchors: f64,
    /// The dense estimator samples at least `dense_samples` · ζ / λ blocks.
    pub dense_samples: f64,
    /// And at least this many, since what confidence costs does not fall as λ grows.
    pub least_dense_samples: u32,
    /// The share, up to 1, of its count of genuine elements that the dense estimator claims.
    pub dense_share: f64,
    /// The dense estimator then takes off `dense_slack` · λn.
    pub dense_slack: f64,
    /// The share, up to 1, of the threshold κ that Decompose claims for a genuine interval.
    pub threshold_share: f64,
    /// The values of ρ that Decompose tries for each doubling, from 1 to 16.
    pub thresholds_per_octave: u32,
    /// A pseudo-solution is within a factor 1 + `chain_tolerance` of the longest one left.
    pub chain_tolerance: f64,
    /// Whether the dense estimator measures two losses that the paper takes at their worst. It then
    /// divides by the real number of pseudo-solutions, and thins each to its longest true chain of
    /// intervals where the paper divides by 3.
    pub measure_losses: bool,
    /// How many pseudo-solutions are also extracted exactly from all the intervals together, at the
    /// cost of one pass each. They escape the split into classes of length and of block size.
    pub exact_chains: u32,
    /// The parts, at least 2, of one more cut at the root, above those that ε asks for. The cuts
    /// below it then have a `sparse_depth` of 0. With few parts all are tested, so the sparse
    /// estimator runs on them for nothing, while each part is still only sampled.
    pub first_cut: Option<u64>,
}

impl Constants {
    /// The names of the presets, which [`parse`](str::parse) takes. The first is the default.
    pub const PRESETS: [&str; 3] = ["calibrated", "recursive", "literal"];

    /// The paper's own values, with 1 for each constant that it hides in O(·). Only these carry its
    /// proof that the answer is not too small. They read all of any input that can be stored.
    pub fn literal() -> Self {
        Self {
            oversampling: None,
            fan_out: FanOut::LogN,
            epsilon: None,
            parts_factor: 1.0,
            gamma_exponent: None,
            sparse_depth: None,
            anchors: 1.0,
            dense_samples: 10.0,
            least_dense_samples: 0,
            dense_share: 0.1,
            dense_slack: 0.25,
            threshold_share: 0.5,
            thresholds_per_octave: 1,
            chain_tolerance: 1.0,
            measure_losses: false,
            exact_chains: 0,
            first_cut: None,
        }
    }

    /// The default, from the sweep in `cargo xtask bench calibration`. Its accuracy is measured
    /// and not proved.
    pub fn calibrated() -> Self {
        Self {
            oversampling: Some(1),
            fan_out: FanOut::PerCut,
            epsilon: Some(0.5),
            parts_factor: 1.0,
            gamma_exponent: None,
            sparse_depth: Some(0),
            anchors: 1.0,
            dense_samples: 0.5,
            least_dense_samples: 32,
            dense_share: 1.0,
            dense_slack: 0.0,
            threshold_share: 1.0,
            thresholds_per_octave: 2,
            chain_tolerance: 0.1,
            measure_losses: true,
            exact_chains: 1,
            first_cut: None,
        }
    }

    /// Constants under which the whole recursion runs on a sample: two cuts, and the sparse
    /// estimator. Genuine-LIS on many blocks also gets a sparse estimator that samples them.
    ///
    /// ```
    /// use lis_core::paper::{Algorithm, Constants};
    ///
    /// let algorithm = Algorithm::new(1.0 / 32.0).constants("recursive".parse()?);
    /// let counters = algorithm.lis(&lis_core::from_fn(1 << 20, |i| i))?.counters;
    /// assert!(counters.cuts == 2 && counters.sparse_calls > 0 && counters.reads < 1 << 20);
    /// # Ok::<(), lis_core::Error>(())
    /// ```
    pub fn recursive() -> Self {
        Self {
            // As many as the dense estimator tests in any case.
            first_cut: Some(32),
            sparse_depth: Some(1),
            // As in the paper's pseudo-code, which runs both estimators and takes the better.
            gamma_exponent: Some(0.0),
            ..Self::calibrated()
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let within = |value: f64, least: f64, most: f64| (least..=most).contains(&value);
        let factor = |value: f64| within(value, f64::MIN_POSITIVE, f64::MAX);
        let share = |value: f64| within(value, f64::MIN_POSITIVE, 1.0);
        let rules = [
            (self.oversampling != Some(0), "oversampling must be at least 1"),
            (self.epsilon.is_none_or(|e| within(e, 0.05, 0.5)), "epsilon must be from 0.05 to 0.5"),
            (factor(self.parts_factor), "parts_factor must be positive and finite"),
            (
                self.gamma_exponent.is_none_or(|exponent| within(exponent, 0.0, 1.0)),
                "gamma_exponent must be from 0 to 1",
            ),
            (factor(self.anchors), "anchors must be positive and finite"),
            (factor(self.dense_samples), "dense_samples must be positive and finite"),
            (share(self.dense_share), "dense_share must be above 0 and at most 1"),
            (within(self.dense_slack, 0.0, 1.0), "dense_slack must be from 0 to 1"),
            (share(self.threshold_share), "threshold_share must be above 0 and at most 1"),
            (
                (1..=16).contains(&self.thresholds_per_octave),
                "thresholds_per_octave must be from 1 to 16",
            ),
            (within(self.chain_tolerance, 0.0, 1.0), "chain_tolerance must be from 0 to 1"),
            (self.first_cut.is_none_or(|parts| parts >= 2), "first_cut must be at least 2"),
            (
                !matches!(self.fan_out, FanOut::Fixed(f) if !(2..=1 << 20).contains(&f)),
                "fan_out must be from 2 to 2^20",
            ),
        ];
        rules.iter().find(|rule| !rule.0).map_or(Ok(()), |rule| Err(Error::Constant(rule.1)))
    }
}

impl FromStr for Constants {
    type Err = Error;

    /// The preset with one of the names in [`PRESETS`](Self::PRESETS).
    fn from_str(name: &str) -> Result<Self, Error> {
        let presets = [Self::calibrated(), Self::recursive(), Self::literal()];
        let found = Self::PRESETS.into_iter().zip(presets).find(|preset| preset.0 == name);
        found
            .map(|preset| preset.1)
            .ok_or(Error::Constant("the presets are named calibrated, recursive and literal"))
    }
}

impl Default for Constants {
    fn default() -> Self {
        Self::calibrated()
    }
}

/// The constants, with the paper's formulas worked out for one n and λ.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolved {
    pub(super) given: Constants,
    pub(super) oversampling: usize,
    /// `None` for one level per cut.
    pub(super) fan_out: Option<u64>,
    pub(super) epsilon: f64,
    pub(super) gamma_exponent: f64,
    pub(super) sparse_depth: u32,
}

impl Resolved {
    pub(super) fn new(given: Constants, n: u64, lambda: f64) -> Result<Self, Error> {
        given.check()?;
        let log_n = n.max(4).next_power_of_two().ilog2();
        let log_log = log2(log2(1.0 / lambda).max(4.0));
        let epsilon = given.epsilon.unwrap_or((1.0 / log_log).max(0.05));
        let depth = (log2(1.0 / epsilon) / sqrt(epsilon)).ceil() as u32;
        Ok(Self {
            given,
            oversampling: given.oversampling.unwrap_or(log_n) as usize,
            fan_out: match given.fan_out {
                FanOut::LogN => Some(log_n.into()),
                FanOut::Fixed(fan_out) => Some(fan_out),
                FanOut::PerCut => None,
            },
            epsilon,
            gamma_exponent: given.gamma_exponent.unwrap_or(sqrt(epsilon)),
            sparse_depth: given.sparse_depth.unwrap_or(depth),
        })
    }
}
