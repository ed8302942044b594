//! The path from plan to answer.

use crate::bounds::Bounds;
use crate::budget::{self, Allowance};
use crate::error::Error;
use crate::estimate::Estimate;
use crate::estimator::Estimator;
use crate::method::Method;
use crate::paper::{Fetch, Request};
use crate::picture::{Evidence, Picture, Trace};
use crate::plan::Plan;
use crate::recipe::Recipe;
use crate::value::Value;
use crate::{whole, within};
use ptree::{Layout, Sample, Source};

/// An estimate, and what a picture of it needs.
type Found<V> = (Estimate, Evidence<V>);

impl Estimator {
    /// Plans, gathers and evaluates.
    ///
    /// # Errors
    /// Before anything is read: if a setting is out of range, or no plan fits the budgets and the
    /// memory limit. Later: if the source fails, or an exact pass outgrows the memory limit.
    pub fn estimate<S>(&self, source: &S) -> Result<Estimate, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        Ok(self.run(source)?.0)
    }

    /// As [`estimate`](Self::estimate), with what a plot of the run needs. It reads no more.
    ///
    /// # Errors
    /// As for `estimate`.
    pub fn explain<S>(&self, source: &S) -> Result<(Estimate, Picture<S::Value>), Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let (estimate, Evidence { sample, trace }) = self.run(source)?;
        Ok((estimate, Picture::new(&sample, trace, source.len(), self.settings.order)))
    }

    /// The positions to read from any sequence of length `n`.
    ///
    /// # Errors
    /// If a setting is out of range or asks for adaptive rounds, or no plan fits the budgets and the
    /// memory limit. A plan's values are all held at once, so [`estimate`](Self::estimate) can do
    /// some runs that have no plan: a long exact pass, and the paper's tree on demand.
    pub fn plan(&self, n: u64) -> Result<Plan, Error> {
        self.plan_over(n, None, false)
    }

    /// The positions to read from a source, given its length and layout. Nothing is read.
    ///
    /// # Errors
    /// As for [`plan`](Self::plan).
    pub fn plan_for<S: Source + ?Sized>(&self, source: &S) -> Result<Plan, Error> {
        self.plan_over(source.len(), source.layout(), false)
    }

    /// The bounds that a plan's sample gives, under this estimator's order and confidence.
    ///
    /// # Errors
    /// If a setting is out of range, or the sample is of another plan.
    pub fn evaluate<V: Value>(&self, plan: &Plan, sample: &Sample<V>) -> Result<Estimate, Error> {
        Ok(self.judge(plan, sample, None)?.0)
    }

    /// As [`evaluate`](Self::evaluate), with what a plot of the run needs.
    ///
    /// # Errors
    /// As for `evaluate`.
    pub fn explain_sample<V: Value>(
        &self,
        plan: &Plan,
        sample: &Sample<V>,
    ) -> Result<(Estimate, Picture<V>), Error> {
        let (estimate, trace) = self.judge(plan, sample, None)?;
        Ok((estimate, Picture::new(sample, trace, plan.n, self.settings.order)))
    }

    /// Whether [`estimate`](Self::estimate) would read the whole source with no sample first. It
    /// reads nothing and draws no plan.
    ///
    /// # Errors
    /// If a setting is out of range, or the I/O budget is less than a page.
    pub fn reads_everything<S: Source + ?Sized>(&self, source: &S) -> Result<bool, Error> {
        let (settings, n) = (&self.settings, source.len());
        settings.check(n)?;
        let layout = settings.layout(n, source.layout())?;
        match settings.method {
            Method::Tuned => within::reads_whole_at_once(settings, n, layout.as_deref()),
            Method::Paper => self.request(n, layout.as_deref()).reads_everything(),
        }
    }

    /// The least [`io_budget`](Self::io_budget) from which a sample can show that most of a sorted
    /// source is in order, if the source has a layout.
    pub fn least_io_budget<S: Source + ?Sized>(&self, source: &S) -> Option<u64> {
        source.layout().map(budget::least_io_budget)
    }

    fn run<S>(&self, source: &S) -> Result<Found<S::Value>, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        self.check_rounds()?;
        let before = source.bytes_read();
        let (mut estimate, evidence) = match within::estimate(&self.settings, source)? {
            Some(found) => found,
            None => self.clone().without_rounds().run_once(source)?,
        };
        if let (Some(before), Some(after)) = (before, source.bytes_read()) {
            estimate.bytes_read = after.saturating_sub(before);
        }
        Ok((estimate, evidence))
    }

    fn run_once<S>(&self, source: &S) -> Result<Found<S::Value>, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let plan = match self.plan_over(source.len(), source.layout(), true) {
            Err(Error::Memory { .. } | Error::WholeInput(_)) if self.budgets_cover(source)? => {
                return self.pass(source);
            }
            plan => plan?,
        };
        let sample = plan.gather(source)?;
        let fetch = |positions: &ptree::Plan| positions.gather(source);
        let (estimate, trace) = self.judge(&plan, &sample, Some(&fetch))?;
        Ok((estimate, Evidence { sample, trace }))
    }

    /// Whether budgets were stated, and allow the whole source to be read.
    fn budgets_cover<S: Source + ?Sized>(&self, source: &S) -> Result<bool, Error> {
        let layout = self.settings.layout(source.len(), source.layout())?;
        let allowance = Allowance::new(&self.settings, source.len(), layout.as_deref())?;
        Ok(self.settings.has_budget() && matches!(allowance, Allowance::Whole))
    }

    /// The exact answer for a source whose values do not fit in memory.
    fn pass<S>(&self, source: &S) -> Result<Found<S::Value>, Error>
    where
        S: Source<Value: Value> + ?Sized,
    {
        let (n, pass) = (source.len(), whole::pass(source, &self.settings)?);
        let bounds = Bounds::exact(pass.length);
        let estimate = Estimate {
            exact: true,
            present: Some(Bounds::exact(pass.present)),
            ..Estimate::new(&self.settings, n, bounds, n, pass.excerpt.values())
        };
        Ok((estimate, Evidence { sample: pass.excerpt, trace: None }))
    }

    /// `has_source` allows a plan whose evaluation reads more.
    fn plan_over(&self, n: u64, layout: Option<&Layout>, has_source: bool) -> Result<Plan, Error> {
        self.settings.check(n)?;
        if self.settings.is_adaptive() {
            return Err(Error::Adaptive("a plan made in advance"));
        }
        let layout = self.settings.layout(n, layout)?;
        let (recipe, positions) = Recipe::draw(&self.request(n, layout.as_deref()), has_source)?;
        Ok(Plan::new(&self.settings, n, positions, recipe))
    }

    fn judge<V: Value>(
        &self,
        plan: &Plan,
        sample: &Sample<V>,
        fetch: Option<Fetch<'_, V>>,
    ) -> Result<(Estimate, Option<Trace>), Error> {
        self.settings.check(plan.n)?;
        if *sample.plan() != plan.positions {
            return Err(Error::Mismatch);
        }
        let (estimate, trace) = plan.recipe.evaluate(&self.settings, plan.n, sample, fetch)?;
        Ok((Estimate { seed: plan.seed, method: plan.method, ..estimate }, trace))
    }

    fn request<'a>(&'a self, n: u64, layout: Option<&'a Layout>) -> Request<'a> {
        Request { settings: &self.settings, constants: self.constants, n, layout }
    }
}
