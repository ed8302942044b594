//! Results on standard output; hints, notes and errors on standard error.

mod chains;
pub(crate) mod figures;
mod grid;
mod hints;
pub(crate) mod json;
mod plain;

pub(crate) use chains::Split;
pub(crate) use plain::caption;

use crate::finding::Finding;
use anyhow::{Context, Result};
use lis_core::{Method, Order};
use std::io::{self, Write};

/// How an estimate read its input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    /// `coarse_keys` if different values may have shared a key.
    Sample { coarse_keys: bool },
    /// Every value, though a sample could have been drawn.
    Whole,
    /// Every value, because none could.
    Pass,
}

/// What an estimate was asked for, and what it cost.
pub(crate) struct Survey {
    pub(crate) reading: Reading,
    pub(crate) reads: u64,
    pub(crate) bytes_read: u64,
    /// `None` for a pattern or a pipe.
    pub(crate) file_size: Option<u64>,
    pub(crate) confidence: f64,
    pub(crate) seed: u64,
    pub(crate) method: Method,
    pub(crate) within: Option<f64>,
}

/// Where a result goes, and in what form.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    Json,
    Plain,
    /// Plain, on standard error.
    Aside,
}

impl Destination {
    pub(crate) fn new(json: bool, stdout_is_taken: bool) -> Self {
        match (json, stdout_is_taken) {
            (true, _) => Self::Json,
            (_, true) => Self::Aside,
            _ => Self::Plain,
        }
    }

    fn send(self, text: &str) -> Result<()> {
        match self {
            Self::Aside => Ok(io::stderr().write_all(text.as_bytes())?),
            Self::Json | Self::Plain => print(text),
        }
    }
}

pub(crate) fn exact(findings: &[Finding], order: Order, destination: Destination) -> Result<()> {
    if let Destination::Json = destination {
        return print(&json::line(&json::exact(findings, order)));
    }
    destination.send(&plain::result(findings, order, None))?;
    hints::ties(findings, order).inspect(|hint| remark("hint", hint));
    Ok(())
}

pub(crate) fn estimate(
    findings: &[Finding],
    order: Order,
    survey: &Survey,
    destination: Destination,
) -> Result<()> {
    if let Destination::Json = destination {
        return print(&json::line(&json::estimate(findings, order, survey)));
    }
    destination.send(&plain::result(findings, order, Some(survey)))?;
    let hints = [hints::width(findings, survey), hints::ties(findings, order)];
    hints.iter().flatten().for_each(|hint| remark("hint", hint));
    Ok(())
}

pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()).context("standard output")
}

/// One escaped line on standard error. If that is closed there is nobody left to tell.
pub(crate) fn remark(kind: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", lis_io::escape(text));
}
