//! The settings of a run, as plain data that every method reads.

use crate::confidence;
use crate::error::Error;
use crate::method::Method;
use lis_exact::Order;
use ptree::Layout;
use std::borrow::Cow;

/// The longest sequence. It leaves room to add positions without overflow.
const MAX_LEN: u64 = 1 << 62;

/// The bytes that an I/O budget charges per value of a source with no layout.
const BYTES_PER_VALUE: u64 = 8;

/// Each field is the value of the estimator's setter of the same name.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) budget: Option<u64>,
    pub(crate) io_budget: Option<u64>,
    pub(crate) request_budget: Option<u64>,
    pub(crate) lambda: Option<f64>,
    pub(crate) within: Option<f64>,
    pub(crate) rounds: Option<u32>,
    pub(crate) decide: Option<f64>,
    /// The opposite of `stop_before_exact`.
    pub(crate) turns_exact: bool,
    pub(crate) confidence: f64,
    pub(crate) seed: u64,
    pub(crate) method: Method,
    pub(crate) order: Order,
    pub(crate) max_memory: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            budget: None,
            io_budget: None,
            request_budget: None,
            lambda: None,
            within: None,
            rounds: None,
            decide: None,
            turns_exact: true,
            confidence: 0.99,
            seed: 0,
            method: Method::default(),
            order: Order::default(),
            max_memory: 4 << 30,
        }
    }
}

impl Settings {
    /// Checks that the settings are in range, and can be used on `n` values.
    pub(crate) fn check(&self, n: u64) -> Result<(), Error> {
        confidence::check(self.confidence)?;
        if let Some(lambda) = self.lambda.filter(|&lambda| !(lambda > 0.0 && lambda <= 1.0)) {
            return Err(Error::Lambda(lambda));
        }
        if let Some(ratio) = self.within.filter(|&ratio| !(ratio >= 1.0 && ratio.is_finite())) {
            return Err(Error::Ratio(ratio));
        }
        if let Some(share) = self.decide.filter(|share| !(0.0..=1.0).contains(share)) {
            return Err(Error::Share(share));
        }
        if self.rounds == Some(0) {
            return Err(Error::ZeroRounds);
        }
        if n > 0 && (self.budget == Some(0) || self.request_budget == Some(0)) {
            return Err(Error::ZeroBudget);
        }
        if n > MAX_LEN { Err(Error::TooLong(n)) } else { Ok(()) }
    }

    /// Whether what is read depends on what was read before.
    pub(crate) fn is_adaptive(&self) -> bool {
        self.within.is_some() || self.rounds.is_some() || self.decide.is_some()
    }

    /// Whether a budget of any kind was stated.
    pub(crate) fn has_budget(&self) -> bool {
        self.budget.or(self.io_budget).or(self.request_budget).is_some()
    }

    /// The source's layout, or the stand-in that an I/O budget needs.
    pub(crate) fn layout<'a>(
        &self,
        n: u64,
        layout: Option<&'a Layout>,
    ) -> Result<Option<Cow<'a, Layout>>, Error> {
        match layout {
            Some(layout) if layout.len() != n => Err(Error::Mismatch),
            None if self.io_budget.is_some() => {
                let mut layout = Layout::new();
                layout.push_fixed(n, 0, BYTES_PER_VALUE);
                Ok(Some(Cow::Owned(layout)))
            }
            _ => Ok(layout.map(Cow::Borrowed)),
        }
    }

    /// The probability with which each of the two bounds may fail.
    pub(crate) fn risk_per_side(&self) -> f64 {
        (1.0 - self.confidence) / 2.0
    }
}
