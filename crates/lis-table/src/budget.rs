//! The stated limits on reading: sharing them out among samples, and holding a pass to them.

use crate::amount::Amount;
use crate::error::{Error, Result};
use crate::figures::{counted, grouped, size};
use crate::input::Keyed;
use crate::run::{Run, VALUE_BYTES};
use lis_core::{Estimator, Layout};

#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    pub(crate) values: Option<Amount>,
    pub(crate) bytes: Option<Amount>,
}

impl Budget {
    /// That of the question, or else of the estimator.
    pub(crate) fn of(run: &Run) -> Self {
        Self {
            values: run.question.budget.or(run.estimator.get_budget().map(Amount::from)),
            bytes: run.question.io_budget.or(run.estimator.get_io_budget().map(Amount::from)),
        }
    }

    pub(crate) fn is_stated(self) -> bool {
        self.values.is_some() || self.bytes.is_some()
    }

    /// `settings` with an even part of the budget for each of `columns`, or `None` if the budget
    /// covers reading all of them. `file_size` is that of the files that hold them.
    pub(crate) fn share_out(
        self,
        settings: &Estimator,
        columns: &[Box<dyn Keyed>],
        file_size: Option<u64>,
    ) -> Result<Option<Estimator>> {
        let (first, parts) = (&columns[0], columns.len() as u64);
        let all_values = first.len().saturating_mul(parts);
        let all_bytes = match (first.layout(), file_size) {
            (Some(_), Some(size)) if parts > 1 => size,
            // A layout errs high, and may count a header twice.
            (Some(layout), size) => layout.bytes().min(size.unwrap_or(u64::MAX)),
            (None, _) => all_values.saturating_mul(VALUE_BYTES),
        };
        let binding =
            |budget: Option<Amount>, all| Some(budget?.of(all)).filter(|&most| most < all);
        let (values, bytes) = (binding(self.values, all_values), binding(self.bytes, all_bytes));
        if self.is_stated() && values.is_none() && bytes.is_none() {
            return Ok(None);
        }
        let requests = settings.get_request_budget();
        let mut settings = settings.clone().without_budgets();
        if let Some(requests) = requests {
            settings = settings.request_budget((requests / parts).max(1));
        }
        if let Some(values) = values {
            if values < parts {
                return Err(Error::Usage(format!(
                    "--budget comes to {} of the {}; it must allow one read for each column",
                    grouped(values),
                    counted(all_values, "value")
                )));
            }
            settings = settings.budget(values / parts);
        }
        if let Some(bytes) = bytes {
            // Headers and indices are read once, and every column's layout counts them.
            let layouts = columns.iter().filter_map(|column| column.layout());
            let shared = layouts.map(Layout::overhead).min().unwrap_or(0).min(bytes);
            settings = settings.io_budget(shared + (bytes - shared) / parts);
        }
        Ok(Some(settings))
    }

    /// The limits of a pass that is made for `reason`. It fails at once if it is clear that the pass
    /// would go past them.
    pub(crate) fn cap(self, file_size: Option<u64>, reason: &str) -> Result<Cap> {
        let most = |amount: Option<Amount>| match amount {
            Some(amount) if amount.is_part() => None,
            _ => Some(amount.map_or(u64::MAX, |amount| amount.of(u64::MAX))),
        };
        let over = |budget: &str| over_budget(reason, budget);
        let values = most(self.values).ok_or_else(|| over("--budget"))?;
        let bytes = most(self.bytes).ok_or_else(|| over("--io-budget"))?;
        match file_size.filter(|&file_size| file_size > bytes) {
            Some(file_size) => Err(over(&format!("--io-budget, being {}", size(file_size)))),
            None => Ok(Cap { values, bytes, reason: reason.to_owned() }),
        }
    }
}

/// What a pass may read.
pub(crate) struct Cap {
    values: u64,
    bytes: u64,
    reason: String,
}

impl Cap {
    pub(crate) fn none() -> Self {
        Self { values: u64::MAX, bytes: u64::MAX, reason: String::new() }
    }

    /// Fails if a pass that has read this much is past the budget.
    pub(crate) fn check(&self, values: u64, bytes: u64) -> Result<()> {
        match (values > self.values, bytes > self.bytes) {
            (true, _) => Err(over_budget(&self.reason, "--budget")),
            (_, true) => Err(over_budget(&self.reason, "--io-budget")),
            _ => Ok(()),
        }
    }
}

fn over_budget(reason: &str, budget: &str) -> Error {
    Error::OverBudget { reason: reason.to_owned(), budget: budget.to_owned() }
}
