//! The `lis` command: how sorted is this column?

mod budget;
mod cli;
mod commands;
mod failure;
mod finding;
mod input;
mod pass;
mod plot;
mod progress;
mod quantity;
mod report;
mod result_file;
mod sample;
mod scan;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    progress::start_clock();
    let cli = cli::Cli::parse();
    failure::exit_code_of(|| cli.run())
}
