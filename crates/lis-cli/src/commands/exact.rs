//! `lis exact`: the length for certain, and the rows in and out of a longest subsequence.

use crate::flags::{self, InputFlags};
use crate::progress;
use crate::report::Answer;
use crate::result_file::ResultFile;
use anyhow::Result;
use lis_table::Report;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lis exact readings.csv
  lis exact readings.csv --column time --order asc --outlier-rows late.csv
  lis exact readings.csv --column time --group-by sensor
  lis exact part-*.parquet --column year,month:desc --json
  echo 1 4 2 5 3 6 | lis exact - --witness -

Rows count from 0, without the header. A row that has no value is in none of the files.
Without these files the input may be larger than memory.";

#[derive(clap::Args)]
#[command(override_usage = flags::usage("exact"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Write the rows of one longest subsequence, one number to a line; - is standard output
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Write the numbers of the other rows, the fewest that must move to leave the input in order
    #[arg(long, value_name = "FILE")]
    outliers: Option<PathBuf>,
    /// Write those rows themselves: text as it stands, and other formats as CSV
    #[arg(long, value_name = "FILE", conflicts_with = "pattern")]
    outlier_rows: Option<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    let (report, takes_stdout) = progress::during(|| measure(args, json))?;
    Answer::Exact(&report).print(json, takes_stdout)
}

/// The report, and whether one of the files is standard output.
fn measure(args: &Args, json: bool) -> Result<(Report, bool)> {
    let table = args.input.open(args.outlier_rows.is_some())?;
    let create = |flag, path: &Option<PathBuf>| {
        path.as_ref().map(|path| ResultFile::create(flag, path, &table, json)).transpose()
    };
    let mut files = [
        create("--witness", &args.witness)?,
        create("--outliers", &args.outliers)?,
        create("--outlier-rows", &args.outlier_rows)?,
    ];
    let named: Vec<&ResultFile> = files.iter().flatten().collect();
    for (index, file) in named.iter().enumerate() {
        named[..index].iter().try_for_each(|earlier| earlier.check_apart_from(file))?;
    }
    let takes_stdout = named.iter().any(|file| file.is_stdout());
    let query = args.input.query(&table, json);
    if named.is_empty() {
        return Ok((query.exact_each()?, false));
    }
    let found = query.witness()?;
    let [witness, outliers, rows] = &mut files;
    witness.iter_mut().try_for_each(|file| file.write_rows(found.rows().map(|row| [row])))?;
    outliers.iter_mut().try_for_each(|file| file.write_rows(found.outliers().map(|row| [row])))?;
    rows.iter_mut().try_for_each(|file| file.write_with(|out| found.write_outlier_rows(out)))?;
    files.into_iter().flatten().try_for_each(ResultFile::finish)?;
    Ok((found.report, takes_stdout))
}
