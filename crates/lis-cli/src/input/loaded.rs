//! A column held in memory, for the commands that name rows.

use super::Keyed;
use crate::finding::{self, Bounds, Finding, Label, Missing};
use crate::progress::{self, Gauge};
use crate::report::figures::{grouped, size};
use anyhow::{Context, Result, ensure};
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) struct Loaded {
    label: Label,
    /// One for each row that has a value. They compare as the values do.
    pub(crate) keys: Vec<u64>,
    /// For each row that has none, how many keys come before it.
    gaps: Vec<usize>,
}

impl Loaded {
    /// `missing` are the rows without a key, ascending.
    pub(super) fn new(label: Label, keys: Vec<u64>, missing: Vec<usize>) -> Self {
        let gaps = missing.into_iter().enumerate().map(|(earlier, row)| row - earlier).collect();
        Self { label, keys, gaps }
    }

    pub(super) fn read(source: &impl Keyed, bytes_per_row: u64, max_memory: u64) -> Result<Self> {
        let n = source.len();
        Self::check_memory(n, bytes_per_row, max_memory)?;
        let (mut keys, mut missing) = (Vec::new(), Vec::new());
        keys.try_reserve_exact(usize::try_from(n)?).context("the input does not fit in memory")?;
        let next = AtomicU64::new(0);
        let position = || next.load(Ordering::Relaxed);
        progress::watch("reading", Gauge::Values(Some(n)), position, || {
            let mut read = source.reader();
            while let Some(row) = Some(position()).filter(|&row| row < n) {
                let (more, absent) = read(row)?;
                keys.extend(more);
                missing.extend(absent.into_iter().map(|offset| row as usize + offset));
                next.store(source.piece(row).end, Ordering::Relaxed);
            }
            Ok(Self::new(source.label(), keys, missing))
        })
    }

    pub(super) fn check_memory(rows: u64, bytes_per_row: u64, max_memory: u64) -> Result<()> {
        let needed = rows.saturating_mul(bytes_per_row);
        ensure!(
            needed <= max_memory,
            "to name rows, all {} must be in memory, which takes about {}; --max-memory is {}",
            grouped(rows),
            size(needed),
            size(max_memory)
        );
        Ok(())
    }

    /// The row of the key at `index`.
    pub(crate) fn row(&self, index: usize) -> usize {
        index + self.gaps.partition_point(|&keys_before| keys_before <= index)
    }

    /// What is known of the column, given the lengths of subsequences of it.
    pub(crate) fn finding(&self, lengths: impl IntoIterator<Item = usize>) -> Finding {
        Finding {
            label: self.label.clone(),
            n: (self.keys.len() + self.gaps.len()) as u64,
            missing: Missing::Counted(self.gaps.len() as u64),
            tie_share: finding::tie_share(&self.keys[self.keys.len() / 3..]),
            lengths: Ok(lengths.into_iter().map(|length| Bounds::exact(length as u64)).collect()),
        }
    }
}
