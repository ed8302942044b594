//! The results of `estimate` and `exact` in words.

use super::figures::{Round, counted, grouped, percent, size, span};
use super::grid::{self, Align};
use super::{Reading, Survey};
use crate::finding::{Bounds, Finding, Missing};
use lis_exact::Order;

/// A longer column name is cut short.
const LONGEST_NAME: usize = 48;

/// A line of a summary: what it tells, and the telling.
pub(super) type Fact = (&'static str, String);

pub(super) fn result(findings: &[Finding], order: Order, survey: Option<&Survey>) -> String {
    let costs = survey.map(|survey| costs(findings, survey)).into_iter().flatten();
    match (findings, findings.first().map(Finding::bounds)) {
        ([finding], Some(&[bounds])) => {
            let facts = shares(finding, bounds).into_iter().chain(costs).chain(origin(finding));
            headline(finding, bounds, order) + &list(facts)
        }
        _ if survey.is_some() => format!("{}\n{}", table(findings, order), list(costs)),
        _ => table(findings, order),
    }
}

/// The lines over a picture of one column: the headline, then its facts two to a line.
pub(crate) fn caption(finding: &Finding, order: Order, survey: &Survey) -> Vec<String> {
    let bounds = finding.bounds()[0];
    let in_order = shares(finding, bounds).into_iter().filter(|fact| fact.0 == "in order");
    let [confidence, read] = costs(std::slice::from_ref(finding), survey);
    let input = origin(finding).pop();
    let line = |facts: Vec<Fact>| {
        let facts: Vec<_> = facts.iter().map(|(name, text)| format!("{name}: {text}")).collect();
        facts.join(" · ")
    };
    vec![
        headline(finding, bounds, order).trim_end().to_owned(),
        line(in_order.chain([confidence]).collect()),
        line([read].into_iter().chain(input).collect()),
    ]
}

pub(super) fn list(facts: impl Iterator<Item = Fact>) -> String {
    grid::render("  ", [Align::Left; 2], facts.map(|(name, text)| [name.into(), text]).collect())
}

fn headline(finding: &Finding, bounds: Bounds, order: Order) -> String {
    let length = span(grouped(bounds.lower), grouped(bounds.upper));
    format!("Longest {order} subsequence: {length} of {}\n", counted(finding.present(), "value"))
}

fn shares(finding: &Finding, bounds: Bounds) -> Vec<Fact> {
    let present = finding.present();
    let to_move = match (present - bounds.upper, present - bounds.lower) {
        (least, most) if least == most => counted(most, "value"),
        (least, most) => format!("{} to {}", grouped(least), counted(most, "value")),
    };
    let guess = (!bounds.meet()).then(|| ("best guess", grouped(bounds.estimate)));
    let in_order = (present > 0).then(|| ("in order", share(bounds, present)));
    guess.into_iter().chain(in_order).chain([("to move", to_move)]).collect()
}

fn share(bounds: Bounds, present: u64) -> String {
    if bounds.meet() {
        return percent(bounds.lower, present, Round::Nearest);
    }
    span(percent(bounds.lower, present, Round::Down), percent(bounds.upper, present, Round::Up))
}

fn costs(findings: &[Finding], survey: &Survey) -> [Fact; 2] {
    let Survey { reading, reads, bytes_read, file_size, confidence, seed, method, .. } = *survey;
    let values = counted(reads, "value");
    let bytes = size(bytes_read);
    let from_files = file_size.map(|whole| match reading {
        Reading::Sample { .. } => {
            format!(", {bytes} ({} of the bytes)", percent(bytes_read, whole, Round::Up))
        }
        _ => format!(", {bytes}"),
    });
    let from_files = from_files.unwrap_or_default();
    let certain = "certain: every value was read".to_owned();
    let (confidence, read) = match reading {
        Reading::Sample { .. } => {
            let all = findings.iter().fold(0u64, |sum, finding| sum.saturating_add(finding.n));
            let each = if findings.len() > 1 { " for each range" } else { "" };
            // Moving the decimal point is exact, where multiplying by 100 is not.
            let stated: f64 = format!("{confidence}e2").parse().unwrap_or(100.0 * confidence);
            (
                format!("{stated}%{each} ({method} method, seed {seed})"),
                format!("{values} ({}){from_files}", percent(reads, all, Round::Up)),
            )
        }
        Reading::Whole => (certain, format!("{values}{from_files}")),
        Reading::Pass => {
            (certain, format!("{values}, {bytes}, in one pass: this input cannot be sampled"))
        }
    };
    [("confidence", confidence), ("read", read)]
}

/// How the column was read, and how much of it had no value.
pub(super) fn origin(finding: &Finding) -> Vec<Fact> {
    let read_as = &finding.label.read_as;
    let Some(column) = &finding.label.column else { return vec![("input", read_as.clone())] };
    let missing = match finding.missing {
        Missing::Counted(0) => "none".into(),
        Missing::Counted(rows) => format!("{} of {}", grouped(rows), counted(finding.n, "row")),
        Missing::Met => "some; they are counted above as values out of order".into(),
        Missing::NotMet => "none among those read".into(),
    };
    let input = match column.as_str() {
        "0" => format!("read as {read_as}"),
        name => format!("column \"{}\", read as {read_as}", shortened(name)),
    };
    vec![("missing", missing), ("input", input)]
}

/// A line for each column, with the share of it that is in order each way.
fn table(findings: &[Finding], order: Order) -> String {
    let header = ["column", "values", "missing", order.name(), order.reversed().name(), "read as"];
    let line = |finding: &Finding| {
        let name = shortened(finding.label.column.as_deref().unwrap_or_default());
        let dash = || "-".to_owned();
        if let Err(why) = &finding.lengths {
            return [name, dash(), dash(), dash(), dash(), format!("not read: {why}")];
        }
        let present = finding.present();
        let [asked, reversed] = [0, 1].map(|way| {
            let bounds = finding.bounds().get(way).filter(|_| present > 0);
            bounds.map_or_else(dash, |&bounds| share(bounds, present))
        });
        let missing = match finding.missing {
            Missing::Counted(rows) => grouped(rows),
            Missing::Met => "some".into(),
            Missing::NotMet => "none seen".into(),
        };
        [name, grouped(present), missing, asked, reversed, finding.label.read_as.clone()]
    };
    let rows = [header.map(String::from)].into_iter().chain(findings.iter().map(line));
    use Align::{Left, Right};
    grid::render("", [Left, Right, Right, Right, Right, Left], rows.collect())
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name.to_owned(),
    }
}
