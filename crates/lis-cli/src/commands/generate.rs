//! `lis generate`: a pattern as a file.

use crate::failure::Usage;
use crate::progress::{self, Count};
use crate::quantity;
use crate::report::json;
use crate::terminal;
use anyhow::Result;
use lis_io::{Dtype, Output, WriteOptions, escape};
use lis_patterns::{FAMILIES, Pattern};
use lis_table::{Unit, figures::counted};
use rayon::prelude::*;
use serde_json::json;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lis generate jitter:100 --n 2^27 --output late.npy
  lis generate planted:0.5 --n 1e8 --output half.parquet
  lis generate random --n 1M --output noise.bin --dtype u32
  lis generate stairs:4 --n 12 --output -";

#[derive(clap::Args)]
#[command(after_help = families() + EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// The pattern, such as planted:0.1
    family: String,
    /// Its length, such as 5M, 1e12 or 2^30
    #[arg(short, long, value_parser = quantity::count)]
    n: u64,
    /// A .npy, .parquet, .txt, .csv, .tsv, .bin or .raw file; - is text on standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The type of the values in .npy and raw files [default: u64]
    #[arg(long, value_name = "TYPE")]
    dtype: Option<Dtype>,
    /// The rows in a Parquet page [default: 2048]
    #[arg(long, value_name = "N")]
    page_rows: Option<NonZeroUsize>,
    /// The seed of the pattern's noise
    #[arg(long, visible_alias = "seed", value_name = "SEED", default_value_t = 0)]
    pattern_seed: u64,
}

fn families() -> String {
    let lines = FAMILIES.iter().map(|(name, about)| format!("  {name:<15}{about}\n"));
    format!("Families:\n{}\n", lines.collect::<String>())
}

pub(crate) fn run(args: &Args, json: bool) -> Result<()> {
    let pattern = Pattern::new(&args.family, args.n, args.pattern_seed)?;
    let to_stdout = Output::is_stdout(&args.output);
    if to_stdout && json {
        return Err(Usage("--output - and --json cannot share standard output".into()).into());
    }
    if to_stdout && io::stdout().is_terminal() {
        progress::hide();
    }
    let mut options = WriteOptions::default();
    (options.dtype, options.page_rows) = (args.dtype.clone(), args.page_rows);
    let values = |rows: Range<u64>| {
        progress::show(
            "writing",
            Some(Count { unit: Unit::Values, done: rows.start, total: Some(args.n) }),
        );
        let offsets = (0..(rows.end - rows.start) as usize).into_par_iter();
        offsets.map(|offset| pattern.value(rows.start + offset as u64)).collect()
    };
    progress::during(|| lis_io::write(&args.output, args.n, &options, values))?;
    let output = args.output.to_string_lossy();
    if json {
        let (pattern, seed) = (&args.family, args.pattern_seed);
        let object =
            json!({ "n": args.n, "pattern": pattern, "pattern_seed": seed, "output": output });
        terminal::print(&json::line(&object))
    } else if to_stdout {
        Ok(())
    } else {
        let values = counted(args.n, "value");
        terminal::print(&format!("Wrote {values} of {} to {}\n", args.family, escape(&output)))
    }
}
