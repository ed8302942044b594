//! One method with its settings on one input, and what a run of it gives.

use super::answer::Answer;
use super::baseline::{exact, sqrt, uniform};
use super::constants;
use anyhow::Result;
use clap::ValueEnum;
use lis_core::Estimator;
use lis_patterns::Pattern;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::RangeInclusive;

/// The memory for one run. Each core has a run of its own.
const MAX_MEMORY: u64 = 2 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(super) enum Method {
    /// The default method
    Tuned,
    /// The paper's algorithm
    Paper,
    /// One pass over every value
    Exact,
    /// The LIS of a uniform sample, scaled up
    Uniform,
    /// The Õ(√n) algorithm of Rubinstein, Seddighin, Song and Sun
    Sqrt,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().expect("no method is hidden").get_name())
    }
}

/// With a seed, everything that decides a run's answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Trial {
    pub(super) pattern: String,
    pub(super) n: u64,
    pub(super) method: Method,
    pub(super) lambda: Option<f64>,
    pub(super) budget: Option<u64>,
    pub(super) confidence: f64,
    pub(super) constants: Option<String>,
}

/// An answer beside the truth.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Run {
    pub(super) answer: Answer,
    /// One length, or a narrow range that holds it.
    pub(super) lis: RangeInclusive<u64>,
    pub(super) seconds: f64,
}

/// A run, or why the method refused its settings.
pub(super) type Outcome = Result<Run, String>;

impl Trial {
    /// The input is the same for every seed, since the confidence is over the method's draws.
    pub(super) fn input(&self) -> Result<Pattern> {
        Ok(Pattern::new(&self.pattern, self.n, 0)?)
    }

    pub(super) fn answer(&self, seed: u64) -> Result<Answer> {
        let pattern = self.input()?;
        let value = |position| pattern.value(position);
        let method = match self.method {
            Method::Tuned => lis_core::Method::Tuned,
            Method::Paper => lis_core::Method::Paper,
            Method::Exact => return exact::run(self.n, value),
            Method::Uniform => {
                return uniform::run(self.n, value, self.budget.unwrap_or(self.n), seed);
            }
            Method::Sqrt => return sqrt::run(self.n, value, self.lambda, self.budget, seed),
        };
        let mut settings = Estimator::new().method(method).max_memory(MAX_MEMORY);
        settings = self.lambda.into_iter().fold(settings, Estimator::lambda);
        settings = self.budget.into_iter().fold(settings, Estimator::budget);
        if let Some(text) = &self.constants {
            settings = settings.constants(constants::parse(text)?);
        }
        let settings = settings.confidence(self.confidence).seed(seed);
        let found = settings.estimate(&lis_core::from_fn(self.n, value))?;
        let bounds = Some((found.lower, found.upper));
        Ok(Answer { reads: found.reads, estimate: found.estimate, bounds })
    }
}

impl Run {
    /// `length` as a share of the LIS.
    pub(super) fn share(&self, length: u64) -> f64 {
        length as f64 / self.lis.start().midpoint(*self.lis.end()) as f64
    }

    /// Whether the bounds hold, wherever in its range the LIS is.
    pub(super) fn held(&self) -> Option<bool> {
        let (lower, upper) = self.answer.bounds?;
        Some(lower <= *self.lis.start() && *self.lis.end() <= upper)
    }
}
