//! The flags that say what to read, which `estimate`, `exact` and `chains` share.

use crate::pass::TextFlags;
use crate::quantity;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lis_exact::Order;
use lis_io::Dtype;
use std::path::PathBuf;

/// The two ways to call a command that takes these flags.
pub(crate) fn usage(command: &str) -> String {
    format!(
        "lis {command} [OPTIONS] <FILE|->...\n       \
         lis {command} [OPTIONS] --pattern <FAMILY> --n <N>"
    )
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// CSV, text, .npy, Parquet or raw files, or folders, as one sequence; - is standard input
    #[arg(value_name = "FILE", required_unless_present = "pattern", help_heading = None)]
    pub(super) files: Vec<PathBuf>,
    /// The column, by name or by index from 0 [default: all of them]
    #[arg(short, long, value_name = "NAME|INDEX")]
    pub(super) column: Option<String>,
    /// The order that a subsequence follows; the two "non-" orders allow equal values
    #[arg(long, default_value = "increasing")]
    #[arg(value_parser = PossibleValuesParser::new(Order::ALL.map(Order::name))
        .try_map(|name| name.parse::<Order>()))]
    pub(crate) order: Order,
    /// The type of the values in raw binary files, such as u32, i64, f64 or f32be
    #[arg(long, value_name = "TYPE")]
    pub(super) dtype: Option<Dtype>,
    /// Compute the values in place of reading them; `lis generate --help` lists the families
    #[arg(long, value_name = "FAMILY", requires = "n")]
    #[arg(conflicts_with_all = ["files", "column", "dtype"])]
    pub(super) pattern: Option<String>,
    /// The length of the pattern, such as 5M, 1e12 or 2^30
    #[arg(short, long, value_parser = quantity::count, conflicts_with = "files")]
    pub(super) n: Option<u64>,
    /// The seed of the pattern's noise
    #[arg(long, value_name = "SEED", default_value_t = 0, conflicts_with = "files")]
    pub(super) pattern_seed: u64,
    /// The most memory for values, samples and subsequences, roughly
    #[arg(long, value_name = "SIZE", default_value = "4GiB", value_parser = quantity::bytes)]
    pub(crate) max_memory: u64,
    #[command(flatten)]
    pub(super) text: TextFlags,
}
