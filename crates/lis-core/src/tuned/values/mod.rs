//! The tuned method where any single value can be read.
//!
//! ```text
//! pilot     .  . .   .  .  .   . .  .   .  .    one value per stratum: curves, and an upper bound
//! probes      [=]     [===]      [=]            windows read whole, in tiers of one width each
//! descent   |      -      - -[===]      |       the widest windows, with a run at each cut
//! ```
//!
//! A few probes of each tier are held out as *scouts*. Every choice (curves, bets, prices) is made
//! from the pilot and the scouts, and every bound is then computed from the other probes, the trials.

mod aim;
mod candidates;
mod capacity;
mod design;
mod evaluate;
mod lower;
mod pricing;
mod readings;
mod search;
mod shape;
mod smoothing;
mod sparse;
mod stitch;
mod support;
mod tier;
mod upper;

pub(crate) use aim::Aim;
pub(crate) use design::Design;
