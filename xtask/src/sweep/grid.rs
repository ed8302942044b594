//! Lists of settings, and the cells that they span.

use super::goal::Goal;
use super::trial::{Method, Trial};
use super::{constants, number};
use anyhow::{Context, Result, ensure};
use itertools::iproduct;
use lis_patterns::Pattern;

#[derive(clap::Args)]
#[command(next_help_heading = "Grid (every flag but --seeds takes a list, with commas)")]
#[group(requires = "family")]
pub(super) struct Grid {
    /// Input families. A parameter of L or 1/L follows --lambda, as in planted:L and stairs:1/L
    #[arg(long, value_delimiter = ',')]
    family: Vec<String>,
    /// Lengths, such as 1e6 or 2^40
    #[arg(long, value_delimiter = ',', default_value = "2^24", value_parser = number::count)]
    n: Vec<u64>,
    /// Our two methods and the three baselines
    #[arg(long, value_delimiter = ',', default_value = "tuned")]
    method: Vec<Method>,
    /// The most values to read; under --goal, where the search gives up [default there: 2^22]
    #[arg(long, value_delimiter = ',', value_parser = number::count)]
    budget: Vec<u64>,
    /// The λ that each method is given, such as 0.1 or 1/32
    #[arg(long, value_delimiter = ',', value_parser = number::share)]
    lambda: Vec<f64>,
    /// The stated confidence
    #[arg(long, value_delimiter = ',', default_value = "0.99", value_parser = number::probability)]
    confidence: Vec<f64>,
    /// The paper's constants to start from: calibrated, recursive or literal
    #[arg(long, value_delimiter = ',', default_value = "calibrated")]
    constants: Vec<String>,
    /// Values for a field of the paper's constants, such as anchors=0.5,1,2; may be repeated
    #[arg(long, value_name = "NAME=VALUES")]
    vary: Vec<String>,
    /// Search for the fewest reads that reach an accuracy: lower:SHARE or ratio:RATIO
    #[arg(long, value_delimiter = ',')]
    goal: Vec<Goal>,
    /// How many seeds each cell is run with
    #[arg(long, default_value_t = 9, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    seeds: u64,
}

/// One point of a grid.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cell {
    /// The family as it was written, which may name λ.
    pub(super) family: String,
    pub(super) goal: Option<Goal>,
    pub(super) trial: Trial,
    pub(super) seeds: u64,
}

impl Grid {
    pub(super) fn is_given(&self) -> bool {
        !self.family.is_empty()
    }

    /// A list that does not apply to a method makes no more cells of it.
    pub(super) fn cells(&self) -> Result<Vec<Cell>> {
        let constants = constants::combine(&self.constants, &self.vary)?;
        let mut cells = Vec::new();
        for (family, &method, goal, constants, &n, lambda, budget, &confidence) in iproduct!(
            &self.family,
            &self.method,
            or_unset(&self.goal),
            &constants,
            &self.n,
            or_unset(&self.lambda),
            or_unset(&self.budget),
            &self.confidence
        ) {
            let pattern = with_lambda(family, lambda)?;
            Pattern::new(&pattern, n, 0)?;
            ensure!(
                method != Method::Uniform || budget.is_some() || goal.is_some(),
                "a uniform sample needs --budget or --goal"
            );
            let takes_lambda = !matches!(method, Method::Exact | Method::Uniform);
            let trial = Trial {
                pattern,
                n,
                method,
                lambda: lambda.filter(|_| takes_lambda || family.ends_with('L')),
                budget: budget.filter(|_| method != Method::Exact),
                confidence,
                constants: (method == Method::Paper).then(|| constants.clone()),
            };
            let seeds = if method == Method::Exact { 1 } else { self.seeds };
            let cell = Cell { family: family.clone(), goal, trial, seeds };
            if !cells.contains(&cell) {
                cells.push(cell);
            }
        }
        Ok(cells)
    }
}

fn or_unset<T: Copy>(list: &[T]) -> Vec<Option<T>> {
    if list.is_empty() { vec![None] } else { list.iter().copied().map(Some).collect() }
}

fn with_lambda(family: &str, lambda: Option<f64>) -> Result<String> {
    let lambda = || lambda.with_context(|| format!("{family} needs --lambda"));
    Ok(match family.split_once(':') {
        Some((name, "L")) => format!("{name}:{}", lambda()?),
        Some((name, "1/L")) => format!("{name}:{}", lambda()?.recip().round()),
        _ => family.to_owned(),
    })
}
