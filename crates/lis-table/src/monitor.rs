//! Telling the caller how a run goes, and ending it when the caller asks.

use crate::error::{Error, Result};
use lis_io::Cancel;
use std::sync::Arc;

/// What a run tells the hook of [`Query::monitor`](crate::Query::monitor).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The run has got this far.
    Progress(Progress),
    /// Something to know before a long wait, such as a quicker way to an answer.
    Advice(&'a str),
}

/// How far one stage of a run has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// One word, such as `sampling` or `reading`.
    pub stage: &'static str,
    /// What is counted, if the stage counts anything.
    pub unit: Option<Unit>,
    /// The count so far.
    pub done: u64,
    /// The count at which the stage ends, if that is known.
    pub total: Option<u64>,
}

/// What a [`Progress`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Values of the column.
    Values,
    /// Bytes of the input, as stored.
    Bytes,
}

type Hook = dyn Fn(Event<'_>) + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Monitor {
    pub(crate) hook: Option<Arc<Hook>>,
    pub(crate) cancel: Cancel,
}

impl Monitor {
    /// Starts a stage whose progress cannot be counted. It fails if the run is cancelled.
    pub(crate) fn stage(&self, stage: &'static str) -> Result<()> {
        self.progress(Progress { stage, unit: None, done: 0, total: None })
    }

    /// Tells how far a stage has got. It fails if the run is cancelled.
    pub(crate) fn count(
        &self,
        stage: &'static str,
        unit: Unit,
        done: u64,
        total: Option<u64>,
    ) -> Result<()> {
        self.progress(Progress { stage, unit: Some(unit), done, total })
    }

    pub(crate) fn advise(&self, advice: &str) {
        self.hook.iter().for_each(|hook| hook(Event::Advice(advice)));
    }

    fn progress(&self, progress: Progress) -> Result<()> {
        self.hook.iter().for_each(|hook| hook(Event::Progress(progress)));
        if self.cancel.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
