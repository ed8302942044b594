//! One module for each subcommand: its flags and what it does.

pub(crate) mod chains;
pub(crate) mod check;
pub(crate) mod estimate;
pub(crate) mod exact;
pub(crate) mod generate;
