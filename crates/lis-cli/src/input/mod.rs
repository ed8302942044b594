//! The sequence that the command line names, and the best way to read all of it.

mod args;
mod files;
mod keyed;
mod loaded;

pub(crate) use args::{InputArgs, usage};
pub(crate) use files::Files;
pub(crate) use keyed::{Keyed, NamedPattern};
pub(crate) use loaded::Loaded;

use crate::budget::Budget;
use crate::failure::Usage;
use crate::finding::Finding;
use crate::pass::Limit;
use crate::plot::Excerpt;
use crate::scan;
use anyhow::Result;
use lis_exact::Order;
use lis_io::{Selection, TextOptions};
use lis_patterns::Pattern;

pub(crate) enum Input {
    Pattern(NamedPattern),
    Files(Box<Files>),
}

impl Input {
    /// `unnamed` is the selection when there is no `--column`.
    pub(crate) fn open(args: &InputArgs, unnamed: Selection) -> Result<Self> {
        let (Some(name), Some(n)) = (&args.pattern, args.n) else {
            return Ok(Self::Files(Box::new(Files::open(args, unnamed)?)));
        };
        if args.text.options() != TextOptions::default() {
            return Err(Usage("the flags for text do not apply to --pattern".into()).into());
        }
        let pattern = Pattern::new(name, n, args.pattern_seed)?;
        Ok(Self::Pattern(NamedPattern { name: name.clone(), pattern }))
    }

    /// Reads every value, and holds none but the ends of subsequences.
    pub(crate) fn measure(
        &mut self,
        order: Order,
        limit: Limit,
        excerpt: Option<&Excerpt>,
    ) -> Result<Vec<Finding>> {
        match self {
            Self::Pattern(pattern) => {
                Ok(vec![scan::measure(pattern, order, limit.bytes, excerpt)?])
            }
            Self::Files(files) => match files.exact_column()? {
                Some(column) => Ok(vec![scan::measure(&column, order, limit.bytes, excerpt)?]),
                None => files.pass(order, limit, &Budget::default(), excerpt),
            },
        }
    }

    /// Reads the one column into memory, for work that takes `bytes_per_row` in all.
    pub(crate) fn load(&mut self, bytes_per_row: u64, max_memory: u64) -> Result<Loaded> {
        match self {
            Self::Pattern(pattern) => Loaded::read(pattern, bytes_per_row, max_memory),
            Self::Files(files) => match files.exact_column()? {
                Some(column) => Loaded::read(&column, bytes_per_row, max_memory),
                None => files.collect(bytes_per_row, max_memory),
            },
        }
    }
}
