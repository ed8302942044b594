//! The flags that say what to read, which every command but `generate` has.

use super::column::ColumnFlags;
use crate::failure::Usage;
use crate::progress::{self, Count};
use crate::{quantity, terminal};
use anyhow::Result;
use lis_io::TextOptions;
use lis_table::{Event, Progress, Query, Table};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

/// The two ways to call a command that takes these flags.
pub(crate) fn usage(command: &str) -> String {
    format!(
        "lis {command} [OPTIONS] <FILE|URL|->...\n       \
         lis {command} [OPTIONS] --pattern <FAMILY> --n <N>"
    )
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputFlags {
    /// Text, JSON Lines, Parquet, Arrow, .npy or raw files, folders or URLs, as one sequence; - is
    /// standard input
    #[arg(value_name = "FILE", required_unless_present = "pattern", help_heading = None)]
    files: Vec<PathBuf>,
    /// Compute the values in place of reading them; `lis generate --help` lists the families
    #[arg(long, value_name = "FAMILY", requires = "n")]
    #[arg(conflicts_with_all = ["files", "column", "group_by", "dtype"])]
    pattern: Option<String>,
    /// The length of the pattern, such as 5M, 1e12 or 2^30
    #[arg(short, long, value_parser = quantity::count, conflicts_with = "files")]
    n: Option<u64>,
    /// The seed of the pattern's noise
    #[arg(long, value_name = "SEED", default_value_t = 0, conflicts_with = "files")]
    pattern_seed: u64,
    #[command(flatten)]
    column: ColumnFlags,
}

impl InputFlags {
    /// With `rereadable`, a pipe is kept in a temporary file.
    pub(crate) fn open(&self, rereadable: bool) -> Result<Table> {
        let mut options = self.column.options();
        if let (Some(name), Some(n)) = (&self.pattern, self.n) {
            if options.text != TextOptions::default() {
                return Err(Usage("the flags for text do not apply to --pattern".into()).into());
            }
            return Ok(Table::pattern(name, n, self.pattern_seed)?);
        }
        if self.files.iter().any(|path| path.as_os_str() == "-") && io::stdin().is_terminal() {
            progress::hide();
        }
        options.rereadable = rereadable;
        Ok(Table::open_with(&self.files, &options)?)
    }

    /// The question that the flags put, with its progress on the bar. With `json` it gives no hints.
    pub(crate) fn query<'a>(&self, table: &'a Table, json: bool) -> Query<'a> {
        self.column.query(table).monitor(move |event| match event {
            Event::Progress(Progress { stage, unit, done, total, .. }) => {
                progress::show(stage, unit.map(|unit| Count { unit, done, total }));
            }
            Event::Advice(advice) if !json => terminal::remark("hint", advice),
            _ => {}
        })
    }
}
