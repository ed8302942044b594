//! `lis estimate`: bounds from a sample, or from one pass where none can be drawn.

use crate::budget::{Budget, PATTERN_VALUE_BYTES};
use crate::finding::{Bounds, Finding, widest_ratio};
use crate::input::{self, Input, InputArgs, Keyed};
use crate::pass::Limit;
use crate::plot::{Plot, Scene};
use crate::quantity;
use crate::report::{self, Destination, Reading, Survey};
use crate::sample::{self, Sampled};
use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lis_core::{Estimator, Method};
use lis_io::Selection;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lis estimate --pattern planted:0.1 --n 1e12
  lis estimate times.npy --io-budget 64MiB --confidence 99.9%
  lis estimate shards/ --column event.time --order non-decreasing --within 1.1
  lis estimate ids.bin --dtype u32 --budget 1% --json
  lis estimate readings.csv --column time --plot order.svg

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
    /// Draw the values read, the chain found and where the order is good; - is standard output
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    // Settings out of range are refused even where the input turns out to need no sample.
    args.in_rounds(args.settings()).estimate(&[0u64; 0])?;
    let unnamed = if args.plot.is_some() { Selection::Only } else { Selection::All };
    let mut input = Input::open(&args.input, unnamed)?;
    let start = |path: &PathBuf| Plot::start(path, &input, args.input.max_memory, json);
    let plot = args.plot.as_ref().map(start).transpose()?;
    let Found { findings, reading, reads, scene } = args.find(&mut input, plot.as_ref())?;
    let survey = args.survey(&input, reading, reads);
    let destination = Destination::new(json, plot.as_ref().is_some_and(|p| p.file.is_stdout()));
    if let Some(plot) = plot {
        plot.finish(scene, &findings[0], args.input.order, &survey)?;
    }
    report::estimate(&findings, args.input.order, &survey, destination)
}

struct Found {
    findings: Vec<Finding>,
    reading: Reading,
    reads: u64,
    /// That of the sample, if the findings come from one and a plot was asked for.
    scene: Option<Scene>,
}

fn wanted_all(error: &anyhow::Error, n: u64) -> bool {
    matches!(error.downcast_ref(), Some(&lis_core::Error::Memory { reads, .. }) if reads == n)
}

fn values_in(findings: &[Finding]) -> u64 {
    findings.iter().map(|finding| finding.n).sum()
}

impl Args {
    fn find(&self, input: &mut Input, plot: Option<&Plot>) -> Result<Found> {
        let (order, limit) = (self.input.order, Limit { bytes: self.input.max_memory, thin: true });
        let excerpt = plot.map(|plot| &plot.excerpt);
        let sampled = match input {
            Input::Pattern(pattern) => self.sample(std::slice::from_ref(pattern), None)?,
            Input::Files(files) => match files.columns()? {
                Some(columns) => self.sample(&columns, files.size())?,
                None => {
                    let findings = files.pass(order, limit, &self.budget, excerpt)?;
                    let reads = values_in(&findings);
                    return Ok(Found { findings, reading: Reading::Pass, reads, scene: None });
                }
            },
        };
        match sampled {
            Some(sampled) if !self.must_read_all_after(&sampled, input) => {
                let Sampled { findings, reads, exact, coarse_keys, scene } = sampled;
                let reading = if exact { Reading::Whole } else { Reading::Sample { coarse_keys } };
                Ok(Found { findings, reading, reads, scene })
            }
            _ => {
                let findings = input.measure(order, limit, excerpt)?;
                let reads = values_in(&findings) + sampled.map_or(0, |sampled| sampled.reads);
                Ok(Found { findings, reading: Reading::Whole, reads, scene: None })
            }
        }
    }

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
        let draw = self.plot.is_some();
        match columns {
            [column] if self.within.is_some() && column.has_exact_keys() => {
                let scanned = file_size.is_some() && !self.budget.is_stated();
                let settings = if scanned { settings.stop_before_exact() } else { settings };
                sample::in_rounds(column, &self.in_rounds(settings), draw).map(Some)
            }
            _ => match sample::once(columns, &settings, self.input.order, draw) {
                // A plan to read everything need not fit in memory: a pass does the same.
                Err(error) if !self.budget.is_stated() && wanted_all(&error, columns[0].len()) => {
                    Ok(None)
                }
                sampled => sampled,
            },
        }
    }

    /// Tables and coarse keys have no rounds: short of the ratio, their second step is a full pass.
    /// The rounds on a file leave theirs to a scan, which is faster, if its two ends fit in memory.
    fn must_read_all_after(&self, sampled: &Sampled, input: &Input) -> bool {
        let fits = |bounds: &Bounds| bounds.upper.saturating_mul(16) <= self.input.max_memory;
        let all_fit = sampled.findings.iter().flat_map(|f| &f.lengths).flatten().all(fits);
        let scanned = matches!(input, Input::Files(_)) && all_fit;
        (sampled.coarse_keys || sampled.findings.len() > 1 || scanned)
            && !self.budget.is_stated()
            && self.within.is_some_and(|target| widest_ratio(&sampled.findings) > target)
    }

    fn survey(&self, input: &Input, reading: Reading, reads: u64) -> Survey {
        let (bytes_read, file_size) = match input {
            Input::Pattern(_) => (reads.saturating_mul(PATTERN_VALUE_BYTES), None),
            Input::Files(files) => (files.bytes_read(), files.size()),
        };
        let Self { confidence, seed, method, within, .. } = *self;
        Survey { reading, reads, bytes_read, file_size, confidence, seed, method, within }
    }
}
