//! Project tasks, run as `cargo xtask COMMAND`.

mod bench;
mod ci;
mod python;
mod sweep;
mod test;
mod workspace;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run benchmarks, check their answers, print one table and write JSON.
    Bench(bench::Args),
    /// Run the methods and the baselines over a grid of settings, to CSV and SVG.
    Sweep(Box<sweep::Args>),
    /// Run the Rust, Python and Spark tests, in a virtual environment under target/.
    Test,
    /// Run every check that a change must pass.
    Ci,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(args) => bench::run(&args),
        Task::Sweep(args) => sweep::run(&args),
        Task::Test => test::run(),
        Task::Ci => ci::run(),
    }
}
