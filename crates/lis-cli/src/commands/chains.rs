//! `lis chains`: a greedy split into sorted subsequences.

use crate::flags::{self, InputFlags};
use crate::report::Answer;
use crate::result_file::ResultFile;
use crate::{progress, quantity};
use anyhow::Result;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lis chains merged.csv --column time --min-len 100
  lis chains --pattern lanes:4 --n 1M --epsilon 0
  lis chains ids.npy --output chains.txt

Rows count from 0, without the header. --json lists the rows of every chain.";

#[derive(clap::Args)]
#[command(override_usage = flags::usage("chains"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Each chain is at least 1/(1 + E) as long as the longest one left; larger is faster
    #[arg(long, value_name = "E", default_value = "0.1", value_parser = quantity::real)]
    epsilon: f64,
    /// Stop before the first chain of fewer values
    #[arg(long, value_name = "N", default_value = "1", value_parser = quantity::count)]
    min_len: u64,
    /// Write the rows of each chain, one chain to a line; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    let (split, takes_stdout) = progress::during(|| {
        let table = args.input.open(false)?;
        let create = |path: &PathBuf| ResultFile::create("--output", path, &table, json);
        let file = args.output.as_ref().map(create).transpose()?;
        let split = args.input.query(&table, json).chains(args.epsilon, args.min_len)?;
        let takes_stdout = file.as_ref().is_some_and(ResultFile::is_stdout);
        if let Some(mut file) = file {
            file.write_rows(split.chains.iter().map(|chain| chain.iter().copied()))?;
            file.finish()?;
        }
        anyhow::Ok((split, takes_stdout))
    })?;
    Answer::Chains(&split).print(json, takes_stdout)
}
