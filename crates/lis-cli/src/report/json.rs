//! The results as JSON.

use super::{Reading, Survey};
use crate::finding::{Bounds, Finding, Missing};
use lis_exact::Order;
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

pub(super) fn exact(findings: &[Finding], order: Order) -> Value {
    let length = |bounds: Bounds| json!({ "lis": bounds.lower });
    merged([results(findings, order, &length), json!({ "order": order.name() })])
}

pub(super) fn estimate(findings: &[Finding], order: Order, survey: &Survey) -> Value {
    let read_all = !matches!(survey.reading, Reading::Sample { .. });
    let bounds = |bounds: Bounds| {
        let Bounds { lower, estimate, upper } = bounds;
        json!({ "lower": lower, "estimate": estimate, "upper": upper, "exact": read_all && bounds.meet() })
    };
    let run = json!({
        "reads": survey.reads,
        "bytes_read": survey.bytes_read,
        "confidence": survey.confidence,
        "seed": survey.seed,
        "method": survey.method.to_string(),
        "order": order.name(),
    });
    merged([results(findings, order, &bounds), run])
}

/// The fields of a single column, or a list of the columns.
fn results(findings: &[Finding], order: Order, fields: &dyn Fn(Bounds) -> Value) -> Value {
    let one = |finding: &Finding| {
        if let Err(why) = &finding.lengths {
            return json!({ "column": finding.label.column, "error": why });
        }
        let mut lengths = finding.bounds().iter().copied().map(fields);
        let asked = lengths.next();
        let reversed = lengths.next().map(|fields| {
            json!({ "reversed": merged([json!({ "order": order.reversed().name() }), fields]) })
        });
        merged([column(finding)].into_iter().chain(asked).chain(reversed))
    };
    match findings {
        [finding] => one(finding),
        _ => json!({ "columns": findings.iter().map(one).collect::<Value>() }),
    }
}

/// What every command tells of a column. A sample does not count the missing values.
pub(super) fn column(finding: &Finding) -> Value {
    let missing = if let Missing::Counted(rows) = finding.missing { Some(rows) } else { None };
    let label = &finding.label;
    json!({ "column": label.column, "read_as": label.read_as, "n": finding.n, "missing": missing })
}

/// The fields of all the objects.
pub(super) fn merged(objects: impl IntoIterator<Item = Value>) -> Value {
    let fields = |object| if let Value::Object(fields) = object { Some(fields) } else { None };
    objects.into_iter().filter_map(fields).flatten().collect()
}
