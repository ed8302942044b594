//! The questions that can be put to a table, and their settings.

use crate::amount::Amount;
use crate::chains::Chains;
use crate::check::{self, Check};
use crate::error::Result;
use crate::input::Opener;
use crate::monitor::Event;
use crate::pass::PastMemory;
use crate::question::Question;
use crate::report::{Reading, Report};
use crate::run::Run;
use crate::witness::Witness;
use crate::{estimate, whole};
use lis_core::{Bounds, Estimator, Order};
use lis_io::Selection;
use std::sync::Arc;

/// A question about a [`Table`](crate::Table)'s column: settings first, then one of the methods that
/// answer it. The work runs on rayon's current pool, and no answer depends on its size.
///
/// Every answer can fail because the input cannot be read, has no such column or has several where
/// none is named, because a limit is too small, or because the run was cancelled.
#[derive(Clone)]
#[must_use]
pub struct Query<'a> {
    pub(crate) opener: &'a Opener,
    pub(crate) question: Question,
}

/// The answer of [`Query::exact`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exact {
    /// The length of a longest subsequence. With groups, the sum over them.
    pub lis: u64,
    /// What else is known of the column.
    pub report: Report,
}

/// The answer of [`Query::estimate`]: `lower ≤ LIS ≤ upper` with the estimator's confidence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Estimate {
    /// The lower bound.
    pub lower: u64,
    /// The best guess, which carries no guarantee.
    pub estimate: u64,
    /// The upper bound.
    pub upper: u64,
    /// Whether every value was read and the bounds meet.
    pub exact: bool,
    /// What else is known of the column, and what the bounds cost.
    pub report: Report,
}

impl<'a> Query<'a> {
    pub(crate) fn new(opener: &'a Opener, question: Question) -> Self {
        Self { opener, question }
    }

    /// The order that a subsequence follows. Unless set it is the estimator's, or else strictly
    /// increasing; [`check`](Self::check) allows ties unless told otherwise.
    pub fn order(mut self, order: Order) -> Self {
        self.question.order = Some(order);
        self
    }

    /// Measures the order within each group of rows that agree in these columns, such as `"device"`
    /// or `"site,device"`. A group's rows need not be adjacent. Every row is read.
    pub fn group_by(mut self, columns: impl Into<String>) -> Self {
        self.question.group_by = Some(columns.into());
        self
    }

    /// Whether text is compared with each run of digits as a number, so that `v9` comes before `v10`.
    /// The keys of a text file are then all taken as text.
    pub fn natural(mut self, natural: bool) -> Self {
        self.question.collation.natural = natural;
        self
    }

