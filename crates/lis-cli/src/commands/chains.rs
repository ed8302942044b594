//! `lis chains`: a greedy split into sorted subsequences.

use crate::input::{self, Input, InputArgs};
use crate::progress::{self, Gauge};
use crate::report::{self, Destination};
use crate::{quantity, result_file::ResultFile};
use anyhow::Result;
use dynlis::Splitter;
use lis_io::Selection;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};

/// A key, the splitter's work on it, and its place in a chain.
const BYTES_PER_ROW: u64 = 64;

const EXAMPLES: &str = "\
Examples:
  lis chains merged.csv --column time --min-len 100
  lis chains --pattern lanes:4 --n 1M --epsilon 0
  lis chains ids.npy --output chains.txt

Rows count from 0, without the header. --json lists the rows of every chain.";

#[derive(clap::Args)]
#[command(override_usage = input::usage("chains"), after_help = EXAMPLES, allow_negative_numbers = true)]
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
    input: InputArgs,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    let min_len = args.min_len.try_into().unwrap_or(usize::MAX);
    let splitter = Splitter::new(args.epsilon).order(args.input.order).min_len(min_len);
    // A bad ε is refused before the input is read.
    splitter.chains::<u64>(&[])?;
    let mut input = Input::open(&args.input, Selection::Only)?;
    let create = |path: &PathBuf| ResultFile::create("--output", path, &input, json);
    let file = args.output.as_ref().map(create).transpose()?;
    let loaded = input.load(BYTES_PER_ROW, args.input.max_memory)?;
    let taken = AtomicU64::new(0);
    let rows_of = |chain: Vec<usize>| -> Vec<usize> {
        taken.fetch_add(chain.len() as u64, Ordering::Relaxed);
        chain.into_iter().map(|index| loaded.row(index)).collect()
    };
    let gauge = Gauge::Values(Some(loaded.keys.len() as u64));
    let split = || splitter.chains(&loaded.keys).map(|chains| chains.map(rows_of).collect());
    let chains: Vec<_> =
        progress::watch("splitting", gauge, || taken.load(Ordering::Relaxed), split)?;
    let destination = Destination::new(json, file.as_ref().is_some_and(ResultFile::is_stdout));
    if let Some(mut file) = file {
        file.write_rows(chains.iter().map(|chain| chain.iter().copied()))?;
        file.finish()?;
    }
    let split = report::Split {
        chains,
        order: args.input.order,
        epsilon: args.epsilon,
        min_len: args.min_len,
    };
    split.print(&loaded.finding([]), destination)
}
