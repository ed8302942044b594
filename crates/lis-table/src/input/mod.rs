//! Where the values come from: files, a pattern, or the caller's memory.

mod keyed;
mod opener;
mod pattern;
mod series;
mod source;

pub(crate) use keyed::{Keyed, Keys, Piece, Reader};
pub(crate) use opener::Opener;
pub(crate) use pattern::NamedPattern;
pub use series::Series;
pub(crate) use source::Input;
