//! Each command's answer in each form.

use super::{chains, hints, json, plain};
use crate::{plot, terminal};
use anyhow::Result;
use lis_table::{Chains, Check, Report};

/// What one of the commands found.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Answer<'a> {
    /// That of `lis exact`.
    Exact(&'a Report),
    /// That of `lis estimate`.
    Estimate(&'a Report),
    /// That of `lis check`.
    Check(&'a Check),
    /// That of `lis chains`.
    Chains(&'a Chains),
}

impl Answer<'_> {
    /// In words, with a line end after each line.
    pub fn text(&self) -> String {
        match self {
            Self::Exact(report) => plain::result(report, false),
            Self::Estimate(report) => plain::result(report, true),
            Self::Check(check) => plain::check(check),
            Self::Chains(split) => chains::plain(split),
        }
    }

    /// As one line of JSON.
    pub fn json(&self) -> String {
        match self {
            Self::Exact(report) => json::exact(report),
            Self::Estimate(report) => json::estimate(report),
            Self::Check(check) => json::check(check),
            Self::Chains(split) => chains::json(split),
        }
    }

    /// What to try next.
    pub fn hints(&self) -> Vec<String> {
        let hints = match *self {
            Self::Estimate(report) => [hints::width(report), hints::ties(report)],
            Self::Exact(report) | Self::Check(Check { report, .. }) => [hints::ties(report), None],
            Self::Chains(_) => [None, None],
        };
        hints.into_iter().flatten().collect()
    }

    /// The picture, if the report has a scene.
    pub fn svg(&self) -> Option<String> {
        let report = self.report();
        Some(plot::svg(report.scene.as_ref()?, &report.findings[0], &plain::caption(report)))
    }

    /// The findings behind the answer.
    pub fn report(&self) -> &Report {
        match self {
            Self::Exact(report) | Self::Estimate(report) => report,
            Self::Check(check) => &check.report,
            Self::Chains(split) => &split.report,
        }
    }

    /// Prints the notes, the answer and, but for JSON, the hints.
    pub(crate) fn print(&self, json: bool, stdout_is_taken: bool) -> Result<()> {
        self.report().notes.iter().for_each(|note| terminal::remark("note", note));
        match (json, stdout_is_taken) {
            (true, _) => return terminal::print(&self.json()),
            (_, true) => terminal::print_aside(&self.text())?,
            _ => terminal::print(&self.text())?,
        }
        self.hints().iter().for_each(|hint| terminal::remark("hint", hint));
        Ok(())
    }
}
