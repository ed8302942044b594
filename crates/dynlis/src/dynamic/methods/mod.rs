//! The ways to know a chain under edits. Which one runs, and when, is for a tracker to decide.

mod checkpoints;
mod corridor;
pub(super) mod cursor;
pub(super) mod levels;
pub(super) mod next_witness;
pub(super) mod segments;
mod tails;
pub(super) mod witness;
