//! The `lis` binary, run as a user runs it.

mod check;
mod errors;
mod estimate;
mod exact;
mod harness;
mod library;
mod plot;
mod reference;
mod rows;
mod tables;
mod terminal;
