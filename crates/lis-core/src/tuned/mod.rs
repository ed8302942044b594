//! The tuned method. `docs/guarantees.md` has the argument for each bound.
//!
//! There are two kinds of plan: [`values`], where any single value can be read, and [`pages`],
//! where storage is read a page at a time. They share these words:
//!
//! | Word | Meaning |
//! |---|---|
//! | key | A value as a `u64`, mirrored for a falling order so that every chain rises |
//! | window | One stretch of positions, out of a partition of them all; it is read whole |
//! | curve | A map from positions to keys that never falls |
//! | box | A window with a range of keys; the boxes of a partition form a chain |
//! | descent | Halving a node, and its box, again and again down to one window |
//! | cut | Where a node is halved; the short *run* of values around it decides how the box is |
//! | probe | A window that was drawn, with the cuts of its descent |
//! | trial | A probe whose box owes nothing to its own draw, so that it can be bet on |

mod boxes;
mod census;
mod curve;
mod design;
mod outcome;
pub(crate) mod pages;
mod stratified;
pub(crate) mod values;

pub(crate) use census::Counts;
pub(crate) use design::Design;
pub(crate) use stratified::spread;
pub(crate) use values::Aim;
