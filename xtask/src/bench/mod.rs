//! `cargo xtask bench`: one module per benchmark, one report for all.

mod binary;
mod chains;
mod cold;
mod criterion;
mod edits;
mod exact;
mod files;
mod lanes;
mod paper;
mod parquet;
mod partitions;
mod python;
mod ranges;
mod remote;
mod report;
mod sparse;
mod tables;
mod text;
mod timing;
mod tuned;

use anyhow::{Result, bail};
use report::Report;

/// Runs one benchmark; the flag selects the large sizes. A wrong answer is an error.
type Benchmark = fn(&mut Report, bool) -> Result<()>;

const BENCHMARKS: &[(&str, Benchmark)] = &[
    ("exact", exact::run),
    ("dynlis", edits::run),
    ("chains", chains::run),
    ("tuned", tuned::accuracy),
    ("huge", tuned::huge),
    ("within", tuned::within),
    ("paper", paper::compare),
    ("calibration", paper::calibrate),
    ("cold", cold::run),
    ("parquet", parquet::run),
    ("text", text::run),
    ("ranges", ranges::run),
    ("partitions", partitions::run),
    ("files", files::run),
    ("sparse", sparse::run),
    ("lanes", lanes::run),
    ("remote", remote::run),
    ("tables", tables::run),
    ("python", python::run),
    ("criterion", criterion::run),
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Benchmarks to run; all of them if none is named.
    names: Vec<String>,
    /// Run the large sizes, which the figures in the docs come from.
    #[arg(long)]
    full: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let known: Vec<&str> = BENCHMARKS.iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = args.names.iter().find(|name| !known.contains(&name.as_str())) {
        bail!("no benchmark is named {unknown:?}; there are: {}", known.join(", "));
    }
    let mut report = Report::default();
    for &(name, benchmark) in BENCHMARKS {
        if args.names.is_empty() || args.names.iter().any(|wanted| wanted == name) {
            report.start(name);
            benchmark(&mut report, args.full)?;
        }
    }
    report.finish(args.full)
}
