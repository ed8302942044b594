//! A shrinking set of small integers with a predecessor search.

use std::ops::Range;

/// A bit per integer, and above those a bit per non-empty word, tier upon tier.
#[derive(Default)]
pub(super) struct FreeSet {
    bits: Vec<u64>,
    /// The words of `bits` that are not zero, if there are several words.
    summary: Option<Box<FreeSet>>,
}

impl FreeSet {
    /// A set that holds at least `0..len`.
    pub(super) fn full(len: usize) -> Self {
        let words = len / 64 + 1;
        let summary = (words > 1).then(|| Box::new(Self::full(words)));
        Self { bits: vec![u64::MAX; words], summary }
    }

    #[inline]
    pub(super) fn remove(&mut self, member: usize) {
        let word = &mut self.bits[member / 64];
        *word &= !(1 << (member % 64));
        if *word == 0 {
            self.note_empty(member / 64);
        }
    }

    /// The greatest member in `range`, which ends at the length or before it.
    #[inline]
    pub(super) fn last_in(&self, range: Range<usize>) -> Option<usize> {
        self.last_below(range.end).filter(|&member| member >= range.start)
    }

    #[inline]
    fn last_below(&self, end: usize) -> Option<usize> {
        match self.bits[end / 64] & ((1 << (end % 64)) - 1) {
            0 => self.last_before_word(end / 64),
            lower => Some(end / 64 * 64 + lower.ilog2() as usize),
        }
    }

    #[inline(never)]
    fn note_empty(&mut self, word: usize) {
        if let Some(summary) = &mut self.summary {
            summary.remove(word);
        }
    }

    #[inline(never)]
    fn last_before_word(&self, word: usize) -> Option<usize> {
        let word = self.summary.as_ref()?.last_below(word)?;
        Some(word * 64 + self.bits[word].ilog2() as usize)
    }
}
