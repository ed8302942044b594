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

pub(crate) trait Pending {
    fn sampled_text(&self, _: &lis_io::Selection) -> lis_io::Result<lis_io::Column> {
        Err(lis_io::Error::NeedsPass("it is text".into()))
    }
    fn copy_rows(
        &self,
        _: &lis_io::Selection,
        _: &[u64],
        _: &mut dyn std::io::Write,
    ) -> lis_io::Result<()> {
        Err(lis_io::Error::Unsupported("rows of text cannot be copied".into()))
    }
}
impl Pending for lis_io::Input {}
