//! The library as a caller uses it, against brute force.

mod check;
mod fixtures;
mod keys;
mod memory;
mod runs;
mod typed;
