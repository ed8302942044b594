//! `lis check`: a pass or a fail, for pipelines.

use crate::failure::{self, Status};
use crate::flags::{self, InputFlags, SamplingFlags};
use crate::report::Answer;
use crate::{progress, quantity};
use anyhow::{Context, Result};

const EXAMPLES: &str = "\
Examples:
  lis check app.log
  lis check export.csv --column year,month:desc
  lis check s3://lake/events/ --column at --min 95%

Exit status: 0 if that much is in order, and 3 if not. Equal values count as in order unless
--order says otherwise. Rows count from 0, without the header.";

#[derive(clap::Args)]
#[command(override_usage = flags::usage("check"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The share of the values that must be in order. Below 100%, a sample may settle it
    #[arg(long, value_name = "SHARE", default_value = "100%", value_parser = quantity::real)]
    min: f64,
    #[command(flatten)]
    sampling: SamplingFlags,
    #[command(flatten)]
    input: InputFlags,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<Status> {
    let check = progress::during(|| {
        let table = args.input.open(false)?;
        let query = args.sampling.apply(args.input.query(&table, json));
        anyhow::Ok(query.check(args.min, &args.sampling.estimator())?)
    })?;
    // The status is the answer, so a reader that goes away must not turn a fail into a pass.
    match Answer::Check(&check).print(json, false) {
        Err(error) if !failure::is_closed_pipe(&error) => return Err(error),
        _ => {}
    }
    let why = "the bounds lie on both sides of --min; raise the budget, or --max-memory";
    Ok(if check.passed.context(why)? { Status::Success } else { Status::CheckFailed })
}
