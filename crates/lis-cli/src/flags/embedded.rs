//! The command's flags, for a front end that has its own input and output.

use super::column::ColumnFlags;
use super::sampling::SamplingFlags;
use clap::Parser;
use lis_table::{Estimator, Options, Query, Table};

/// Every flag that shapes a question, parsed as the command parses it.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Flags {
    #[command(flatten)]
    sampling: SamplingFlags,
    #[command(flatten)]
    column: ColumnFlags,
}

impl Flags {
    /// Reads words such as `--budget=1%`.
    ///
    /// # Errors
    /// A flag is unknown or its value is not valid. The message is one line.
    pub fn from_words(words: &[String]) -> Result<Self, String> {
        Self::try_parse_from(words).map_err(|fault| {
            let text = fault.to_string();
            let lines = text.lines().take_while(|line| !line.is_empty()).map(str::trim);
            lines.collect::<Vec<_>>().join(" ").trim_start_matches("error: ").to_owned()
        })
    }

    /// What to open files with.
    pub fn options(&self) -> Options {
        self.column.options()
    }

    /// The question, budgets included.
    pub fn query<'a>(&self, table: &'a Table) -> Query<'a> {
        self.sampling.apply(self.column.query(table))
    }

    /// The settings of a sample, but for the budgets.
    pub fn estimator(&self) -> Estimator {
        self.sampling.estimator()
    }
}
