//! The results of `estimate`, `exact` and `check` in words.

use super::facts::{self, Fact, list, shortened};
use super::grid::{self, Align};
use super::shares::{Round, percent, span};
use lis_table::figures::{counted, grouped};
use lis_table::{Check, Finding, Group, Groups, Missing, Report};

/// With `is_estimate` it also tells how sure the result is and what was read.
pub(super) fn result(report: &Report, is_estimate: bool) -> String {
    let costs = is_estimate.then(|| facts::costs(report)).into_iter().flatten();
    let costs: Vec<Fact> = costs.chain(facts::effort(&report.cost)).collect();
    match &report.findings[..] {
        [finding] => {
            let shares = facts::shares(finding, finding.bounds()[0], &report.cost);
            format!("{}\n{}", headline(report), about_column(finding, shares, costs))
        }
        _ if costs.is_empty() => table(report),
        _ => format!("{}\n{}", table(report), list(costs)),
    }
}

pub(super) fn check(check: &Check) -> String {
    let (report, min) = (&check.report, facts::stated_percent(check.min));
    let finding = &report.findings[0];
    let verdict = match (check.passed, check.min < 1.0) {
        (Some(true), false) => "Passed: every value is".to_owned(),
        (Some(false), false) => "Failed: not every value is".to_owned(),
        (Some(true), true) => format!("Passed: at least {min} of the values are"),
        (Some(false), true) => format!("Failed: fewer than {min} of the values are"),
        (None, _) => format!("Undecided whether {min} of the values are"),
    };
    let first = check.first_out_of_order.map(|row| {
        ("first out of order", format!("row {}, counting from 0 without the header", grouped(row)))
    });
    // A check is about the values, so its share leaves out the missing rows where it can.
    let length = finding.bounds()[0];
    let values = if finding.missing == Missing::Met { Some(finding.values) } else { None };
    let share =
        values.map(|values| facts::share(length, values)).or(facts::share_of(finding, length));
    let in_order =
        share.map(|share| ("in order", format!("{share}: {}", length_of_whole(finding))));
    let costs = facts::costs(report).into_iter().chain(facts::effort(&report.cost)).collect();
    let summary = about_column(finding, first.into_iter().chain(in_order).collect(), costs);
    format!("{verdict} in {} order\n{summary}", report.order)
}

/// The lines over a picture of one column: the headline, then its facts two to a line.
pub(super) fn caption(report: &Report) -> Vec<String> {
    let finding = &report.findings[0];
    let in_order = facts::share_of(finding, finding.bounds()[0]).map(|share| ("in order", share));
    let [confidence, read] = facts::costs(report);
    let line = |facts: [Option<Fact>; 2]| {
        let facts = facts.into_iter().flatten().map(|(name, text)| format!("{name}: {text}"));
        facts.collect::<Vec<_>>().join(" · ")
    };
    let input = facts::origin(finding).pop();
    vec![headline(report), line([in_order, Some(confidence)]), line([Some(read), input])]
}

fn headline(report: &Report) -> String {
    let finding = &report.findings[0];
    let what = if finding.groups.is_some() { "subsequences within groups" } else { "subsequence" };
    format!("Longest {} {what}: {}", report.order, length_of_whole(finding))
}

/// `4 to 5 of 6 values`.
fn length_of_whole(finding: &Finding) -> String {
    let length = finding.bounds()[0];
    let about = if finding.rows.is_some() { "about " } else { "" };
    let length = span(grouped(length.lower), grouped(length.upper));
    format!("{length} of {about}{}", counted(finding.present(), "value"))
}

fn about_column(finding: &Finding, shares: Vec<Fact>, costs: Vec<Fact>) -> String {
    let groups = finding.groups.as_ref().map(|groups| {
        let (count, by) = (grouped(groups.count), shortened(&groups.by.join(",")));
        let unsorted = if groups.unsorted == 0 { "none".into() } else { grouped(groups.unsorted) };
        ("groups", format!("{count} by \"{by}\", {unsorted} of them out of order"))
    });
    let facts = shares.into_iter().chain(groups).chain(costs).chain(facts::origin(finding));
    let worst = finding.groups.iter().filter(|groups| groups.unsorted > 0).map(worst_groups);
    list(facts) + &worst.collect::<String>()
}

fn worst_groups(groups: &Groups) -> String {
    let header = ["worst groups", "values", "to move", "in order"].map(String::from);
    let line = |group: &Group| {
        let cells = group.key.iter().map(|cell| cell.as_deref().unwrap_or("(missing)"));
        let name = shortened(&cells.collect::<Vec<_>>().join(", "));
        let share = percent(group.lis, group.values, Round::Nearest);
        [name, grouped(group.values), grouped(group.values - group.lis), share]
    };
    let rows = [header].into_iter().chain(groups.worst.iter().map(line));
    use Align::{Left, Right};
    format!("\n{}", grid::render("  ", [Left, Right, Right, Right], rows.collect()))
}

/// A line for each column, with the share of it that is in order each way.
fn table(report: &Report) -> String {
    let order = report.order;
    let header = ["column", "values", "missing", order.name(), order.reversed().name(), "read as"];
    let line = |finding: &Finding| {
        let name = shortened(finding.column.as_deref().unwrap_or_default());
        let dash = || "-".to_owned();
        if let Err(why) = &finding.lengths {
            return [name, dash(), dash(), dash(), dash(), format!("not read: {why}")];
        }
        let [asked, reversed] = [0, 1].map(|way| {
            let length = finding.bounds().get(way);
            length.and_then(|&length| facts::share_of(finding, length)).unwrap_or_else(dash)
        });
        let missing = match finding.missing {
            Missing::Counted(rows) => grouped(rows),
            Missing::Met => "some".into(),
            _ => "none seen".into(),
        };
        let about = if finding.rows.is_some() { "about " } else { "" };
        let values = format!("{about}{}", grouped(finding.present()));
        [name, values, missing, asked, reversed, finding.read_as.clone()]
    };
    let rows = [header.map(String::from)].into_iter().chain(report.findings.iter().map(line));
    use Align::{Left, Right};
    grid::render("", [Left, Right, Right, Right, Right, Left], rows.collect())
}
