//! `lis exact`: the length for certain, and the rows in and out of a longest subsequence.

use crate::input::{self, Input, InputArgs};
use crate::pass::Limit;
use crate::report::{self, Destination};
use crate::{progress, result_file::ResultFile};
use anyhow::Result;
use lis_exact::Solver;
use lis_io::Selection;
use std::path::PathBuf;

/// A key, its rank, and at most one entry each in the tails and in the witness.
const WITNESS_BYTES_PER_ROW: u64 = 28;

const EXAMPLES: &str = "\
Examples:
  lis exact readings.csv
  lis exact readings.csv --column time --order non-decreasing --outliers late.txt
  lis exact part-*.parquet --column id --json
  echo 1 4 2 5 3 6 | lis exact - --witness -

Rows count from 0, without the header. A row that has no value is in neither file.
Without --witness and --outliers the input may be larger than memory.";

#[derive(clap::Args)]
#[command(override_usage = input::usage("exact"), after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Write the rows of one longest subsequence, one to a line; - is standard output
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Write the other rows, the fewest that must move to leave the input in order
    #[arg(long, value_name = "FILE")]
    outliers: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    if args.witness.is_some() || args.outliers.is_some() {
        return name_rows(args, json);
    }
    let limit = Limit { bytes: args.input.max_memory, thin: false };
    let findings =
        Input::open(&args.input, Selection::All)?.measure(args.input.order, limit, None)?;
    report::exact(&findings, args.input.order, Destination::new(json, false))
}

fn name_rows(args: &Args, json: bool) -> Result<()> {
    let mut input = Input::open(&args.input, Selection::Only)?;
    let create = |flag, path: &Option<PathBuf>| {
        path.as_ref().map(|path| ResultFile::create(flag, path, &input, json)).transpose()
    };
    let mut witness = create("--witness", &args.witness)?;
    let mut outliers = create("--outliers", &args.outliers)?;
    if let (Some(witness), Some(outliers)) = (&witness, &outliers) {
        witness.check_apart_from(outliers)?;
    }
    let loaded = input.load(WITNESS_BYTES_PER_ROW, args.input.max_memory)?;
    let mut solver = Solver::new(args.input.order);
    // One thread and two may pick different subsequences, so two it always is.
    let chain = progress::spin("searching", || solver.par_indices(&loaded.keys));
    let line = |index| [loaded.row(index)];
    if let Some(file) = &mut witness {
        file.write_rows(chain.iter().copied().map(line))?;
    }
    if let Some(file) = &mut outliers {
        let mut kept = chain.iter().peekable();
        file.write_rows(
            (0..loaded.keys.len()).filter(|i| kept.next_if_eq(&i).is_none()).map(line),
        )?;
    }
    let files: Vec<ResultFile> = witness.into_iter().chain(outliers).collect();
    let destination = Destination::new(json, files.iter().any(ResultFile::is_stdout));
    files.into_iter().try_for_each(ResultFile::finish)?;
    report::exact(&[loaded.finding([chain.len()])], args.input.order, destination)
}
