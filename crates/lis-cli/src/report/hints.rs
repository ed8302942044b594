//! What to try next.

use lis_table::figures::size;
use lis_table::{Method, Order, Reading, Report};

/// From this share of repeated values on, the strict order says little about sortedness.
const COMMON_TIES: f64 = 0.1;

/// Bounds are far apart past this ratio.
const WIDE_RATIO: f64 = 1.5;

pub(super) fn ties(report: &Report) -> Option<String> {
    let common = report.findings.iter().any(|finding| finding.tie_share >= COMMON_TIES);
    let weak = if report.order.is_rising() { Order::NonDecreasing } else { Order::NonIncreasing };
    (common && report.order.is_strict()).then(|| {
        format!("equal values are common, and count as out of order; --order {weak} allows them")
    })
}

pub(super) fn width(report: &Report) -> Option<String> {
    let (cost, ratio) = (&report.cost, report.widest_ratio());
    let gap = match ratio {
        f64::INFINITY => "the lower is 0".to_owned(),
        _ => format!("the upper is {} times the lower", (ratio * 100.0).ceil() / 100.0),
    };
    let budget = if cost.file_size.is_some() { "--io-budget or --budget" } else { "--budget" };
    let Reading::Sample { coarse_keys, useful_budget, .. } = cost.reading else {
        return (ratio > 1.0).then(|| {
            "the exact answer did not fit in memory; raise --max-memory to narrow the bounds".into()
        });
    };
    if let Some(bytes) = useful_budget {
        let remedy = match cost.file_size.is_some_and(|file_size| bytes >= file_size) {
            true => "leave it out".to_owned(),
            false => format!("--io-budget {}MiB would do", bytes.div_ceil(1 << 20)),
        };
        return Some(format!(
            "the budget is too small to show anything, as that takes {}; {remedy}",
            size(bytes)
        ));
    }
    let remedy = match cost.within {
        Some(target) if ratio > target => {
            let cause = format!("raise {budget}, or --max-memory");
            return Some(format!("a limit ended the run short of --within {target}: {gap}; {cause}"));
        }
        None if ratio > WIDE_RATIO && cost.method == Method::Paper => {
            "the paper's method loses a constant factor whatever it reads; --method tuned narrows them"
                .into()
        }
        None if ratio > WIDE_RATIO && coarse_keys => {
            "a sample cannot always tell equal text or wide values from close ones, so use `lis exact`"
                .into()
        }
        None if ratio > WIDE_RATIO => format!("--within 1.2 narrows them, as does a larger {budget}"),
        _ => return None,
    };
    // In a table, nearly every column is far from sorted in one of the two directions.
    (report.findings.len() == 1).then(|| format!("the bounds are far apart: {gap}; {remedy}"))
}
