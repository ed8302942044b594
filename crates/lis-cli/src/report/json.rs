//! The results as JSON.

use lis_core::paper::Counters;
use lis_table::{Bounds, Check, Finding, Group, Groups, Missing, Reading, Report};
use serde_json::{Value, json};

/// One line of ASCII, so that no text from a file can act on a terminal.
pub(crate) fn line(object: &Value) -> String {
    let mut line = String::new();
    for character in object.to_string().chars() {
        if character < '\x7f' {
            line.push(character);
        } else {
            let mut units = [0; 2];
            line.extend(character.encode_utf16(&mut units).iter().map(|u| format!("\\u{u:04x}")));
        }
    }
    line + "\n"
}

pub(super) fn exact(report: &Report) -> String {
    let length = |bounds: Bounds| json!({ "lis": bounds.lower });
    let requests = report.cost.requests.map(|requests| json!({ "requests": requests }));
    let order = json!({ "order": report.order.name() });
    results(report, &length, merged([order].into_iter().chain(requests)))
}

pub(super) fn estimate(report: &Report) -> String {
    estimate_with(report, None)
}

fn estimate_with(report: &Report, verdict: Option<Value>) -> String {
    let cost = &report.cost;
    let bounds = |Bounds { lower, estimate, upper, .. }| {
        let exact = lower == upper && !cost.reading.is_sample();
        json!({ "lower": lower, "estimate": estimate, "upper": upper, "exact": exact })
    };
    let run = json!({
        "reads": cost.reads,
        "bytes_read": cost.bytes_read,
        "confidence": cost.confidence,
        "seed": cost.seed,
        "method": cost.method.to_string(),
        "order": report.order.name(),
    });
    let useful_budget = match cost.reading {
        Reading::Sample { useful_budget, .. } => useful_budget,
        _ => None,
    };
    let where_they_apply = [
        cost.requests.map(|requests| json!({ "requests": requests })),
        cost.counters.as_ref().map(counters),
        useful_budget.map(|bytes| json!({ "useful_io_budget": bytes })),
    ];
    let of_run = [run].into_iter().chain(where_they_apply.into_iter().flatten()).chain(verdict);
    results(report, &bounds, merged(of_run))
}

pub(super) fn check(check: &Check) -> String {
    let Check { passed, min, first_out_of_order, .. } = check;
    let verdict = json!({ "passed": passed, "min": min, "first_out_of_order": first_out_of_order });
    estimate_with(&check.report, Some(verdict))
}

/// A line with the fields of a single column, or a list of the columns, and then those `of_run`.
fn results(report: &Report, fields: &dyn Fn(Bounds) -> Value, of_run: Value) -> String {
    let one = |finding: &Finding| {
        if let Err(why) = &finding.lengths {
            return json!({ "column": finding.column, "error": why });
        }
        let mut lengths = finding.bounds().iter().copied().map(fields);
        let asked = lengths.next();
        let reversed = lengths.next().map(|fields| {
            json!({ "reversed": merged([json!({ "order": report.order.reversed().name() }), fields]) })
        });
        let groups = finding.groups.as_ref().map(groups);
        merged([column(finding)].into_iter().chain(asked).chain(reversed).chain(groups))
    };
    if let [finding] = &report.findings[..] {
        return line(&merged([one(finding), of_run]));
    }
    // As one tree of JSON values, a wide table would take ten times the memory that it does as text.
    let mut text = String::from("{\"columns\":[");
    for finding in &report.findings {
        text += line(&one(finding)).trim_end();
        text.push(',');
    }
    text.pop();
    text + "]," + &line(&of_run)[1..]
}

/// What every command tells of a column. A sample does not count the missing values, and one of text
/// does not count the rows.
pub(super) fn column(finding: &Finding) -> Value {
    let missing = if let Missing::Counted(rows) = finding.missing { Some(rows) } else { None };
    let Finding { column, read_as, n, rows, .. } = finding;
    let counts = json!({ "column": column, "read_as": read_as, "n": n, "missing": missing });
    let rows = rows
        .map(|rows| json!({ "n_estimated": true, "n_lower": rows.lower, "n_upper": rows.upper }));
    merged([counts].into_iter().chain(rows))
}

fn groups(groups: &Groups) -> Value {
    let one =
        |group: &Group| json!({ "group": group.key, "values": group.values, "lis": group.lis });
    json!({
        "group_by": groups.by,
        "groups": groups.count,
        "unsorted_groups": groups.unsorted,
        "worst_groups": groups.worst.iter().map(one).collect::<Value>(),
    })
}

fn counters(counters: &Counters) -> Value {
    json!({ "counters": {
        "cuts": counters.cuts,
        "depth": counters.depth,
        "inverse_additive_error": counters.inverse_additive_error,
        "on_demand": counters.on_demand,
        "tests": counters.tests,
        "genuine_calls": counters.genuine_calls,
        "local_calls": counters.local_calls,
        "sparse_calls": counters.sparse_calls,
        "sparse_wins": counters.sparse_wins,
        "base_cases": counters.base_cases,
    }})
}

/// The fields of all the objects.
pub(super) fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let fields = |object| if let Value::Object(fields) = object { Some(fields) } else { None };
    objects.into_iter().filter_map(fields).flatten().collect()
}
