//! The result of `chains`.

use super::grid::{self, Align};
use super::shares::{Round, percent};
use super::{facts, json};
use lis_table::Chains;
use lis_table::figures::{counted, grouped};
use serde_json::json;

/// The plain output lists this many chains, which fit on a screen.
const SHOWN: usize = 20;

fn covered(split: &Chains) -> u64 {
    split.chains.iter().map(|chain| chain.len() as u64).sum()
}

pub(super) fn json(split: &Chains) -> String {
    let fields = json!({
        "order": split.report.order.name(),
        "epsilon": split.epsilon,
        "min_len": split.min_len,
        "covered": covered(split),
        "lengths": split.chains.iter().map(Vec::len).collect::<Vec<_>>(),
    });
    // As a tree of JSON values the rows would take ten times the memory that they do as text.
    let head = json::line(&json::merged([json::column(&split.report.findings[0]), fields]));
    let open = head.strip_suffix("}\n").expect("an object ends in a brace");
    let rows = serde_json::to_string(&split.chains).expect("lists of numbers are valid JSON");
    format!("{open},\"chains\":{rows}}}\n")
}

pub(super) fn plain(split: &Chains) -> String {
    let column = &split.report.findings[0];
    let (present, count) = (column.present(), split.chains.len());
    let mut text = format!(
        "{} holding {} of {}\n",
        counted(count as u64, &format!("{} chain", split.report.order)),
        grouped(covered(split)),
        counted(present, "value")
    );
    text += &facts::list(facts::origin(column));
    let line = |(number, chain): (u64, &Vec<u64>)| {
        let length = chain.len() as u64;
        let [first, last] = [chain[0], chain[chain.len() - 1]].map(grouped);
        [grouped(number), grouped(length), percent(length, present, Round::Nearest), first, last]
    };
    if count > 0 {
        let header = ["chain", "values", "share", "first row", "last row"].map(String::from);
        let rows = [header].into_iter().chain((1..).zip(&split.chains).take(SHOWN).map(line));
        text += &format!("\n{}", grid::render("  ", [Align::Right; 5], rows.collect()));
    }
    if count > SHOWN {
        let more = grouped((count - SHOWN) as u64);
        text += &format!("  and {more} more; --output or --json gives the rows of all\n");
    }
    text
}
