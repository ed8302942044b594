//! The lines of a summary, each with a name on the left.

use super::grid::{self, Align};
use super::shares::{Round, percent, span};
use lis_core::paper::Counters;
use lis_table::figures::{counted, grouped, size};
use lis_table::{Bounds, Cost, Finding, Missing, Reading, Report};

/// A longer name from a file is cut short, so that a line still fits a terminal.
const LONGEST_NAME: usize = 48;

/// A line of a summary: its name, and its text.
pub(super) type Fact = (&'static str, String);

pub(super) fn list(facts: impl IntoIterator<Item = Fact>) -> String {
    let rows = facts.into_iter().map(|(name, text)| [name.into(), text]);
    grid::render("  ", [Align::Left; 2], rows.collect())
}

/// What a share is taken of: the values, and for a sample of counted rows the missing ones too.
fn whole(finding: &Finding) -> Bounds {
    if finding.rows.is_some() { finding.values } else { Bounds::exact(finding.present()) }
}

/// How much of a column is in order, as a percentage or a range of them.
pub(super) fn share(length: Bounds, whole: Bounds) -> String {
    if length.lower == length.upper && whole.lower == whole.upper {
        return percent(length.lower, whole.lower, Round::Nearest);
    }
    let most = percent(length.upper, whole.lower.max(length.upper), Round::Up);
    span(percent(length.lower, whole.upper, Round::Down), most)
}

pub(super) fn share_of(finding: &Finding, length: Bounds) -> Option<String> {
    (finding.present() > 0).then(|| share(length, whole(finding)))
}

/// The best guess, unless the budget was too small for one, and the length in other terms.
pub(super) fn shares(finding: &Finding, length: Bounds, cost: &Cost) -> Vec<Fact> {
    let whole = whole(finding);
    let to_move = match (
        whole.lower.saturating_sub(length.upper),
        whole.upper.saturating_sub(length.lower),
    ) {
        (least, most) if least == most => counted(most, "value"),
        (least, most) => format!("{} to {}", grouped(least), counted(most, "value")),
    };
    let shows_nothing = matches!(cost.reading, Reading::Sample { useful_budget: Some(_), .. });
    let is_open = length.lower < length.upper && !shows_nothing;
    let guess = is_open.then(|| ("best guess", grouped(length.estimate)));
    let in_order = share_of(finding, length).map(|share| ("in order", share));
    let rows = finding.rows.map(|rows| {
        (
            "rows",
            format!(
                "{} (estimated from the sample)",
                span(grouped(rows.lower), grouped(rows.upper))
            ),
        )
    });
    guess.into_iter().chain(in_order).chain([("to move", to_move)]).chain(rows).collect()
}

/// A share from 0 to 1 that the user stated, with the digits that they gave.
pub(super) fn stated_percent(share: f64) -> String {
    // Moving the decimal point is exact, where multiplying by 100 is not.
    format!("{}%", format!("{share}e2").parse().unwrap_or(100.0 * share))
}

/// How sure the bounds are, and what was read for them.
pub(super) fn costs(report: &Report) -> [Fact; 2] {
    let Cost { ref reading, reads, bytes_read, file_size, confidence, seed, method, .. } =
        report.cost;
    let (values, bytes) = (counted(reads, "value"), size(bytes_read));
    let certain = "certain: every value was read".to_owned();
    let (confidence, read) = match reading {
        Reading::Sample { .. } => {
            let all =
                report.findings.iter().fold(0u64, |sum, finding| sum.saturating_add(finding.n));
            let each = if report.findings.len() > 1 { " for each range" } else { "" };
            let of_files = file_size.map(|whole| {
                format!(", {bytes} ({} of the bytes)", percent(bytes_read, whole, Round::Up))
            });
            (
                format!("{}{each} ({method} method, seed {seed})", stated_percent(confidence)),
                format!(
                    "{values} ({}){}",
                    percent(reads, all, Round::Up),
                    of_files.unwrap_or_default()
                ),
            )
        }
        Reading::Pass(reason) => (certain, format!("{values}, {bytes}, in one pass: {reason}")),
        _ if file_size.is_some() => (certain, format!("{values}, {bytes}")),
        _ => (certain, values),
    };
    [("confidence", confidence), ("read", read)]
}

/// The requests to a remote input, and the work of the paper's method.
pub(super) fn effort(cost: &Cost) -> Vec<Fact> {
    let requests = cost.requests.map(|requests| ("requests", grouped(requests)));
    requests.into_iter().chain(cost.counters.iter().flat_map(work)).collect()
}

fn work(counters: &Counters) -> [Fact; 2] {
    let tree = if counters.on_demand { ", expanded on demand from the seed" } else { "" };
    let recursion = format!(
        "{}{tree}, additive error 1/{} of the input",
        counted(counters.cuts.into(), "cut"),
        grouped(counters.inverse_additive_error)
    );
    let calls = format!(
        "{}, {}, {} of the sparse estimator",
        counted(counters.local_calls, "local call"),
        counted(counters.base_cases, "base case"),
        counted(counters.sparse_calls, "call")
    );
    [("recursion", recursion), ("work", calls)]
}

/// How the column was read, and how much of it had no value.
pub(super) fn origin(finding: &Finding) -> Vec<Fact> {
    let read_as = &finding.read_as;
    let Some(column) = &finding.column else { return vec![("input", read_as.clone())] };
    let missing = match finding.missing {
        Missing::Counted(0) => "none".into(),
        Missing::Counted(rows) => format!("{} of {}", grouped(rows), counted(finding.n, "row")),
        Missing::Met if finding.rows.is_some() => "some".into(),
        Missing::Met => "some; they are counted above as values out of order".into(),
        _ => "none among those read".into(),
    };
    let input = match column.as_str() {
        "0" => format!("read as {read_as}"),
        name => format!("column \"{}\", read as {read_as}", shortened(name)),
    };
    vec![("missing", missing), ("input", input)]
}

pub(super) fn shortened(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}...", &name[..end]),
        None => name.to_owned(),
    }
}
