//! The tuned method on storage that is read in pages.
//!
//! ```text
//! survey    [=]    [=]  [=]     [=]   [=]    windows around uniform positions
//! probes         | - -[====] |               windows reached by descent, with a page at each cut
//! ```
//!
//! Pages are few, so each serves more than once. A batch of the survey is first a set of trials for
//! the guide that the earlier batches drew, then part of the next guide, and always part of the
//! upper bound. In adaptive rounds, probes are drawn where the guide expects the chain.

mod claims;
mod findings;
mod fixed;
mod forecast;
mod guide;
mod held;
mod planner;
mod rounds;
mod survey;
mod trials;
mod weights;
mod windows;

pub(crate) use fixed::Design;
pub(crate) use rounds::Rounds;
