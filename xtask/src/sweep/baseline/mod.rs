//! What one would use without this project. Each takes a length and the value at each position.

pub(super) mod exact;
mod sampling;
pub(super) mod sqrt;
pub(super) mod uniform;
