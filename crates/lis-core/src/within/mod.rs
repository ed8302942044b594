//! Runs that need the source while they plan: adaptive rounds, and samples that count rows.

mod goal;
mod run;
mod sampler;
mod schedule;

pub(crate) use run::{estimate, reads_whole_at_once};
