//! What a run found out, and what it cost.

use crate::scene::Scene;
use lis_core::paper::Counters;
use lis_core::{Bounds, Method, Order};

/// The findings of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each column. There is at least one.
    pub findings: Vec<Finding>,
    /// The order that was measured.
    pub order: Order,
    /// What was read, and under which settings.
    pub cost: Cost,
    /// Guesses that the readers made, and lines that they skipped.
    pub notes: Vec<String>,
    /// What to draw, if [`Query::plot`](crate::Query::plot) asked for it.
    pub scene: Option<Scene>,
}

impl Report {
    /// The largest ratio of an upper bound to its lower one.
    pub fn widest_ratio(&self) -> f64 {
        widest_ratio(&self.findings)
    }
}

pub(crate) fn widest_ratio(findings: &[Finding]) -> f64 {
    findings.iter().flat_map(Finding::bounds).map(|bounds| bounds.ratio()).fold(1.0, f64::max)
}

/// What is known of one column.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// Its name. A pattern has none.
    pub column: Option<String>,
    /// How it was read, such as `64-bit integers`.
    pub read_as: String,
    /// The rows, missing ones included. It is a guess if [`rows`](Self::rows) is set.
    pub n: u64,
    /// Bounds on the rows, where a sample of text could not count them.
    pub rows: Option<Bounds>,
    /// Bounds on the rows that have a value.
    pub values: Bounds,
    /// What is known of the rows that have none.
    pub missing: Missing,
    /// Roughly the share of the values that repeat one nearby.
    pub tie_share: f64,
    /// The length in the order asked for, and for one of several columns then in the reverse order.
    /// It is an error only for one of several columns, which could not be read.
    pub lengths: Result<Vec<Bounds>, String>,
    /// The first row whose value may not follow the one before it, if the run met it.
    pub first_out_of_order: Option<u64>,
    /// The groups, under [`Query::group_by`](crate::Query::group_by). The length is their sum.
    pub groups: Option<Groups>,
}

impl Finding {
    /// A column of which every row was read.
    pub(crate) fn counted(label: Label, n: u64, missing: u64, lengths: Vec<Bounds>) -> Self {
        Self {
            column: label.column,
            read_as: label.read_as,
            n,
            rows: None,
            values: Bounds::exact(n - missing),
            missing: Missing::Counted(missing),
            tie_share: 0.0,
            lengths: Ok(lengths),
            first_out_of_order: None,
            groups: None,
        }
    }

    /// The rows not known to be missing or, where the rows are not counted, a guess at the values.
    pub fn present(&self) -> u64 {
        match self.missing {
            Missing::Counted(missing) => self.n - missing,
            _ if self.rows.is_some() => self.values.estimate,
            _ => self.n,
        }
    }

    /// Whether at least this share of the values is in order, or `None` if the bounds leave that open.
    pub fn reaches(&self, share: f64) -> Option<bool> {
        // A quotient rounds to the same float as the share that equals it, where a product may not.
        let reaches = |length: u64, values: u64| match share {
            1.0.. => length >= values,
            _ => values == 0 || length as f64 / values as f64 >= share,
        };
        let length = self.bounds().first()?;
        if share >= 1.0 && self.first_out_of_order.is_some() {
            Some(false)
        } else if reaches(length.lower, self.values.upper) {
            Some(true)
        } else {
            (!reaches(length.upper, self.values.lower)).then_some(false)
        }
    }

    /// The [`lengths`](Self::lengths), or none if the column could not be read.
    pub fn bounds(&self) -> &[Bounds] {
        self.lengths.as_deref().unwrap_or_default()
    }
}

/// Which column was read, and as what.
#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) column: Option<String>,
    pub(crate) read_as: String,
}

/// What is known of the rows that have no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// There are this many.
    Counted(u64),
    /// A sample met some.
    Met,
    /// A sample met none.
    NotMet,
}

/// The groups of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Groups {
    /// The columns whose values make a group.
    pub by: Vec<String>,
    /// How many groups have a value.
    pub count: u64,
    /// How many of them are not wholly in order.
    pub unsorted: u64,
    /// Up to ten of those, the one with the most values to move first.
    pub worst: Vec<Group>,
}

/// The rows that share their values in the grouping columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// Those values as text, with `None` for a missing one.
    pub key: Vec<Option<String>>,
    /// Its rows that have a value in the measured column.
    pub values: u64,
    /// The length of their longest subsequence.
    pub lis: u64,
}

/// What a run read, and the settings that its bounds depend on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// Which way the input was read.
    pub reading: Reading,
    /// The values read.
    pub reads: u64,
    /// The bytes read, as stored. A value that is not in a file counts as 8.
    pub bytes_read: u64,
    /// The bytes in all the files, or `None` for a pipe or what is not in a file.
    pub file_size: Option<u64>,
    /// The requests made, if the input is remote.
    pub requests: Option<u64>,
    /// The least probability that sampled bounds hold.
    pub confidence: f64,
    /// The seed of the sample.
    pub seed: u64,
    /// The method of the sample.
    pub method: Method,
    /// The ratio of the bounds that was asked for.
    pub within: Option<f64>,
    /// The work of the paper's method, if that ran.
    pub counters: Option<Counters>,
}

/// Which way a run read its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// A sample. The bounds hold with the stated confidence.
    #[non_exhaustive]
    Sample {
        /// Whether different values may have shared a key, which keeps the bounds apart.
        coarse_keys: bool,
        /// If the budget was too small to show anything, the bytes of one that would do.
        useful_budget: Option<u64>,
    },
    /// Every value, though a sample could have been drawn. The bounds are certain.
    Whole,
    /// Every value, for this reason. The bounds are certain.
    Pass(String),
}

impl Reading {
    /// Whether the bounds come from a sample.
    pub fn is_sample(&self) -> bool {
        matches!(self, Self::Sample { .. })
    }
}
