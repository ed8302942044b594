//! The flags that shape a sample, which `estimate` and `check` share.

use crate::quantity;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lis_core::paper::Constants;
use lis_table::{Amount, Estimator, Method, Query};

#[derive(clap::Args)]
pub(crate) struct SamplingFlags {
    /// The most values to read, such as 5M or 1%
    #[arg(long, value_name = "N|P%", value_parser = quantity::count_or_share)]
    budget: Option<Amount>,
    /// The most bytes to read, in 4 KiB pages, such as 64MiB or 2% [default: 1% of a large file]
    #[arg(long, value_name = "SIZE|P%", value_parser = quantity::bytes_or_share)]
    io_budget: Option<Amount>,
    /// Sample local text too, in place of reading all of it
    #[arg(long)]
    sample: bool,
    /// Read in rounds until the upper bound is at most RATIO times the lower, such as 1.1
    #[arg(long, value_name = "RATIO", value_parser = quantity::real)]
    within: Option<f64>,
    /// The least share of the input that you expect to be in order, such as 0.01 or 1/32. It fits
    /// the sample to that; the bounds hold even if it is wrong
    #[arg(long, value_name = "L", value_parser = quantity::real)]
    lambda: Option<f64>,
    /// The least probability that the bounds hold
    #[arg(long, value_name = "C", default_value = "0.99", value_parser = quantity::real)]
    confidence: f64,
    /// The seed that picks the positions to read
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The paper's own algorithm, or the tuned one with far tighter bounds
    #[arg(
        long,
        default_value = "tuned",
        default_value_if("constants", clap::builder::ArgPredicate::IsPresent, "paper")
    )]
    #[arg(value_parser = PossibleValuesParser::new(["tuned", "paper"])
        .map(|name| if name == "paper" { Method::Paper } else { Method::Tuned }))]
    method: Method,
    /// The constants of --method paper, which this implies [default: calibrated]
    #[arg(long, value_name = "PRESET")]
    #[arg(value_parser = PossibleValuesParser::new(Constants::PRESETS).try_map(|name| name.parse::<Constants>()))]
    constants: Option<Constants>,
}

impl SamplingFlags {
    pub(crate) fn estimator(&self) -> Estimator {
        let estimator =
            Estimator::new().confidence(self.confidence).seed(self.seed).method(self.method);
        let estimator = self.lambda.into_iter().fold(estimator, Estimator::lambda);
        let estimator = self.constants.into_iter().fold(estimator, Estimator::constants);
        self.within.into_iter().fold(estimator, Estimator::within)
    }

    pub(crate) fn apply<'a>(&self, query: Query<'a>) -> Query<'a> {
        let query = self.budget.into_iter().fold(query, Query::budget);
        self.io_budget.into_iter().fold(query, Query::io_budget).sample(self.sample)
    }
}
