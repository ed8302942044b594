//! What to try next.

use super::{Reading, Survey};
use crate::finding::{Finding, widest_ratio};
use lis_core::Method;
use lis_exact::Order;

/// From this share of repeated values on, the strict order says little about sortedness.
const COMMON_TIES: f64 = 0.1;

/// Bounds are far apart past this ratio.
const WIDE_RATIO: f64 = 1.5;

pub(super) fn ties(findings: &[Finding], order: Order) -> Option<String> {
    let common = findings.iter().any(|finding| finding.tie_share >= COMMON_TIES);
    let weak = if order.is_rising() { Order::NonDecreasing } else { Order::NonIncreasing };
    (common && order.is_strict()).then(|| {
        format!("equal values are common, and count as out of order; --order {weak} allows them")
    })
}

pub(super) fn width(findings: &[Finding], survey: &Survey) -> Option<String> {
    let ratio = widest_ratio(findings);
    let gap = match ratio {
        f64::INFINITY => "the lower is 0".to_owned(),
        _ => format!("the upper is {} times the lower", (ratio * 100.0).ceil() / 100.0),
    };
    let budget = if survey.file_size.is_some() { "--io-budget or --budget" } else { "--budget" };
    let Reading::Sample { coarse_keys } = survey.reading else {
        return (ratio > 1.0).then(|| {
            "the exact answer did not fit in memory; raise --max-memory to narrow the bounds".into()
        });
    };
    let remedy = match survey.within {
        Some(target) if ratio > target => {
            let cause = format!("raise {budget}, or --max-memory");
            return Some(format!(
                "a limit ended the run short of --within {target}: {gap}; {cause}"
            ));
        }
        None if ratio > WIDE_RATIO && coarse_keys => {
            "a sample cannot tell equal text or wide values from close ones, so use `lis exact`"
                .into()
        }
        None if ratio > WIDE_RATIO && survey.method == Method::Paper => {
            format!("--method tuned narrows them, as does a larger {budget}")
        }
        None if ratio > WIDE_RATIO => {
            format!("--within 1.2 narrows them, as does a larger {budget}")
        }
        _ => return None,
    };
    // In a table, nearly every column is far from sorted in one of the two directions.
    (findings.len() == 1).then(|| format!("the bounds are far apart: {gap}; {remedy}"))
}
