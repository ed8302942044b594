//! The `lis` command: it parses flags, hands the question to `lis-table`, and prints or draws the
//! answer. It decides nothing itself.
//!
//! This library is what the command and the Python package share, so that both take the same flags
//! and print the same words. It makes no promise to other programs: they use `lis-table`.

mod cli;
mod commands;
mod failure;
mod flags;
mod plot;
mod progress;
mod quantity;
mod report;
mod result_file;
mod terminal;

#[doc(hidden)]
pub use flags::Flags;
#[doc(hidden)]
pub use report::Answer;

use clap::Parser;
use std::ffi::OsString;

/// Runs the command with these arguments, the program's name first, and gives its exit status.
///
/// It sets the process's panic hook and the size of rayon's global pool, so call it only once.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    progress::start_clock();
    match cli::Cli::try_parse_from(arguments) {
        Ok(cli) => failure::status_of(|| cli.run()) as u8,
        Err(fault) => {
            // If the help or the fault cannot be printed there is nobody left to tell.
            let _ = fault.print();
            fault.exit_code() as u8
        }
    }
}
