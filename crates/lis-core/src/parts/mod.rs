//! A plan in parts that other machines gather, and whose values are joined in any order.
//!
//! Each part and its values carry the plan's fingerprint and the range of positions that they
//! cover. So values from another plan, a gap, or two answers for one position are errors, where a
//! plain list of values would give wrong bounds.

mod fingerprint;
mod join;
mod part;
#[cfg(feature = "serde")]
mod stored;

pub(crate) use fingerprint::fingerprint;
pub(crate) use join::join;
pub use part::{PartValues, PlanPart};
#[cfg(feature = "serde")]
pub use stored::Portable;
