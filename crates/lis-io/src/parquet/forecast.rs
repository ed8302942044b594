//! Forecasting the pages of a chunk that has no index from those of chunks that were walked.
//!
//! A sample is planned before its pages are looked for, and to read every header would take several
//! times the bytes of the sample. But a writer cuts all its chunks by one rule. A wrong forecast makes
//! a window straddle two pages, which costs bytes and has no effect on the bounds.

use crate::table::Cuts;

/// A chunk is forecast to have at most this many pages, whatever its footer claims.
const MOST_PAGES: u64 = 1 << 20;

/// What the footer says of a chunk.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    pub(super) rows: u64,
    pub(super) bytes: u64,
    /// The size of its dictionary, or 0 if that is not given.
    pub(super) dictionary_bytes: u64,
    /// How many pages of rows it has, and how many of them need the dictionary.
    pub(super) pages: Option<(u64, usize)>,
}

impl Outline {
    /// The chunk's likely cuts, and whether there is reason to think that they are exact.
    /// `precedent` has at least one page.
    pub(super) fn forecast(&self, precedent: &Cuts) -> (Cuts, bool) {
        // The last page of a chunk is cut short, so the one before it is the pattern for more.
        let full = &precedent.pages[..precedent.pages.len().saturating_sub(1).max(1)];
        let pattern = full.iter().chain(std::iter::repeat(&full[full.len() - 1]));
        let mut pages = self.cut(pattern.copied());
        let (count, dictionary_pages) = match self.pages {
            Some(stated) => stated,
            None if precedent.pages.len() == 1 => (1, precedent.dictionary_pages),
            None => (pages.len() as u64, precedent.dictionary_pages),
        };
        let is_exact = count == pages.len() as u64;
        if !is_exact {
            pages = self.cut(std::iter::repeat((self.rows.div_ceil(count.max(1)), 1)));
        }
        let dictionary_bytes = match self.dictionary_bytes {
            0 if dictionary_pages > 0 => precedent.dictionary_bytes.min(self.bytes / 2),
            stated => stated,
        };
        let total: u128 = pages.iter().map(|page| u128::from(page.1)).sum();
        for (_, bytes) in &mut pages {
            *bytes =
                (u128::from(*bytes) * u128::from(self.bytes - dictionary_bytes) / total) as u64;
        }
        (Cuts { pages, dictionary_bytes, dictionary_pages }, is_exact || count == 1)
    }

    /// As many pages of `pattern` as hold the chunk's rows, with the last cut to fit.
    fn cut(&self, pattern: impl Iterator<Item = (u64, u64)>) -> Vec<(u64, u64)> {
        // A page takes more than 16 bytes for its header alone.
        let least_rows = self.rows / MOST_PAGES.min(self.bytes / 16 + 1);
        let mut left = self.rows;
        let page = |(rows, bytes): (u64, u64)| {
            let taken = rows.max(least_rows).min(left);
            left -= taken;
            let share = u128::from(bytes) * u128::from(taken.min(rows)) / u128::from(rows);
            (taken > 0).then_some((taken, share.max(1) as u64))
        };
        pattern.map_while(page).collect()
    }
}

/// Whether two chunks were cut at the same rows, as far as both go.
pub(super) fn agree(a: &Cuts, b: &Cuts) -> bool {
    let common = a.pages.len().min(b.pages.len()).saturating_sub(1);
    a.pages.iter().zip(&b.pages).take(common).all(|(a, b)| a.0 == b.0)
}
