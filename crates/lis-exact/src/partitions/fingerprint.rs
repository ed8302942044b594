//! A hash of a sequence that shows accidental changes. It is no defence against deliberate ones.

/// 2⁶⁴ over the golden ratio. Its multiples differ from each other in both halves of a word.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// A sum with one term for each word and its position, so it does not depend on how the words are
/// split into chunks, and its loop becomes vector instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Fingerprint {
    pub(super) count: u64,
    pub(super) sum: u64,
}

impl Fingerprint {
    #[inline(always)]
    pub(super) fn extend(&mut self, words: &[u64]) {
        let (mut salt, mut sum) = (self.count.wrapping_mul(GOLDEN), self.sum);
        for &word in words {
            salt = salt.wrapping_add(GOLDEN);
            let salted = word ^ salt;
            // The product is zero when either half is, so the word is added as well.
            let product = (salted >> 32) * (salted & u64::from(u32::MAX));
            sum = sum.wrapping_add(product).wrapping_add(word.rotate_left(32));
        }
        *self = Self { count: self.count + words.len() as u64, sum };
    }
}
