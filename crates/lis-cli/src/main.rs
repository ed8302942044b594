//! The `lis` command: how sorted is this column?

use std::process::ExitCode;

fn main() -> ExitCode {
    lis_cli::run(std::env::args_os()).into()
}