    /// Whether text is compared without regard to letter case.
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.question.collation.ignore_case = ignore_case;
        self
    }

    /// Roughly the most bytes for values, samples and subsequences. Unless set it is that of the
    /// table's options, or else the estimator's, or else 4 GiB.
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.question.max_memory = Some(bytes);
        self
    }

    /// The most values to read, in place of the estimator's budget. It may be a share.
    pub fn budget(mut self, values: impl Into<Amount>) -> Self {
        self.question.budget = Some(values.into());
        self
    }

    /// The most bytes to read, in place of the estimator's budget. It may be a share.
    pub fn io_budget(mut self, bytes: impl Into<Amount>) -> Self {
        self.question.io_budget = Some(bytes.into());
        self
    }

    /// Whether local text is sampled even though no budget asks for that.
    pub fn sample(mut self, sample: bool) -> Self {
        self.question.sample = sample;
        self
    }

    /// Whether an estimate's report gets a [`Scene`](crate::Scene). It changes nothing that is read.
    pub fn plot(mut self, plot: bool) -> Self {
        self.question.plot = plot;
        self
    }

    /// Calls `hook` as the run goes on, from any thread and up to thousands of times a second. It may
    /// end the run through [`Table::cancel_flag`](crate::Table::cancel_flag).
    pub fn monitor(mut self, hook: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.question.monitor.hook = Some(Arc::new(hook));
        self
    }

    /// The length for certain. The input may be larger than memory.
    ///
    /// # Errors
    /// As for [every answer](Self).
    pub fn exact(&self) -> Result<Exact> {
        let report = self.measure(Selection::Only)?;
        Ok(Exact { lis: first_bounds(&report).lower, report })
    }

    /// As [`exact`](Self::exact), but for every column in both directions if none is named.
    ///
    /// # Errors
    /// As for [every answer](Self). One of several columns that cannot be read is no error.
    pub fn exact_each(&self) -> Result<Report> {
        self.measure(Selection::All)
    }

    /// Bounds from a sample, or certain ones where the input is small or cannot be sampled.
    ///
    /// A file's budget is spent in up to three rounds, unless the estimator says otherwise.
    ///
    /// # Errors
    /// As for [every answer](Self), or the estimator's settings are out of range.
    pub fn estimate(&self, estimator: &Estimator) -> Result<Estimate> {
        let report = self.bound(estimator, Selection::Only)?;
        let Bounds { lower, estimate, upper, .. } = first_bounds(&report);
        let exact = lower == upper && !report.cost.reading.is_sample();
        Ok(Estimate { lower, estimate, upper, exact, report })
    }

    /// As [`estimate`](Self::estimate), but for every column in both directions if none is named.
    /// A budget is split evenly among them.
    ///
    /// # Errors
    /// As for `estimate`. One of several columns that cannot be read is no error.
    pub fn estimate_each(&self, estimator: &Estimator) -> Result<Report> {
        self.bound(estimator, Selection::All)
    }

    /// Whether at least the share `min` of the values is in order.
    ///
    /// Below 1 it samples in rounds until the bounds settle that, and is then right with the
    /// estimator's confidence. At 1 it is certain.
    ///
    /// # Errors
    /// As for [`estimate`](Self::estimate), or `min` is not from 0 to 1.
    pub fn check(&self, min: f64, estimator: &Estimator) -> Result<Check> {
        check::check(self.start(estimator, (Selection::Only, Order::NonDecreasing))?, min)
    }

    /// One longest subsequence and its outliers. The column must fit in memory, at 28 bytes a row.
    ///
    /// # Errors
    /// As for [every answer](Self).
    pub fn witness(&self) -> Result<Witness> {
        Witness::find(self.start_exact(Selection::Only)?)
    }

    /// Disjoint sorted subsequences, each at least 1/(1 + `epsilon`) as long as the longest one left,
    /// down to `min_len` values. The column must fit in memory, at 64 bytes a row.
    ///
    /// # Errors
    /// As for [every answer](Self), `epsilon` is negative, or there are groups.
    pub fn chains(&self, epsilon: f64, min_len: u64) -> Result<Chains> {
        Chains::find(self.start_exact(Selection::Only)?, epsilon, min_len)
    }

    fn measure(&self, unnamed: Selection) -> Result<Report> {
        let mut run = self.start_exact(unnamed)?;
        let column = whole::exact_column(&mut run)?;
        let findings = whole::measure(&mut run, column, PastMemory::Fail)?;
        run.report(findings, Reading::Whole)
    }

    fn bound(&self, estimator: &Estimator, unnamed: Selection) -> Result<Report> {
        let mut run = self.start(estimator, (unnamed, Order::Increasing))?;
        let (findings, reading) = estimate::find(&mut run, false)?;
        run.report(findings, reading)
    }

    pub(crate) fn start_exact(&self, unnamed: Selection) -> Result<Run<'_>> {
        self.start(&Estimator::new(), (unnamed, Order::Increasing))
    }

    pub(crate) fn start(
        &self,
        estimator: &Estimator,
        unless_named: (Selection, Order),
    ) -> Result<Run<'_>> {
        // Settings out of range are refused even where the input turns out to need no sample.
        estimator.validate()?;
        Run::new(self.opener.open()?, &self.question, estimator, unless_named)
    }
}

/// Those of a report on one column, which has been read or else the run would have failed.
fn first_bounds(report: &Report) -> Bounds {
    report.findings[0].bounds()[0]
}
