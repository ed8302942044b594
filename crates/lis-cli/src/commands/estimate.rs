//! `lis estimate`: bounds from a sample, or from one pass where none can be drawn.

use crate::failure::Usage;
use crate::flags::{self, InputFlags, SamplingFlags};
use crate::progress;
use crate::report::Answer;
use crate::result_file::ResultFile;
use anyhow::Result;
use lis_table::Table;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  lis estimate --pattern planted:0.1 --n 1e12
  lis estimate times.npy --io-budget 64MiB --confidence 99.9%
  lis estimate s3://lake/events/ --column event.time --order asc --within 1.1
  lis estimate ids.bin --dtype u32 --budget 1% --json
  lis estimate readings.csv --column time --sample --plot order.svg

With no budget, a small input gets the exact answer. Pipes are read in one pass, and so is local
text without --sample.";

#[derive(clap::Args)]
#[command(override_usage = flags::usage("estimate"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    #[command(flatten)]
    sampling: SamplingFlags,
    /// Draw the values read, the chain found and where the order is good; - is standard output
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    let (report, takes_stdout) = progress::during(|| {
        let table = args.input.open(false)?;
        let plot = args.plot.as_deref().map(|path| start_plot(path, &table, json)).transpose()?;
        let query = args.sampling.apply(args.input.query(&table, json)).plot(plot.is_some());
        let report = query.estimate_each(&args.sampling.estimator())?;
        let takes_stdout = plot.as_ref().is_some_and(ResultFile::is_stdout);
        if let Some((mut file, svg)) = plot.zip(Answer::Estimate(&report).svg()) {
            file.write_text(&svg)?;
            file.finish()?;
        }
        anyhow::Ok((report, takes_stdout))
    })?;
    Answer::Estimate(&report).print(json, takes_stdout)
}

fn start_plot(path: &Path, table: &Table, json: bool) -> Result<ResultFile> {
    let file = ResultFile::create("--plot", path, table, json)?;
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        let why = format!("--plot writes SVG, so {} should end in .svg", path.display());
        return Err(Usage(why).into());
    }
    Ok(file)
}
