//! The `lis` binary, run as a user runs it.

mod errors;
mod estimate;
mod exact;
mod harness;
mod plot;
mod reference;
mod rows;
mod terminal;
