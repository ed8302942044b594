//! The true LIS of an input, from a formula or from the exact pass.

use super::baseline::exact;
use super::trial::Trial;
use anyhow::{Context, Result};
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, OnceLock};

/// Up to this length the exact pass is preferred to a formula that gives only a range.
const QUICK_PASS: u64 = 1 << 24;

/// A range will do if it is no wider than this share of the LIS.
const WIDEST_RANGE: f64 = 0.02;

type Length = Arc<OnceLock<u64>>;

/// Remembers each exact pass, so that an input is read once.
#[derive(Default)]
pub(super) struct Truths(Mutex<HashMap<(String, u64), Length>>);

impl Truths {
    pub(super) fn of(&self, trial: &Trial) -> Result<RangeInclusive<u64>> {
        if let Some(range) = by_formula(trial)? {
            return Ok(range);
        }
        let (pattern, key) = (trial.input()?, (trial.pattern.clone(), trial.n));
        let known = self.0.lock().expect("no holder panics").entry(key).or_default().clone();
        let length = *known.get_or_init(|| exact::length(trial.n, |at| pattern.value(at)));
        Ok(length..=length)
    }
}

/// `None` if the exact pass is to tell, and an error if the input is too long for that.
pub(super) fn by_formula(trial: &Trial) -> Result<Option<RangeInclusive<u64>>> {
    let slack = if trial.n <= QUICK_PASS { 0.0 } else { WIDEST_RANGE };
    let is_narrow = |range: &RangeInclusive<u64>| {
        (range.end() - range.start()) as f64 <= slack * *range.start() as f64
    };
    let range = trial.input()?.known_lis().filter(is_narrow);
    if range.is_none() {
        let unknown = || format!("no formula gives the LIS of {} closely enough", trial.pattern);
        exact::check(trial.n).with_context(unknown)?;
    }
    Ok(range)
}
