//! The top of the command line.

use crate::commands::{chains, check, estimate, exact, generate};
use crate::failure::Status;
use crate::terminal;
use anyhow::{Context, Result};
use clap::{CommandFactory, Parser, Subcommand, value_parser};
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  lis estimate --pattern planted:0.1 --n 1e12   bound a trillion values from a sample
  lis estimate events.parquet --column time     read about 1% of a large file
  lis check app.log                             is this log in order? (for pipelines)
  lis exact log.csv                             how sorted is each column?
  lis exact ids.npy --outliers moved.txt        which rows are out of order?

Exit status: 0 on success, 1 on bad input, 2 on bad usage, 3 if a check fails.";

/// How sorted is this column? Finds its longest increasing subsequence (LIS), exactly or from a
/// tiny sample.
#[derive(Parser)]
#[command(name = "lis", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object
    #[arg(long, global = true, help_heading = "General")]
    json: bool,
    /// The threads to work on; the answer does not depend on it [default: one per core]
    #[arg(long, global = true, help_heading = "General", value_name = "N")]
    #[arg(value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Bound the LIS from a small sample
    Estimate(estimate::Args),
    /// Find the LIS for certain, and the rows in it or outside it
    Exact(exact::Args),
    /// Pass or fail: is enough of the input in order?
    Check(check::Args),
    /// Split the input into sorted subsequences, long ones first
    Chains(chains::Args),
    /// Write a pattern to a file
    Generate(generate::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(lis completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

impl Cli {
    pub(crate) fn run(&self) -> Result<Status> {
        if let Some(threads) = self.threads {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
            pool.build_global().context("the threads cannot be started")?;
        }
        match &self.command {
            Command::Estimate(args) => estimate::run(args, self.json),
            Command::Exact(args) => exact::run(args, self.json),
            Command::Check(args) => return check::run(args, self.json),
            Command::Chains(args) => chains::run(args, self.json),
            Command::Generate(args) => generate::run(args, self.json),
            Command::Completions { shell } => {
                // The generator panics if a write fails, so it never sees a pipe.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Self::command(), "lis", &mut script);
                terminal::print(&String::from_utf8_lossy(&script))
            }
        }?;
        Ok(Status::Success)
    }
}
