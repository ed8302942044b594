//! The result of `chains`.

use super::figures::{Round, counted, grouped, percent};
use super::grid::{self, Align};
use super::{Destination, json, plain};
use crate::finding::Finding;
use anyhow::Result;
use lis_exact::Order;
use serde_json::json;

/// The plain output lists this many chains.
const SHOWN: usize = 20;

pub(crate) struct Split {
    /// The rows of each chain. None is empty.
    pub(crate) chains: Vec<Vec<usize>>,
    pub(crate) order: Order,
    pub(crate) epsilon: f64,
    pub(crate) min_len: u64,
}

impl Split {
    pub(crate) fn print(&self, column: &Finding, destination: Destination) -> Result<()> {
        destination.send(&match destination {
            Destination::Json => self.json(column)?,
            Destination::Plain | Destination::Aside => self.plain(column),
        })
    }

    fn covered(&self) -> u64 {
        self.chains.iter().map(|chain| chain.len() as u64).sum()
    }

    fn json(&self, column: &Finding) -> Result<String> {
        let split = json!({
            "order": self.order.name(),
            "epsilon": self.epsilon,
            "min_len": self.min_len,
            "covered": self.covered(),
            "lengths": self.chains.iter().map(Vec::len).collect::<Vec<_>>(),
        });
        // As a tree of JSON values the rows would take ten times the memory that they do as text.
        let head = json::line(&json::merged([json::column(column), split]));
        let open = head.strip_suffix("}\n").expect("an object ends in a brace");
        Ok(format!("{open},\"chains\":{}}}\n", serde_json::to_string(&self.chains)?))
    }

    fn plain(&self, column: &Finding) -> String {
        let (present, count) = (column.present(), self.chains.len());
        let mut text = format!(
            "{} holding {} of {}\n",
            counted(count as u64, &format!("{} chain", self.order)),
            grouped(self.covered()),
            counted(present, "value")
        );
        text += &plain::list(plain::origin(column).into_iter());
        let line = |(index, chain): (usize, &Vec<usize>)| {
            let [number, length, first, last] =
                [index + 1, chain.len(), chain[0], chain[chain.len() - 1]]
                    .map(|n| grouped(n as u64));
            [number, length, percent(chain.len() as u64, present, Round::Nearest), first, last]
        };
        if count > 0 {
            let header = ["chain", "values", "share", "first row", "last row"].map(String::from);
            let rows =
                [header].into_iter().chain(self.chains.iter().enumerate().take(SHOWN).map(line));
            text += &format!("\n{}", grid::render("  ", [Align::Right; 5], rows.collect()));
        }
        if count > SHOWN {
            let more = grouped((count - SHOWN) as u64);
            text += &format!("  and {more} more; --output or --json gives the rows of all\n");
        }
        text
    }
}
