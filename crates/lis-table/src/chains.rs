//! A greedy split into sorted subsequences.

use crate::error::{Error, Result};
use crate::load::Loaded;
use crate::monitor::Unit;
use crate::report::{Reading, Report};
use crate::run::Run;
use dynlis::Splitter;

/// A key, the splitter's work on it, and its place in a chain.
const BYTES_PER_ROW: u64 = 64;

/// The answer of [`Query::chains`](crate::Query::chains).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Chains {
    /// The rows of each chain, counted from 0, in the order in which they were taken. None is empty.
    pub chains: Vec<Vec<u64>>,
    /// Each chain is at least 1/(1 + ε) as long as the longest one that was left.
    pub epsilon: f64,
    /// The split stopped before the first chain of fewer values.
    pub min_len: u64,
    /// What is known of the column. Its finding has no lengths.
    pub report: Report,
}

impl Chains {
    pub(crate) fn find(mut run: Run, epsilon: f64, min_len: u64) -> Result<Self> {
        if run.question.group_by.is_some() {
            return Err(Error::Usage("chains are not split by group; leave --group-by out".into()));
        }
        let least = min_len.try_into().unwrap_or(usize::MAX);
        let splitter = Splitter::new(epsilon).order(run.order).min_len(least);
        // A bad ε is refused before the input is read.
        splitter.chains::<u64>(&[])?;
        let loaded = Loaded::read(&mut run, BYTES_PER_ROW)?;
        let (mut chains, mut taken) = (Vec::new(), 0);
        for chain in splitter.chains(&loaded.keys)? {
            taken += chain.len() as u64;
            run.monitor().count(
                "splitting",
                Unit::Values,
                taken,
                Some(loaded.keys.len() as u64),
            )?;
            chains.push(chain.into_iter().map(|index| loaded.numbering.row(index)).collect());
        }
        let report = run.report(vec![loaded.finding(None)], Reading::Whole)?;
        Ok(Self { chains, epsilon, min_len, report })
    }
}
