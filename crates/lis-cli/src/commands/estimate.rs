//! `lis estimate`: bounds from a sample, or from one pass where none can be drawn.

use crate::budget::{Budget, PATTERN_VALUE_BYTES};
use crate::finding::{Finding, widest_ratio};
use crate::input::{self, Input, InputArgs, Keyed};
use crate::pass::Limit;
use crate::quantity;
use crate::report::{self, Reading, Survey};
use crate::sample::{self, Sampled};
use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lis_core::{Estimator, Method};
use lis_io::Selection;

const EXAMPLES: &str = "\
Examples:
  lis estimate --pattern planted:0.1 --n 1e12
  lis estimate times.npy --io-budget 64MiB --confidence 99.9%
  lis estimate shards/ --column event.time --order non-decreasing --within 1.1
  lis estimate ids.bin --dtype u32 --budget 1% --json

With no budget, a small input gets the exact answer. Text and pipes are read in one pass.";

#[derive(clap::Args)]
#[command(override_usage = input::usage("estimate"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    #[command(flatten)]
    budget: Budget,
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
    #[arg(long, default_value = "tuned")]
    #[arg(value_parser = PossibleValuesParser::new(["tuned", "paper"])
        .map(|name| if name == "paper" { Method::Paper } else { Method::Tuned }))]
    method: Method,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    // Settings out of range are refused even where the input turns out to need no sample.
    args.in_rounds(args.settings()).estimate(&[0u64; 0])?;
    let mut input = Input::open(&args.input, Selection::All)?;
    let (order, limit) = (args.input.order, Limit { bytes: args.input.max_memory, thin: true });
    let sampled = match &mut input {
        Input::Pattern(pattern) => args.sample(std::slice::from_ref(pattern), None)?,
        Input::Files(files) => match files.columns()? {
            Some(columns) => args.sample(&columns, files.size())?,
            None => {
                let findings = files.pass(order, limit, &args.budget)?;
                return args.report(&input, &findings, Reading::Pass, values_in(&findings), json);
            }
        },
    };
    match sampled {
        Some(sampled) if !args.must_read_all_after(&sampled) => {
            let Sampled { findings, reads, exact, coarse_keys } = sampled;
            let reading = if exact { Reading::Whole } else { Reading::Sample { coarse_keys } };
            args.report(&input, &findings, reading, reads, json)
        }
        _ => {
            let findings = input.measure(order, limit)?;
            let reads = values_in(&findings) + sampled.map_or(0, |sampled| sampled.reads);
            args.report(&input, &findings, Reading::Whole, reads, json)
        }
    }
}

fn wanted_all(error: &anyhow::Error, n: u64) -> bool {
    matches!(error.downcast_ref(), Some(&lis_core::Error::Memory { reads, .. }) if reads == n)
}

fn values_in(findings: &[Finding]) -> u64 {
    findings.iter().map(|finding| finding.n).sum()
}

impl Args {
    /// Everything but the budgets and the target ratio.
    fn settings(&self) -> Estimator {
        let settings = Estimator::new()
            .confidence(self.confidence)
            .seed(self.seed)
            .method(self.method)
            .order(self.input.order)
            .max_memory(self.input.max_memory);
        self.lambda.into_iter().fold(settings, Estimator::lambda)
    }

    fn in_rounds(&self, settings: Estimator) -> Estimator {
        self.within.into_iter().fold(settings, Estimator::within)
    }

    /// `None` if the input is better read whole.
    fn sample(&self, columns: &[impl Keyed], file_size: Option<u64>) -> Result<Option<Sampled>> {
        let Some(settings) = self.budget.share_out(&self.settings(), columns, file_size)? else {
            return Ok(None);
        };
        match columns {
            [column] if self.within.is_some() && column.has_exact_keys() => {
                sample::in_rounds(column, &self.in_rounds(settings)).map(Some)
            }
            _ => match sample::once(columns, &settings, self.input.order) {
                // A plan to read everything need not fit in memory: a pass does the same.
                Err(error) if !self.budget.is_stated() && wanted_all(&error, columns[0].len()) => {
                    Ok(None)
                }
                sampled => sampled,
            },
        }
    }

    /// Tables and coarse keys have no rounds: short of the ratio, their second step is a full pass.
    fn must_read_all_after(&self, sampled: &Sampled) -> bool {
        (sampled.coarse_keys || sampled.findings.len() > 1)
            && !self.budget.is_stated()
            && self.within.is_some_and(|target| widest_ratio(&sampled.findings) > target)
    }

    fn report(
        &self,
        input: &Input,
        findings: &[Finding],
        reading: Reading,
        reads: u64,
        json: bool,
    ) -> Result<()> {
        let (bytes_read, file_size) = match input {
            Input::Pattern(_) => (reads.saturating_mul(PATTERN_VALUE_BYTES), None),
            Input::Files(files) => (files.bytes_read(), files.size()),
        };
        let Self { confidence, seed, method, within, .. } = *self;
        let survey =
            Survey { reading, reads, bytes_read, file_size, confidence, seed, method, within };
        report::estimate(findings, self.input.order, &survey, json)
    }
}
