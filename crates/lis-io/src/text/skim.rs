//! Finding a few fields of an ordinary row without cutting the others, 64 bytes at a time.
//!
//! ```text
//! row          7,"a,b",2024-01-31⏎
//! quotes       ..1...1............
//! inside       ..1111.............   the running parity of the quotes
//! separators   .1.....1...........   the commas that are not inside
//! ```
//!
//! A row is given up, and left to [`split`](super::split), unless it is one line and each of its
//! quotes opens a field, closes one or doubles another. On the other rows the two agree.

use super::record::{Field, Quoting};

const STEP: usize = 64;

/// The separators of one row.
#[derive(Default)]
pub(super) struct Skim {
    /// A bit for each byte.
    separators: Vec<u64>,
    /// Where the line end is.
    end: usize,
    has_quotes: bool,
    pub(super) width: usize,
    /// The bytes it takes up, its line end included.
    pub(super) length: usize,
}

impl Skim {
    /// Skims the first row of `bytes`. It is `None` too if the row ends in their last 64.
    #[inline]
    pub(super) fn row(&mut self, bytes: &[u8], separator: u8, quote: u8) -> Option<()> {
        self.separators.clear();
        (self.width, self.has_quotes) = (1, false);
        // What the last byte of the step before was, in the lowest bit.
        let (mut inside, mut after_separator, mut after_closing) = (0u64, 1, 0);
        for (index, step) in bytes.as_chunks::<STEP>().0.iter().enumerate() {
            let [mut separators, quotes, ends] = masks(step, separator, quote);
            // The bits up to and including the first line end.
            let in_row = ends ^ ends.wrapping_sub(1);
            let (quotes, end) = (quotes & in_row & !ends, ends & in_row);
            separators &= in_row & !ends;
            if quotes | inside | after_closing != 0 {
                let parity = running_parity(quotes) ^ inside.wrapping_neg();
                let (opening, closing) = (quotes & parity, quotes & !parity);
                separators &= !parity;
                let may_open = (separators | closing) << 1 | after_separator | after_closing;
                let must_part = closing << 1 | after_closing;
                if end & parity | opening & !may_open | must_part & !(separators | opening | end)
                    != 0
                {
                    return None;
                }
                (inside, after_closing, self.has_quotes) = (parity >> 63, closing >> 63, true);
            }
            after_separator = separators >> 63;
            self.width += separators.count_ones() as usize;
            self.separators.push(separators);
            if end != 0 {
                self.end = index * STEP + end.trailing_zeros() as usize;
                let is_pair = bytes[self.end] == b'\r' && *bytes.get(self.end + 1)? == b'\n';
                self.length = self.end + 1 + usize::from(is_pair);
                return Some(());
            }
        }
        None
    }

    /// Field `column` of the row in `bytes`, which has that many.
    #[inline]
    pub(super) fn field(&self, bytes: &[u8], column: usize) -> Field {
        let start = column.checked_sub(1).map_or(0, |before| self.separator(before) + 1);
        let end = self.separator(column);
        if !(self.has_quotes && bytes[start] == b'"') {
            return Field::bare(start, end);
        }
        let is_doubled = bytes[start + 1..end - 1].contains(&b'"');
        let quoting = if is_doubled { Quoting::Doubled } else { Quoting::Quoted };
        Field { start: start + 1, end: end - 1, quoting }
    }

    /// Where the separator with this `rank` is, or the line end if there are fewer.
    #[inline]
    fn separator(&self, mut rank: usize) -> usize {
        for (index, &mask) in self.separators.iter().enumerate() {
            let count = mask.count_ones() as usize;
            if rank < count {
                let rest = (0..rank).fold(mask, |mask, _| mask & (mask - 1));
                return index * STEP + rest.trailing_zeros() as usize;
            }
            rank -= count;
        }
        self.end
    }
}

/// Each bit is the parity of the bits up to it.
#[inline]
fn running_parity(bits: u64) -> u64 {
    [1, 2, 4, 8, 16, 32].iter().fold(bits, |bits, shift| bits ^ (bits << shift))
}

/// A bit for each byte that is the separator, the quote, or a line end.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline]
fn masks(step: &[u8; STEP], separator: u8, quote: u8) -> [u64; 3] {
    use std::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    };
    let mut masks = [0; 3];
    for (index, part) in step.as_chunks::<16>().0.iter().enumerate() {
        // SAFETY: every x86-64 processor has SSE2, and `part` is the 16 bytes that are loaded.
        let found = unsafe {
            let bytes = _mm_loadu_si128(part.as_ptr().cast());
            let equal = |byte: u8| _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte as i8));
            [equal(separator), equal(quote), _mm_or_si128(equal(b'\n'), equal(b'\r'))]
                .map(|lanes| _mm_movemask_epi8(lanes) as u64)
        };
        (0..3).for_each(|kind| masks[kind] |= found[kind] << (16 * index));
    }
    masks
}

#[cfg(not(target_arch = "x86_64"))]
use portable_masks as masks;

/// The comparisons are a loop that compilers vectorise, and a product gathers eight into a byte.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline]
fn portable_masks(step: &[u8; STEP], separator: u8, quote: u8) -> [u64; 3] {
    let mask = |a: u8, b: u8| {
        let flags = step.map(|byte| u8::from(byte == a || byte == b));
        let gather =
            |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gather(eight))
    };
    [mask(separator, separator), mask(quote, quote), mask(b'\n', b'\r')]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::options::Separator;
    use crate::text::record::Record;
    use crate::text::split::{Comments, Dialect};
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn a_skimmed_row_has_the_fields_of_the_general_cut() {
        const PIECES: [&str; 14] = [
            ",",
            ",",
            ",\"a,b\",",
            ",\"\",",
            ",\"x\"\"y\",",
            "2024-01-31",
            "word",
            " ",
            "\"",
            "\\",
            ",\"a rather long quoted field, with a comma\",",
            "7",
            "\r",
            "\r\n",
        ];
        let comments = Comments::Stated(String::new());
        let dialect = Dialect::new(Separator::Byte(b','), comments, true);
        let random = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut skim, mut record, mut skimmed) = (Skim::default(), Record::default(), 0);
        for _ in 0..50_000 {
            let pieces = (0..random.random_range(0..25)).map(|_| *PIECES.choose(random).unwrap());
            let text = pieces.collect::<String>() + &"\n".repeat(2 * STEP);
            let bytes = text.as_bytes();
            let step = bytes.first_chunk().unwrap();
            assert_eq!(masks(step, b',', b'"'), portable_masks(step, b',', b'"'));
            if skim.row(bytes, b',', b'"').is_some() {
                dialect.cut(bytes, false, &mut record).unwrap();
                assert_eq!((skim.width, skim.length), (record.width(), record.length), "{text:?}");
                for column in 0..skim.width {
                    let (ours, theirs) =
                        (skim.field(bytes, column).cell(bytes), record.cell(bytes, column));
                    assert_eq!(
                        (ours.text, ours.is_quoted),
                        (theirs.text, theirs.is_quoted),
                        "{text:?}"
                    );
                }
                skimmed += usize::from(skim.length > STEP);
            }
        }
        assert!(skimmed > 1000, "{skimmed}");
    }
}
